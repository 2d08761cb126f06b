/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * canhuff's mode 1, in which each word is a pattern and the bytes that it lists.
 * The delta mode is smaller and faster, so the encoder does not write this one.
 */
#ifndef KCODEC_CANHUFF_PATTERNS_H
#define KCODEC_CANHUFF_PATTERNS_H

#include "arch/select.h"
#include "codecs/canhuff/canhuff.h"

/*
 * Bit i of a pattern says that byte i of the word is a literal. The other bytes are
 * zero, unless the high nibble is PATTERN_NEAR. Then only the low nibble lists
 * bytes, and the others are those of the last wide word, as with pointers into one
 * heap. A word whose own high nibble would be PATTERN_NEAR, which is rare, lists
 * one zero byte as well and so gets PATTERN_NOT_NEAR.
 */
#define PATTERN_NEAR		0xa0
#define PATTERN_NOT_NEAR	0xb0
#define PATTERN_HIGH		0xf0

/* A word is wide if its upper half is not zero. Each block starts from this one. */
#define FIRST_WIDE_WORD		(~0ULL)

static __always_inline u64 last_wide_word(u64 word, u64 before)
{
	return select_below(word, BIT_ULL(32), before, word);
}

struct pattern_decoder {
	struct own_decoder own;
	u8 patterns[CANHUFF_BLOCK_SIZE / WORD_SIZE];
	/*
	 * No pattern lists more than WORD_SIZE bytes, so the load for word i starts at
	 * most at i * WORD_SIZE, and ends within the size of the block.
	 */
	u8 literals[CANHUFF_BLOCK_SIZE];
};

static_assert(CANHUFF_BLOCK_SIZE % WORD_SIZE == 0);

/* Decodes a block of @size bytes. Returns false if it is invalid. */
bool kcodec_canhuff_read_patterns(struct bit_reader *reader, u8 *dst, size_t size,
				  struct pattern_decoder *decoder, enum cpu_path path);

#endif /* KCODEC_CANHUFF_PATTERNS_H */
