/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * In mode 0, the fields of the sequences are interleaved in one string of bits.
 * The encoder writes mode 1, so this mode has only a decoder.
 */
#ifndef KCODEC_LZHUFF_INTERLEAVED_H
#define KCODEC_LZHUFF_INTERLEAVED_H

#include "codecs/codec.h"
#include "coding/copy.h"
#include "coding/own_code.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define lzhuff_tables		kcodec_lzhuff_tables
#define lzhuff_tables_id	kcodec_lzhuff_tables_id

#define INTERLEAVED_BLOCK_SIZE	4096
#define LEAST_LENGTH		3

/* A sequence names its offset as one of the last two, or as offset + 1. */
enum {
	OFFSET_LAST,
	OFFSET_SECOND_LAST,
};

/*
 * A match's length counts from its @start, rounded down to the 2, 4 or 8 bytes of
 * which @offset is a multiple. The length then tells where in a word the match ends.
 */
static __always_inline size_t match_origin(size_t start, size_t offset)
{
	return start & (offset | -offset | -(size_t)WORD_SIZE);
}

#define SEQUENCE_BOOKS		12
#define SEQUENCE_BOOK_BITS	4
#define SEQUENCE_PRICE_WORDS	DIV_ROUND_UP(SEQUENCE_BOOKS, BOOKS_PER_PRICE)
#define LITERAL_BOOK_BITS	4
#define LITERAL_BOOKS		BIT(LITERAL_BOOK_BITS)
#define LITERAL_PRICE_WORDS	(LITERAL_BOOKS / BOOKS_PER_PRICE)

/*
 * A sequence is sent as a head, which joins the classes of its offset and its
 * count of literals, their extra bits, and a length class with extra bits of its
 * own. A book numbers the heads first and the length classes after them.
 */
#define COUNT_CLASSES		12
#define OFFSET_CLASSES		39
#define HEADS			(COUNT_CLASSES * OFFSET_CLASSES)
#define LENGTH_CLASSES		(LONG_LENGTH - LEAST_LENGTH + LONG_LENGTH_RANGES * WORD_SIZE)
#define SEQUENCE_SYMBOLS	(HEADS + LENGTH_CLASSES)

/* Shorter lengths have a class each. The class of a longer one fixes its low three bits. */
#define LONG_LENGTH		48
#define LONG_LENGTH_RANGES	4

/* Most heads are rare. Giving them long codewords leaves more short ones for the common heads. */
#define HEAD_MAX_BITS		14
#define HEAD_TABLE_BITS		11
#define LENGTH_TABLE_BITS	10

/* An entry of a head table holds both classes, and the bits of the codeword and its extras. */
#define HEAD_ENTRY(offset_class, count_class, bits) \
	((offset_class) << 10 | (count_class) << 6 | (bits))
#define HEAD_OFFSET_CLASS(entry)	((entry) >> 10)
#define HEAD_COUNT_CLASS(entry)		((entry) >> 6 & 15)
#define HEAD_BITS(entry)		((entry) & 63)
/* This entry stands for the codewords that are too long for the table. */
#define HEAD_IS_LONG			HEAD_ENTRY(0, 0, 63)

/* An entry of a length table holds the least length of its class, and the codeword's bits. */
#define LENGTH_ENTRY(base, bits)	((base) << 6 | (bits))
#define LENGTH_BASE(entry)		((entry) >> 6)
#define LENGTH_BITS(entry)		((entry) & 63)

struct sequence_book {
	u16 codewords[SEQUENCE_SYMBOLS];
	u16 heads[BIT(HEAD_TABLE_BITS)];
	u16 lengths[BIT(LENGTH_TABLE_BITS)];

	/* These are the entries of the long heads in codeword order, and each length's first. */
	u16 long_heads[HEADS];
	huffman_by_length first_codeword, first_long_head;
};

/*
 * Class i holds base[i] + extra * step[i], for each extra of bits[i] bits. The
 * members are arrays of words so that the decoder uses them straight from memory.
 */
struct value_classes {
	u32 base[LENGTH_CLASSES];
	u32 step[LENGTH_CLASSES];
	u32 mask[LENGTH_CLASSES];	/* of the extra bits */
	u8 bits[LENGTH_CLASSES];
	u8 step_bits[LENGTH_CLASSES];
};

static_assert(LENGTH_CLASSES >= COUNT_CLASSES && LENGTH_CLASSES >= OFFSET_CLASSES);

extern const struct value_classes kcodec_lzhuff_count_classes, kcodec_lzhuff_offset_classes,
	kcodec_lzhuff_length_classes;

/* These are the sizes of the tables that give the class of a value. */
#define COUNT_KEYS		64
#define LENGTH_KEYS		280
#define OFFSET_KEYS		4108

/* The decoder does not use the prices and codewords, which the released file has for an encoder. */
struct lzhuff_tables {
	struct sequence_book sequence_books[SEQUENCE_BOOKS];
	struct byte_code literal_books[LITERAL_BOOKS];
	u64 sequence_prices[SEQUENCE_PRICE_WORDS][SEQUENCE_SYMBOLS];
	u64 literal_prices[LITERAL_PRICE_WORDS][256];
	struct length_book length_book;

	/* These copy the classes in interleaved_classes.c, and give each value's class. */
	struct value_classes counts, offsets, lengths;
	u8 count_class[COUNT_KEYS];
	u8 offset_class[OFFSET_KEYS];
	u8 length_class[LENGTH_KEYS];
};

extern const struct lzhuff_tables lzhuff_tables;
extern const u32 lzhuff_tables_id;

struct interleaved_workspace {
	struct own_decoder own;
	u8 literals[INTERLEAVED_BLOCK_SIZE + MATCH_SLACK];
	u8 output[MATCH_PREFIX + KCODEC_MAX_SIZE + MATCH_SLACK] __aligned(32);
};

int kcodec_lzhuff_interleaved_decode(const struct codec_job *job);

#endif /* KCODEC_LZHUFF_INTERLEAVED_H */
