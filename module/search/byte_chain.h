/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A hash chain through every byte of a span, for data whose matches start anywhere. It is
 * built in one pass before the parse, in which no step waits for a decision of the parser.
 */
#ifndef KCODEC_BYTE_CHAIN_H
#define KCODEC_BYTE_CHAIN_H

#include "search/match_finder.h"

/* A page clears and touches only the start of the heads. */
#define PAGE_CHAIN_BITS		12
#define LARGE_CHAIN_BITS	14

/* The heads last from span to span. They hold 16 bits in 32, which are faster to store. */
struct chain_heads {
	u32 heads[BIT(LARGE_CHAIN_BITS)];
};

/* For each byte of a span, this is the last position with the same hash, modulo 2^16. */
struct byte_chain {
	u16 earlier[MATCH_LINK_SPAN];
};

/* Empties the heads for an input of @size bytes. Returns the bits of its hashes. */
unsigned int kcodec_clear_heads(struct chain_heads *heads, size_t size);

/* Links the @size bytes from position @start of @data, each by the @key_size bytes from it on. */
void kcodec_link_bytes(struct chain_heads *heads, unsigned int bits, size_t key_size,
		       const u8 *data, size_t start, size_t size, struct byte_chain *chain);

#endif /* KCODEC_BYTE_CHAIN_H */
