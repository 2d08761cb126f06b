// SPDX-License-Identifier: GPL-2.0-only
/*
 * The body of one block is that array alone. That of several blocks has:
 *
 *   1-4 bytes	a bit for each block, set if it is an array
 *   the arrays
 *   the rest, which is the other blocks, coded by the host or stored
 *   3 bytes	the rest's length << 3 | its mode, unless there is no rest
 *
 * Numbers are little-endian. The array mode's own number stands for "stored".
 */
#include "codecs/array_mode.h"

#define REST_FIELD_SIZE	3

/* An array is written here first, at the end of the window, where no scratch reaches. */
#define DRAFT_OFFSET	(KCODEC_MAX_SIZE - ARRAY_BLOCK_SIZE)

static_assert(sizeof(struct array_scratch) <= DRAFT_OFFSET);
static_assert(KCODEC_MAX_SIZE * STREAM_MAX_MODES <= BIT(8 * REST_FIELD_SIZE));
/* A set of blocks is a u32. */
static_assert(ARRAY_MAX_BLOCKS <= 32 && ARRAY_MAX_BLOCKS <= REPEAT_MAX_BLOCKS);

static size_t count_blocks(size_t size)
{
	return DIV_ROUND_UP(size, ARRAY_BLOCK_SIZE);
}

/* The bytes in the blocks that have no bit in @arrays. */
static size_t rest_size(size_t size, u32 arrays)
{
	size_t rest = size;

	for (; arrays; arrays &= arrays - 1)
		rest -= size_of_block(size, trailing_zeros(arrays));
	return rest;
}

static u8 *window_of(const struct array_host *host, const struct codec_job *job)
{
	return (u8 *)job->workspace + host->window;
}

static bool choose_block(const struct codec_job *job, size_t block)
{
	struct array_scratch *scratch = job->workspace;

	return kcodec_choose_array(job->src + block * ARRAY_BLOCK_SIZE,
				   size_of_block(job->slen, block), &scratch->choices[block],
				   &scratch->repeats);
}

/* Writes a block as an array to @draft. Returns its length, or -ENOSPC if it has not shrunk. */
static int draft_block(const struct codec_job *job, size_t block, u8 *draft)
{
	struct array_scratch *scratch = job->workspace;
	size_t size = size_of_block(job->slen, block);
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
	if (length + ARRAY_GUESS_ERROR > host_length(job, 0, host->greatest_lead)) {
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
		size_t part = size_of_block(job->slen, block);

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
		size -= size_of_block(job->dlen, block);
		/* A block moves by whole blocks or not at all, so it never overlaps itself. */
		if (size != block * ARRAY_BLOCK_SIZE)
			memcpy(job->dst + block * ARRAY_BLOCK_SIZE, job->dst + size,
			       size_of_block(job->dlen, block));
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
	struct array_scratch *scratch = body->workspace;
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(body->src, body->slen, spare);

	for (; arrays; arrays &= arrays - 1) {
		size_t block = trailing_zeros(arrays);

		if (!kcodec_read_array(&reader, body->dst + block * ARRAY_BLOCK_SIZE,
				       size_of_block(body->dlen, block), &scratch->decoder,
				       body->path))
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
