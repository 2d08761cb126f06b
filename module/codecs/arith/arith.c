// SPDX-License-Identifier: GPL-2.0-only
/*
 * arith: an adaptive model of 8-byte words, over the range coder. BMI2 does not
 * make it faster, so every CPU runs the same code.
 */
#include "codecs/arith/words.h"
#include "codecs/codec.h"
#include "modes/arrays/arrays.h"

enum arith_mode {
	ARITH_WORDS,
	ARITH_ARRAYS,
};

/* The model needs no window, so this one only serves the array mode. */
struct arith_host_workspace {
	union {
		struct arith_workspace words;
		struct array_scratch arrays;
	};
	u8 window[KCODEC_MAX_SIZE];
};

/* The follower keeps the index of a word in 16 bits. */
static_assert(KCODEC_MAX_SIZE / WORD_SIZE <= 0xffff);

static int encode_words(const struct codec_job *job, unsigned int *mode)
{
	struct model m = {
		.tables = &arith_tables,
		.workspace = job->workspace,
		.data = job->src,
	};

	if (!is_worth_coding(&m, job->slen))
		return -ENOSPC;
	*mode = ARITH_WORDS;
	range_encoder_init(&m.rc, job->dst, job->dlen);
	code_data(&m, job->slen);
	return range_encoder_finish(&m.rc);
}

static int decode_words(const struct codec_job *job, unsigned int mode)
{
	struct model m = {
		.decoding = true,
		.tables = &arith_tables,
		.workspace = job->workspace,
		.data = job->dst,
		.dst = job->dst,
	};

	range_decoder_init(&m.rc, job->src, job->slen);
	code_data(&m, job->dlen);
	return range_decoder_finish(&m.rc);
}

/* The model does far better than LZ77 on anything but noisy numbers, so it is often tried too. */
DEFINE_ARRAY_HOST(host,
		  .encode = encode_words,
		  .decode = decode_words,
		  .mode = ARITH_ARRAYS,
		  .window = offsetof(struct arith_host_workspace, window),
		  .usual_lead = 70,
		  .greatest_lead = 70,
		  .doubtful_length = 1536)

static const struct stream_tables tables = {
	.id = &arith_tables_id,
	.released_id = 0x9ab98793,
};

static const struct stream_format arith_format = {
	.encode = host_encode,
	.decode = host_decode,
	.modes = { [ARITH_WORDS] = &tables, [ARITH_ARRAYS] = &tables },
};

DEFINE_STREAM_KCODEC(arith, &arith_format,
		     .name = "arith",
		     .workspace_size = sizeof(struct arith_host_workspace),
		     .tables_size = sizeof(arith_tables));
