// SPDX-License-Identifier: GPL-2.0-only
/* This file joins canhuff's encoder, decoder and tables into an algorithm. */
#include "codecs/canhuff/decoder.h"
#include "codecs/canhuff/delta_encoder.h"
#include "codecs/canhuff/text_encoder.h"
#include "codecs/codec.h"

union canhuff_workspace {
	struct delta_encoder encoder;
	struct text_encoder text_encoder;
	union canhuff_decoder decoder;
};

static const struct stream_tables bytes_tables = {
	.id = &canhuff_tables_id,
	.released_id = 0x909d07f2,
};

static const struct stream_tables delta_tables = {
	.id = &kcodec_canhuff_delta_tables_id,
	.released_id = 0xd6b71fd2,
};

static const struct stream_tables text_tables = {
	.id = &kcodec_canhuff_text_tables_id,
	.released_id = 0x15ef46e3,
};

static const struct stream_format format = {
	.encode = kcodec_canhuff_encode,
	.decode = kcodec_canhuff_decode,
	.modes = {
		[CANHUFF_BYTES] = &bytes_tables,
		[CANHUFF_PATTERNS] = &bytes_tables,
		[CANHUFF_DELTA] = &delta_tables,
		[CANHUFF_TEXT] = &text_tables,
	},
};

static int compress(const struct codec_job *job)
{
	return kcodec_stream_compress(&format, job);
}

/*
 * A page fault finds the caches cold, and the misses then add half as much again
 * to the decoding. Asking for the memory before the header is read lets them overlap.
 */
static int decompress(const struct codec_job *job)
{
	struct codec_job body;

	__builtin_prefetch(job->src);
	__builtin_prefetch(&kcodec_canhuff_delta_tables_id);
	__builtin_prefetch(&kcodec_canhuff_delta_tables.masks);
	__builtin_prefetch(job->workspace);
	prefetch_quarter(job->dst, job->dlen, 0);

	if (stream_open_page(job, CANHUFF_DELTA, &delta_tables, &body))
		return kcodec_canhuff_decode_delta(&body) ?: (int)body.dlen;
	return kcodec_stream_decompress(&format, job);
}

static bool is_foreign(const u8 *src, unsigned int slen)
{
	return kcodec_stream_is_foreign(&format, src, slen);
}

DEFINE_KCODEC(canhuff, compress, decompress,
	      .name = "canhuff",
	      .workspace_size = sizeof(union canhuff_workspace),
	      .bound = kcodec_stream_bound,
	      .is_foreign = is_foreign,
	      .tables_size = sizeof(canhuff_tables) + sizeof(kcodec_canhuff_delta_tables) +
			     sizeof(kcodec_canhuff_text_tables));
