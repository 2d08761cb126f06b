/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An own code is a byte code that is made from the data's own counts. Only its
 * lengths are sent, in pairs, with a trained code.
 */
#ifndef KCODEC_OWN_CODE_H
#define KCODEC_OWN_CODE_H

#include "coding/byte_streams.h"

#define OWN_CODE_LENGTHS	(BYTE_CODE_BITS + 1)
#define LENGTH_BOOK_BITS	10

/* A pair of lengths as one symbol. */
#define LENGTH_PAIR(first, second)	((first) << 4 | (second))
#define LENGTH_PAIRS			LENGTH_PAIR(OWN_CODE_LENGTHS, 0)

static_assert(OWN_CODE_LENGTHS <= 16);

/*
 * This code has a codeword for every pair of lengths up to BYTE_CODE_BITS, and
 * for no other. So a decoded length is below OWN_CODE_LENGTHS, and is a safe
 * index.
 */
struct length_book {
	u16 codewords[LENGTH_PAIRS];
	u16 table[BIT(LENGTH_BOOK_BITS)];
};

struct own_encoder {
	u32 weights[256];
	u8 lengths[256];
	huffman_by_length counts;
	u16 codewords[256];
	union {
		u32 more_weights[3][256];
		struct huffman_scratch scratch;
	};
};

struct own_decoder {
	u16 table[BIT(BYTE_CODE_BITS)];
	u8 symbols[OWN_CODE_LENGTHS][256];
};

/* Fills @own->weights, for 1 to HUFFMAN_MAX_WEIGHT bytes. */
void kcodec_own_code_count(struct own_encoder *own, const u8 *bytes, size_t count);

/* Fills @own->lengths from the weights. */
void kcodec_own_code_build(struct own_encoder *own);

/* Returns how many of the lengths are sent. The rest are zero. */
unsigned int kcodec_own_code_extent(const struct own_encoder *own);

/* Returns the bits that the lengths and the counted bytes take together. */
size_t kcodec_own_code_bits(const struct own_encoder *own, const struct length_book *book);

/* Sends the lengths, and fills @own->codewords. */
void kcodec_own_code_write(struct own_encoder *own, const struct length_book *book,
			   struct bit_writer *writer);

/* Fills @own->table for a complete code, whose symbols of each length are in @own->symbols. */
void kcodec_own_code_fill_table(struct own_decoder *own, const huffman_by_length counts);

/* Fills @own->table, or returns false if the code is not complete. */
bool kcodec_own_code_read(struct own_decoder *own, const struct length_book *book,
			  struct bit_reader *reader);

#endif /* KCODEC_OWN_CODE_H */
