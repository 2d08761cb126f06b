// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/lzhuff/lzhuff.h"
#include "modes/arrays/arrays.h"
#include "modes/lanes/lanes.h"

union lzhuff_workspace {
	struct interleaved_workspace interleaved;
	union lanes_workspace lanes;
	struct array_scratch arrays;
};

static int encode_sequences(const struct codec_job *job, unsigned int *mode)
{
	*mode = LZHUFF_LANES;
	return kcodec_lanes_encode(job);
}

static int decode_sequences(const struct codec_job *job, unsigned int mode)
{
	if (mode == LZHUFF_INTERLEAVED)
		return kcodec_lzhuff_interleaved_decode(job);
	return kcodec_lanes_decode(job);
}

DEFINE_ARRAY_HOST(host,
		  .encode = encode_sequences,
		  .decode = decode_sequences,
		  .mode = LZHUFF_ARRAYS,
		  .window = LANES_INPUT_OFFSET)

static const struct stream_tables interleaved_tables = {
	.id = &lzhuff_tables_id,
	.released_id = 0xc2eaa78b,
};

static const struct stream_format format = {
	.encode = host_encode,
	.decode = host_decode,
	.modes = {
		[LZHUFF_INTERLEAVED] = &interleaved_tables,
		[LZHUFF_LANES] = &kcodec_lanes_stream_tables,
		[LZHUFF_ARRAYS] = &kcodec_lanes_stream_tables,
	},
};

DEFINE_STREAM_KCODEC(lzhuff, &format,
		     .name = "lzhuff",
		     .workspace_size = sizeof(union lzhuff_workspace),
		     .tables_size = sizeof(lzhuff_tables) + sizeof(kcodec_lzhuff_lanes_tables));
