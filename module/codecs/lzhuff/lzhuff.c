// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/array_mode.h"
#include "codecs/lzhuff/lzhuff.h"

static_assert(MATCH_WINDOW_SIZE >= KCODEC_MAX_SIZE);

union lzhuff_workspace {
	struct lzhuff_encoder encoder;
	struct lzhuff_decoder decoder;
	struct array_scratch arrays;
};

static const struct stream_tables tables = {
	.id = &lzhuff_tables_id,
	.released_id = 0xc2eaa78b,
};

static const struct array_host host = {
	.encode = kcodec_lzhuff_encode,
	.decode = kcodec_lzhuff_decode,
	.mode = LZHUFF_ARRAYS,
	.window = offsetof(union lzhuff_workspace, encoder.finder.window) + MATCH_PREFIX,
};

static int encode(const struct codec_job *job, unsigned int *mode)
{
	return kcodec_array_mode_encode(&host, job, mode);
}

static int decode(const struct codec_job *job, unsigned int mode)
{
	return kcodec_array_mode_decode(&host, job, mode);
}

static const struct stream_format format = {
	.encode = encode,
	.decode = decode,
	.modes = { [LZHUFF_BLOCKS] = &tables, [LZHUFF_ARRAYS] = &tables },
};

DEFINE_STREAM_KCODEC(lzhuff, &format,
		     .name = "lzhuff",
		     .workspace_size = sizeof(union lzhuff_workspace),
		     .tables_size = sizeof(lzhuff_tables));
