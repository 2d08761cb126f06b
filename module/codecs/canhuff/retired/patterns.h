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

/* Splits a block for the trainer and the tests. Returns the number of literals. */
static inline size_t split_into_patterns(const struct canhuff_tables *tables, const u8 *data,
					 size_t size, u8 *patterns, u8 *literals)
{
	u64 wide = FIRST_WIDE_WORD;
	size_t count = 0;

	for (size_t i = 0; i < size / WORD_SIZE; i++) {
		u64 word = load_word(data + i * WORD_SIZE);
		bool near = (word ^ wide) < BIT_ULL(32);

		patterns[i] = tables->pattern_for[nonzero_mask(near ? word ^ wide : word)][near];
		for (size_t bit = 0; bit < 64; bit += 8)
			if (tables->listed[patterns[i]] & BIT_ULL(bit))
				literals[count++] = word >> bit;
		wide = last_wide_word(word, wide);
	}
	memcpy(literals + count, data + size - size % WORD_SIZE, size % WORD_SIZE);
	return count + size % WORD_SIZE;
}

/*
 * Fills in the untrained entries of @tables for @pattern. When literals are packed,
 * each moves down by the number of unlisted bytes below it, and move i covers bit i
 * of that number. The decoder makes the same moves backwards.
 */
static inline void describe_pattern(struct canhuff_tables *tables, unsigned int pattern)
{
	bool near = (pattern & PATTERN_HIGH) == PATTERN_NEAR;
	unsigned int listed = near ? pattern & ~PATTERN_HIGH : pattern;

	for (unsigned int byte = 0; byte < WORD_SIZE; byte++) {
		unsigned int gaps = byte - tables->literal_count[pattern], at = byte;

		if (!(listed & BIT(byte)))
			continue;
		tables->listed[pattern] |= 0xffULL << 8 * byte;
		tables->literal_count[pattern]++;
		for (unsigned int move = 0; move < PATTERN_MOVES; move++) {
			if (gaps & BIT(move)) {
				tables->moved[move][pattern] |= 0xffULL << 8 * at;
				at -= BIT(move);
			}
		}
	}
	tables->inherited[pattern] = near ? ~tables->listed[pattern] : 0;
	tables->pattern_for[pattern][false] = near ? pattern | PATTERN_NOT_NEAR : pattern;
	tables->pattern_for[pattern][true] = pattern & PATTERN_HIGH ? 0 : pattern | PATTERN_NEAR;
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
