/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Canonical Huffman codes. The lengths alone define a code: the longest
 * codewords start at zero, and those of one length count up in symbol order.
 */
#ifndef KCODEC_HUFFMAN_H
#define KCODEC_HUFFMAN_H

#include "coding/bits.h"

#define HUFFMAN_MAX_LENGTH	15
#define HUFFMAN_MAX_SYMBOLS	256
#define HUFFMAN_MAX_WEIGHT	(BIT(17) - 1)
#define HUFFMAN_WEIGHT_CLASSES	120

/* This holds a value for each length: the number of codewords, or the first codeword. */
typedef u16 huffman_by_length[HUFFMAN_MAX_LENGTH + 1];

/*
 * With n <= HUFFMAN_MAX_SYMBOLS leaves, the highest indexes are n in @used, where
 * an unused symbol is written and dropped, n + 1 in @leaves, for two end markers,
 * and n - 1 in @nodes, for one.
 */
struct huffman_scratch {
	u32 used[HUFFMAN_MAX_SYMBOLS + 1];
	u32 leaves[HUFFMAN_MAX_SYMBOLS + 2];
	u32 nodes[HUFFMAN_MAX_SYMBOLS + 1];
	u8 nodes_merged[HUFFMAN_MAX_SYMBOLS];
	u8 class_of[HUFFMAN_MAX_SYMBOLS];
	u16 class_start[HUFFMAN_WEIGHT_CLASSES];
};

/* A leaf keeps its symbol in a byte, and so does @nodes_merged its count of up to n - 2. */
static_assert(HUFFMAN_MAX_SYMBOLS <= 256);

/**
 * kcodec_huffman_build() - find the lengths of a code
 * @weights: of each symbol; together 1 to HUFFMAN_MAX_WEIGHT
 * @symbols: 2 to HUFFMAN_MAX_SYMBOLS
 * @limit: the longest codeword allowed, enough for all symbols
 * @lengths: receives each symbol's length, or 0 if it has no codeword
 * @counts: receives how many codewords have each length
 * @scratch: may hold anything
 *
 * The code is complete, and optimal unless @limit cuts it. A lone symbol gets a
 * partner, so that no codeword is empty.
 */
void kcodec_huffman_build(const u32 *weights, unsigned int symbols, unsigned int limit, u8 *lengths,
			  huffman_by_length counts, struct huffman_scratch *scratch);

/* Returns false if the code is empty, incomplete or overfull. */
bool kcodec_huffman_first_codewords(const huffman_by_length counts, huffman_by_length first);

/*
 * A codeword and its length share 16 bits. However long a codeword is, its
 * value is below the number of symbols, because the longest codewords start at
 * zero.
 */
#define CODEWORD(value, length)		((value) << 6 | (length))
#define CODEWORD_VALUE(codeword)	((codeword) >> 6)
#define CODEWORD_LENGTH(codeword)	((codeword) & 63)

/* Gives each symbol of a complete code its CODEWORD(). There may be 1024 symbols. */
void kcodec_huffman_assign(const u8 *lengths, unsigned int symbols, const huffman_by_length counts,
			   u16 *codewords);

static __always_inline void add_codeword(struct bit_writer *writer, size_t codeword)
{
	add_bits(writer, CODEWORD_VALUE(codeword), CODEWORD_LENGTH(codeword));
}

/*
 * A decoding table has an entry for each value of the next bits:
 * symbol << 8 | length. Takes one symbol off the top of @window.
 */
static __always_inline u8 take_symbol(u64 *window, const u16 *table, unsigned int table_bits)
{
	size_t entry = table[*window >> (64 - table_bits)];

	*window <<= entry & 63;
	return entry >> 8;
}

/*
 * Returns the bits at @position, with a marker bit below them. The marker moves
 * up as symbols are taken, which saves adding up their lengths.
 */
static __always_inline u64 open_window(const struct bit_reader *reader, size_t position)
{
	return peek_bits_at(reader, position) | 1;
}

static __always_inline size_t bits_taken(u64 window)
{
	return trailing_zeros(window);
}

/* Trained tables pack a symbol's lengths in this many codes into one word, its price. */
#define BOOKS_PER_PRICE	8

#endif /* KCODEC_HUFFMAN_H */
