/* SPDX-License-Identifier: GPL-2.0-only */
/* Guessing what LZ77 would find in data, in far less time than a match finder takes. */
#ifndef KCODEC_REPEATS_H
#define KCODEC_REPEATS_H

#include "port.h"

#define REPEAT_BLOCK_SIZE	4096
#define REPEAT_SHORTEST_BLOCK	512
#define REPEAT_LONGEST_LAG	112
#define REPEAT_MAX_BLOCKS	32
#define REPEAT_HASH_BITS	11

/* It may hold anything. */
struct repeat_scratch {
	u16 slots[BIT(REPEAT_HASH_BITS)];
	u8 seen[256];
};

/* The size of one block of @size bytes of data. Only the last can be short. */
static inline size_t size_of_block(size_t size, size_t block)
{
	return min_t(size_t, size - block * REPEAT_BLOCK_SIZE, REPEAT_BLOCK_SIZE);
}

/**
 * struct lz_guess - what LZ77 would make of a block
 * @length: roughly the bytes that it and a code for its output need
 * @has_repeats: the sample has pointers or repeats, of which a better model makes more
 */
struct lz_guess {
	size_t length;
	bool has_repeats;
};

/*
 * @size is REPEAT_SHORTEST_BLOCK to REPEAT_BLOCK_SIZE. @lag, from 1 to
 * REPEAT_LONGEST_LAG, is the distance between elements that are alike.
 */
struct lz_guess kcodec_guess_lz(const u8 *data, size_t size, u8 lag,
				struct repeat_scratch *scratch);

/*
 * @blocks has bit i set for some of the blocks of @data, none of them shorter than
 * REPEAT_SHORTEST_BLOCK. Returns those among them that share much with another.
 */
u32 kcodec_find_copied_blocks(const u8 *data, size_t size, u32 blocks,
			      struct repeat_scratch *scratch);

#endif /* KCODEC_REPEATS_H */
