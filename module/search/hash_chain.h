/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A hash table's entry, its head, holds the last position that had its hash. If each
 * position keeps the head that it replaced, those links form a chain of ever older
 * candidates. Heads and links have 16 bits, so they hold positions modulo 2^16.
 */
#ifndef KCODEC_HASH_CHAIN_H
#define KCODEC_HASH_CHAIN_H

#include "coding/word.h"

/* These multipliers hash the first three or four bytes at a position. */
#define HASH_FOUR_BYTES		0x9e3779b1u	/* a prime near 2^32 over the golden ratio */
#define HASH_THREE_BYTES	(HASH_FOUR_BYTES << 8)

static __always_inline u32 hash_bytes(const u8 *bytes, u32 multiplier, unsigned int bits)
{
	return get_unaligned_le32(bytes) * multiplier >> (32 - bits);
}

/* The top bits of a word times this are a hash of the word's first @key_size bytes. */
static __always_inline u64 key_multiplier(size_t key_size)
{
	return HASH_WORD_MULTIPLIER << 8 * (WORD_SIZE - key_size);
}

/* Makes position @at the @head of its chain, and returns the link to the one before. */
static __always_inline size_t push_position(u16 *head, size_t at)
{
	size_t earlier = *head;

	*head = at;
	return earlier;
}

/*
 * A pass over many positions takes this many at a time: first their hashes, then their
 * heads, and then their links. Stores that alternate between a table and a list of
 * links take twice as long on AMD's Zen 3.
 */
#define LINK_BATCH		8

#endif /* KCODEC_HASH_CHAIN_H */
