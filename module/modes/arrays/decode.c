// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the arrays of a body, and gives its other blocks to the host. */
#include "modes/arrays/format.h"

static u32 get_number(const u8 *from, size_t size)
{
	u32 number = 0;

	while (size--)
		number = number << 8 | from[size];
	return number;
}

/* Moves the blocks of the rest from the start of the data up to their places, the last first. */
static void scatter_rest(const struct codec_job *job, u32 arrays, size_t size)
{
	for (size_t block = count_blocks(job->dlen); block--;) {
		if (arrays & BIT(block))
			continue;
		size -= array_block_size(job->dlen, block);
		/* A block moves by whole blocks or not at all, so it never overlaps itself. */
		if (size != block * ARRAY_BLOCK_SIZE)
			memcpy(job->dst + block * ARRAY_BLOCK_SIZE, job->dst + size,
			       array_block_size(job->dlen, block));
	}
}

/* Decodes the rest, if there is one, and takes it off the end of @body. */
static bool read_rest(const struct array_host *host, struct codec_job *body, u32 arrays)
{
	struct codec_job rest = *body;
	unsigned int field, mode;

	rest.dlen = rest_size(body->dlen, arrays);
	if (!rest.dlen)
		return true;
	if (body->slen <= REST_FIELD_SIZE)
		return false;
	body->slen -= REST_FIELD_SIZE;
	field = get_number(body->src + body->slen, REST_FIELD_SIZE);
	mode = field % STREAM_MAX_MODES;
	rest.slen = field / STREAM_MAX_MODES;
	if (!rest.slen || rest.slen >= body->slen)
		return false;
	body->slen -= rest.slen;
	rest.src += body->slen;

	if (mode == host->mode && rest.slen == rest.dlen)
		memcpy(rest.dst, rest.src, rest.slen);
	else if (mode >= host->mode || rest.slen >= rest.dlen || host->decode(&rest, mode))
		return false;
	scatter_rest(body, arrays, rest.dlen);
	return true;
}

static bool read_arrays(const struct codec_job *body, u32 arrays)
{
	struct array_decoder *work = body->workspace;
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(body->src, body->slen, spare);

	for (; arrays; arrays &= arrays - 1) {
		size_t block = trailing_zeros(arrays);

		if (!kcodec_read_array(&reader, body->dst + block * ARRAY_BLOCK_SIZE,
				       array_block_size(body->dlen, block), work, body->path))
			return false;
	}
	return bit_reader_ended(&reader, body->slen);
}

static bool decode_blocks(const struct array_host *host, const struct codec_job *job)
{
	size_t blocks = count_blocks(job->dlen), bitmap_size = DIV_ROUND_UP(blocks, 8);
	struct codec_job body = *job;
	u32 arrays;

	if (blocks == 1)
		return read_arrays(job, BIT(0));
	if (job->slen <= bitmap_size)
		return false;
	arrays = get_number(job->src, bitmap_size);
	if (!arrays || bits_for(arrays) > blocks)
		return false;
	body.src += bitmap_size;
	body.slen -= bitmap_size;
	return read_rest(host, &body, arrays) && read_arrays(&body, arrays);
}

int kcodec_array_mode_decode(const struct array_host *host, const struct codec_job *job,
			     unsigned int mode)
{
	if (mode != host->mode)
		return host->decode(job, mode);
	return decode_blocks(host, job) ? 0 : -EBADMSG;
}
