// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/lzhuff/lzhuff.h"
#include "codecs/stream.h"

static_assert(MATCH_WINDOW_SIZE >= KCODEC_MAX_SIZE);

union lzhuff_workspace {
	struct lzhuff_encoder encoder;
	struct lzhuff_decoder decoder;
};

static const struct stream_tables tables = {
	.id = &lzhuff_tables_id,
	.released_id = 0xc2eaa78b,
};

static const struct stream_format format = {
	.encode = kcodec_lzhuff_encode,
	.decode = kcodec_lzhuff_decode,
	.modes = { [0 ... LZHUFF_MODES - 1] = &tables },
};

DEFINE_STREAM_KCODEC(lzhuff, &format,
		     .name = "lzhuff",
		     .workspace_size = sizeof(union lzhuff_workspace),
		     .tables_size = sizeof(lzhuff_tables));
