// SPDX-License-Identifier: GPL-2.0-only
/* Sorts the blocks into arrays and others, and writes the body that format.h describes. */
#include "modes/arrays/arrays.h"

/* An array is drafted at this offset in the host's window, which the scratch does not reach. */
#define DRAFT_OFFSET	(KCODEC_MAX_SIZE - ARRAY_BLOCK_SIZE)

static_assert(sizeof(struct array_scratch) <= DRAFT_OFFSET);
static_assert(ARRAY_MAX_BLOCKS <= REPEAT_MAX_BLOCKS);

static u8 *window_of(const struct array_host *host, const struct codec_job *job)
{
	return (u8 *)job->workspace + host->window;
}

static bool choose_block(const struct codec_job *job, size_t block)
{
	struct array_scratch *scratch = job->workspace;

	return kcodec_choose_array(job->src + block * ARRAY_BLOCK_SIZE,
				   array_block_size(job->slen, block), &scratch->choices[block],
				   &scratch->repeats);
}

/* Writes a block as an array to @draft. Returns its length, or -ENOSPC if it has not shrunk. */
static int draft_block(const struct codec_job *job, size_t block, u8 *draft)
{
	struct array_scratch *scratch = job->workspace;
	size_t size = array_block_size(job->slen, block);
	struct bit_writer writer = bit_writer_at(draft, size - 1);

	kcodec_write_array(&writer, job->src + block * ARRAY_BLOCK_SIZE, size,
			   &scratch->choices[block].shape, &scratch->encoder, job->path);
	return bit_writer_finish(&writer);
}

/* Guesses the length of a block in a host that beats LZ77 by @lead percent. */
static int host_length(const struct codec_job *job, size_t block, unsigned int lead)
{
	const struct array_scratch *scratch = job->workspace;
	const struct array_choice *choice = &scratch->choices[block];

	return choice->length_to_beat * (choice->is_plain ? 100 : 100 - lead) / 100;
}

/* If the array is not clearly the shorter, the host gets a try at beating it. */
static int encode_block(const struct array_host *host, const struct codec_job *job,
			unsigned int *mode)
{
	u8 *draft = window_of(host, job) + DRAFT_OFFSET;
	int length = choose_block(job, 0) ? draft_block(job, 0, draft) : -ENOSPC;

	if (length < 0)
		return host->encode(job, mode);
	if (length < host->doubtful_length ||
	    length + ARRAY_GUESS_ERROR > host_length(job, 0, host->greatest_lead)) {
		struct codec_job rival = *job;
		int rival_length;

		rival.dlen = min_t(unsigned int, job->dlen, length);
		rival_length = host->encode(&rival, mode);
		if (rival_length >= 0)
			return rival_length;
	}
	if (length > job->dlen)
		return -ENOSPC;
	memcpy(job->dst, draft, length);
	*mode = host->mode;
	return length;
}

/* Returns a bit for each block that may be an array, and that LZ77 cannot simply copy. */
static u32 choose_blocks(const struct codec_job *job)
{
	struct array_scratch *scratch = job->workspace;
	u32 arrays = 0;

	for (size_t block = 0; block < count_blocks(job->slen); block++)
		if (choose_block(job, block) && scratch->choices[block].length_to_beat)
			arrays |= BIT(block);
	if (arrays & (arrays - 1))
		arrays &= ~kcodec_find_copied_blocks(job->src, job->slen, arrays,
						     &scratch->repeats);
	return arrays;
}

/*
 * Writes the blocks in @arrays from offset @start on, and clears the bits of those
 * that turn out too long. Returns the offset of their end, or -ENOSPC.
 */
static int write_arrays(const struct array_host *host, const struct codec_job *job, size_t start,
			u32 *arrays)
{
	u8 *draft = window_of(host, job) + DRAFT_OFFSET;

	for (u32 left = *arrays; left; left &= left - 1) {
		size_t block = trailing_zeros(left);
		int length = draft_block(job, block, draft);

		/* The host cannot be asked about one block, so the guess decides. */
		if (length < 0 ||
		    length > host_length(job, block, host->usual_lead) + ARRAY_GUESS_ERROR) {
			*arrays &= ~BIT(block);
			continue;
		}
		if (start + length > job->dlen)
			return -ENOSPC;
		memcpy(job->dst + start, draft, length);
		start += length;
	}
	return start;
}

/* Puts the blocks that are not arrays one after another. Returns their size. */
static size_t gather_rest(const struct codec_job *job, u32 arrays, u8 *to)
{
	size_t size = 0;

	for (size_t block = 0; block < count_blocks(job->slen); block++) {
		size_t part = array_block_size(job->slen, block);

		if (arrays & BIT(block))
			continue;
		memcpy(to + size, job->src + block * ARRAY_BLOCK_SIZE, part);
		size += part;
	}
	return size;
}

/* Codes or stores the other blocks at offset @start. Returns their length, or -ENOSPC. */
static int write_rest(const struct array_host *host, const struct codec_job *job, size_t start,
		      u32 arrays, unsigned int *mode)
{
	u8 *window = window_of(host, job);
	struct codec_job rest = *job;
	size_t room = job->dlen - start - REST_FIELD_SIZE;
	int length;

	rest.src = window;
	rest.slen = gather_rest(job, arrays, window);
	rest.dst += start;
	rest.dlen = min_t(size_t, room, rest.slen - 1);
	length = rest.dlen ? host->encode(&rest, mode) : -ENOSPC;
	if (length >= 0)
		return length;
	if (rest.slen > room)
		return -ENOSPC;
	/* The host may have changed the window. */
	*mode = host->mode;
	return gather_rest(job, arrays, rest.dst);
}

static void put_number(u8 *to, u32 number, size_t size)
{
	for (size_t i = 0; i < size; i++)
		to[i] = number >> 8 * i;
}

static int encode_blocks(const struct array_host *host, const struct codec_job *job,
			 unsigned int *mode)
{
	size_t bitmap_size = DIV_ROUND_UP(count_blocks(job->slen), 8);
	u32 arrays = choose_blocks(job);
	int end = write_arrays(host, job, bitmap_size, &arrays), rest_length;
	unsigned int rest_mode = 0;

	if (end < 0)
		return end;
	if (!arrays)
		return host->encode(job, mode);
	*mode = host->mode;
	put_number(job->dst, arrays, bitmap_size);
	if (!rest_size(job->slen, arrays))
		return end;

	if (end + REST_FIELD_SIZE >= job->dlen)
		return -ENOSPC;
	rest_length = write_rest(host, job, end, arrays, &rest_mode);
	if (rest_length < 0)
		return rest_length;
	end += rest_length;
	put_number(job->dst + end, rest_length * STREAM_MAX_MODES + rest_mode, REST_FIELD_SIZE);
	return end + REST_FIELD_SIZE;
}

int kcodec_array_mode_encode(const struct array_host *host, const struct codec_job *job,
			     unsigned int *mode)
{
	if (job->slen <= ARRAY_BLOCK_SIZE)
		return encode_block(host, job, mode);
	return encode_blocks(host, job, mode);
}
