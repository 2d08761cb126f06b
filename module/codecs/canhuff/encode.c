// SPDX-License-Identifier: GPL-2.0-only
/* Chooses canhuff's mode for an input, and writes its blocks. */
#include "codecs/canhuff/canhuff.h"
#include "codecs/canhuff/delta_encoder.h"
#include "codecs/canhuff/text_encoder.h"
#include "search/content.h"

/* Text may have this many other words in a sample of 32, such as the headers of rows. */
#define MOST_OTHER_WORDS	4

static int encode_bytes(const struct codec_job *job, struct own_encoder *own, unsigned int *mode)
{
	struct bit_writer writer = bit_writer_at(job->dst, job->dlen);

	*mode = CANHUFF_BYTES;
	for (size_t at = 0; at < job->slen; at += CANHUFF_BLOCK_SIZE)
		write_own_coded(&writer, &canhuff_tables.length_book, job->src + at,
				min_t(size_t, job->slen - at, CANHUFF_BLOCK_SIZE), own, job->path);
	return bit_writer_finish(&writer);
}

/* Returns the length of the block, or -ENOSPC. A block that does not shrink is stored. */
static int encode_block(const struct codec_job *job, size_t at, size_t done,
			enum delta_block_kind kind, struct delta_encoder *encoder)
{
	size_t size = delta_block_size(delta_block_at(at, job->slen)), capacity = job->dlen - done;
	u8 *dst = job->dst + done;
	int length = -ENOSPC;

	if (!capacity)
		return -ENOSPC;
	if (kind == DELTA_BLOCK_TOKENS) {
		kcodec_delta_parse(encoder, encoder->word_count);
		length = kcodec_delta_write(encoder, dst, capacity, job->path);
	} else if (kind == DELTA_BLOCK_OWN_CODE) {
		struct bit_writer writer = bit_writer_at(dst, capacity);

		write_bits(&writer, DELTA_BLOCK_OWN_CODE, 8);
		write_own_coded(&writer, &kcodec_canhuff_delta_tables.length_book, job->src + at,
				size, &encoder->own, job->path);
		length = bit_writer_finish(&writer);
	}
	if (length >= 0 && length <= size)
		return length;

	if (capacity <= size)
		return -ENOSPC;
	dst[0] = DELTA_BLOCK_STORED;
	memcpy(dst + 1, job->src + at, size);
	return 1 + size;
}

static bool suits_text_mode(const struct codec_job *job, struct content_guess guess)
{
	if (!is_text(guess.content))
		return false;
	if (guess.content == CONTENT_DIGITS &&
	    kcodec_delta_suits_rows(&kcodec_canhuff_delta_tables, job->workspace, job->src,
				    job->slen))
		return false;
	/* The strings of a heap would shrink by a third, but its page faults would be slower. */
	return guess.content == CONTENT_UTF16 || !kcodec_is_string_pool(job->src, guess.size);
}

int kcodec_canhuff_encode(const struct codec_job *job, unsigned int *mode)
{
	struct content_guess guess = kcodec_guess_text(job->src, job->slen, MOST_OTHER_WORDS);
	struct delta_encoder *encoder = job->workspace;
	const struct kcodec_canhuff_delta_tables *tables = &kcodec_canhuff_delta_tables;
	bool one_block = job->slen <= DELTA_BLOCK_SIZE;
	size_t done = 0;

	if (suits_text_mode(job, guess)) {
		*mode = CANHUFF_TEXT;
		return kcodec_canhuff_write_text(job->workspace, job, guess.content);
	}
	if (!one_block && kcodec_delta_prefers_own_code(tables, encoder, job->src, job->slen))
		return encode_bytes(job, &encoder->own, mode);

	*mode = CANHUFF_DELTA;
	for (size_t at = 0; at < job->slen; at += DELTA_BLOCK_SIZE) {
		enum delta_block_kind kind;
		int length;

		kind = kcodec_delta_choose(tables, encoder, job->src, at, job->slen);
		if (one_block && kind == DELTA_BLOCK_OWN_CODE)
			return encode_bytes(job, &encoder->own, mode);
		length = encode_block(job, at, done, kind, encoder);
		if (length < 0)
			return length;
		done += length;
	}
	return done;
}
