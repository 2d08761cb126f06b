// SPDX-License-Identifier: GPL-2.0-only
/* The loops over the blocks of each of canhuff's modes. */
#include "codecs/canhuff/decoder.h"

/* Decodes the block at byte *@next of the body, and moves *@next past it. */
static bool decode_block(const struct codec_job *job, size_t *next, size_t at)
{
	union canhuff_decoder *work = job->workspace;
	struct delta_block block = delta_block_at(at, job->dlen);
	size_t size = delta_block_size(block);
	struct bit_reader reader;
	u8 spare[WORD_SIZE];

	if (*next >= job->slen)
		return false;
	switch (job->src[*next]) {
	case DELTA_BLOCK_STORED:
		if (job->slen - *next <= size)
			return false;
		memcpy(job->dst + at, job->src + *next + 1, size);
		*next += 1 + size;
		return true;
	case DELTA_BLOCK_OWN_CODE:
		reader = kcodec_bit_reader_at(job->src, job->slen, spare);
		reader.position = 8 * (*next + 1);
		if (!read_own_coded(&reader, &kcodec_canhuff_delta_tables.length_book,
				    job->dst + at, size, &work->own, job->path))
			return false;
		*next = DIV_ROUND_UP(reader.position, 8);
		return bit_reader_ended(&reader, *next);
	default:
		return kcodec_delta_read(job, next, job->dst + at - block.start, block,
					 &work->delta);
	}
}

int kcodec_canhuff_decode_delta(const struct codec_job *job)
{
	size_t next = 0;

	for (size_t at = 0; at < job->dlen; at += DELTA_BLOCK_SIZE)
		if (!decode_block(job, &next, at))
			return -EBADMSG;
	return next == job->slen ? 0 : -EBADMSG;
}

static int decode_bytes_or_patterns(const struct codec_job *job, unsigned int mode)
{
	union canhuff_decoder *work = job->workspace;
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(job->src, job->slen, spare);

	prefetch_stream(job->src, min_t(size_t, job->slen, PREFETCH_LIMIT));
	for (size_t at = 0; at < job->dlen; at += CANHUFF_BLOCK_SIZE) {
		size_t size = min_t(size_t, job->dlen - at, CANHUFF_BLOCK_SIZE);
		bool valid;

		if (mode == CANHUFF_BYTES)
			valid = read_own_coded(&reader, &canhuff_tables.length_book, job->dst + at,
					       size, &work->own, job->path);
		else
			valid = kcodec_canhuff_read_patterns(&reader, job->dst + at, size,
							     &work->patterns, job->path);
		if (!valid)
			return -EBADMSG;
	}
	return bit_reader_ended(&reader, job->slen) ? 0 : -EBADMSG;
}

int kcodec_canhuff_decode(const struct codec_job *job, unsigned int mode)
{
	if (mode == CANHUFF_DELTA)
		return kcodec_canhuff_decode_delta(job);
	if (mode == CANHUFF_TEXT)
		return kcodec_canhuff_read_text(job->workspace, job);
	return decode_bytes_or_patterns(job, mode);
}
