/* SPDX-License-Identifier: GPL-2.0-only */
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
#ifndef KCODEC_ARRAYS_FORMAT_H
#define KCODEC_ARRAYS_FORMAT_H

#include "coding/stream.h"
#include "modes/arrays/block.h"

#define ARRAY_MAX_BLOCKS	(KCODEC_MAX_SIZE / ARRAY_BLOCK_SIZE)
#define REST_FIELD_SIZE		3

static_assert(KCODEC_MAX_SIZE * STREAM_MAX_MODES <= BIT(8 * REST_FIELD_SIZE));
/* A set of blocks is a u32. */
static_assert(ARRAY_MAX_BLOCKS <= 32);

/* Returns the size of one block of @size bytes of data. Only the last can be short. */
static inline size_t array_block_size(size_t size, size_t block)
{
	return min_t(size_t, size - block * ARRAY_BLOCK_SIZE, ARRAY_BLOCK_SIZE);
}

static inline size_t count_blocks(size_t size)
{
	return DIV_ROUND_UP(size, ARRAY_BLOCK_SIZE);
}

/* Returns the size of the rest, which is the blocks that have no bit in @arrays. */
static inline size_t rest_size(size_t size, u32 arrays)
{
	size_t rest = size;

	for (; arrays; arrays &= arrays - 1)
		rest -= array_block_size(size, trailing_zeros(arrays));
	return rest;
}

/**
 * struct array_host - the algorithm that codes what is not an array
 * @encode: as in struct stream_format, for the host's own modes
 * @decode: likewise
 * @mode: the number of the array mode. The host's own modes are those below it.
 *	The array mode has no tables, but must name those that @encode uses.
 * @window: the offset in the workspace of KCODEC_MAX_SIZE bytes. @encode must accept
 *	its data from their start, and with one block of data must leave their last
 *	ARRAY_BLOCK_SIZE bytes alone.
 * @usual_lead: the percentage by which the host is usually smaller than plain LZ77, on
 *	a block that may be an array but also has repeats, pointers or records. Among
 *	several blocks, an array must beat that guess.
 * @greatest_lead: the largest such percentage. A single array that does not beat this
 *	guess is coded by the host as well, and the shorter result stays. Raising it
 *	trades speed for size.
 * @doubtful_length: a single array of fewer bytes is always coded by the host as well.
 *	This is for a host that beats any guess on very regular data.
 */
struct array_host {
	int (*encode)(const struct codec_job *job, unsigned int *mode);
	int (*decode)(const struct codec_job *job, unsigned int mode);
	unsigned int mode;
	size_t window;
	unsigned int usual_lead, greatest_lead;
	int doubtful_length;
};

int kcodec_array_mode_encode(const struct array_host *host, const struct codec_job *job,
			     unsigned int *mode);
int kcodec_array_mode_decode(const struct array_host *host, const struct codec_job *job,
			     unsigned int mode);

/*
 * Defines a host with the given fields. ID_encode() and ID_decode() are then the functions
 * for its struct stream_format, and serve all its modes.
 */
#define DEFINE_ARRAY_HOST(id, ...)						\
static const struct array_host id = { __VA_ARGS__ };				\
										\
static int id##_encode(const struct codec_job *job, unsigned int *mode)		\
{										\
	return kcodec_array_mode_encode(&id, job, mode);			\
}										\
										\
static int id##_decode(const struct codec_job *job, unsigned int mode)		\
{										\
	return kcodec_array_mode_decode(&id, job, mode);			\
}

#endif /* KCODEC_ARRAYS_FORMAT_H */
