/* SPDX-License-Identifier: GPL-2.0-only */
/* This is the encoder's side of canhuff's retired mode 1. Only its trainer and tests need it. */
#ifndef TRAIN_PATTERNS_H
#define TRAIN_PATTERNS_H

#include "codecs/canhuff/retired/patterns.h"

/* Splits a block into patterns and literals. Returns the number of literals. */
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

#endif /* TRAIN_PATTERNS_H */
