/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * canhuff: canonical Huffman coding without matching.
 * Documentation/formats/canhuff.rst has the format.
 */
#ifndef KCODEC_CANHUFF_H
#define KCODEC_CANHUFF_H

#include "coding/book_choice.h"
#include "coding/own_code.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define canhuff_tables		kcodec_canhuff_tables
#define canhuff_tables_id	kcodec_canhuff_tables_id

#define CANHUFF_BLOCK_SIZE	(16 * 1024)
#define CANHUFF_BLOCK_WORDS	(CANHUFF_BLOCK_SIZE / WORD_SIZE)
#define CANHUFF_BOOK_BITS	3
#define CANHUFF_BOOKS		BIT(CANHUFF_BOOK_BITS)

enum canhuff_mode {
	CANHUFF_BYTES,		/* every byte in the data's own code */
	CANHUFF_WORDS,		/* a pattern for each word, then only the bytes that it lists */
	CANHUFF_MODES
};

/*
 * Bit i of a pattern lists byte i of the word as a literal; the others are zero.
 * But a high nibble of PATTERN_NEAR says that the word is like the last wide
 * one (that had a non-zero upper half), as pointers into one heap are: the low
 * nibble lists the bytes that differ. A word that would have that high nibble,
 * the rarest, lists a zero too.
 */
#define PATTERN_NEAR		0xa0
#define PATTERN_NOT_NEAR	0xb0
#define PATTERN_HIGH		0xf0

/* Without BMI2, literals reach their places in a word by moves of 1, 2 and 4 bytes. */
#define PATTERN_MOVES		3

struct canhuff_tables {
	struct byte_code pattern_books[CANHUFF_BOOKS];
	u64 pattern_prices[256];
	struct length_book length_book;

	/* Not trained, but worked out from each pattern, as masks of bytes. */
	u64 listed[256];
	u64 inherited[256];
	u64 moved[PATTERN_MOVES][256];
	u8 literal_count[256];
	u8 pattern_for[256][2];		/* by the bytes to list, and whether the word is near */
};

extern const struct canhuff_tables canhuff_tables;
extern const u32 canhuff_tables_id;

/* A block taken apart. Literals move a word at a time, hence the slack. */
struct canhuff_split {
	u8 patterns[CANHUFF_BLOCK_WORDS];
	u8 literals[CANHUFF_BLOCK_SIZE + WORD_SIZE];
};

#endif /* KCODEC_CANHUFF_H */
