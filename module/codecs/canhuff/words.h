/* SPDX-License-Identifier: GPL-2.0-only */
/* Taking words apart into patterns and literals, and back. */
#ifndef KCODEC_CANHUFF_WORDS_H
#define KCODEC_CANHUFF_WORDS_H

#include "codecs/canhuff/canhuff.h"
#include "coding/select.h"

#define MODE_SAMPLES 64

/* Patterns cost a bit a word or more, which pays only if there are zeros. */
static inline enum canhuff_mode canhuff_choose_mode(const u8 *src, size_t size)
{
	/* Odd, so that the sample sees every field of a record. */
	size_t words = size / WORD_SIZE, step = words / MODE_SAMPLES | 1;
	size_t zeros = 0, sampled = 0;

	for (size_t i = 0; i < words; i += step, sampled += WORD_SIZE)
		zeros += WORD_SIZE - sum_of_bytes(nonzero_bytes(load_word(src + i * WORD_SIZE)));
	return zeros > sampled / 32 ? CANHUFF_WORDS : CANHUFF_BYTES;
}

static __always_inline u64 gather_literals(const struct canhuff_tables *tables, size_t pattern,
					   u64 word, bool bmi2)
{
	if (bmi2)
		return bmi2_extract(word, tables->listed[pattern]);
	word &= tables->listed[pattern];
	unroll_by(PATTERN_MOVES)
	for (size_t i = 0; i < PATTERN_MOVES; i++) {
		u64 moving = word & tables->moved[i][pattern];

		word = (word ^ moving) | moving >> (8 << i);
	}
	return word;
}

static __always_inline u64 scatter_literals(const struct canhuff_tables *tables, size_t pattern,
					    u64 word, bool bmi2)
{
	if (bmi2)
		return bmi2_deposit(word, tables->listed[pattern]);
	unroll_by(PATTERN_MOVES)
	for (size_t i = PATTERN_MOVES; i--;)
		word ^= (word ^ word << (8 << i)) & tables->moved[i][pattern];
	return word & tables->listed[pattern];
}

static __always_inline u64 last_wide_word(u64 word, u64 before)
{
	return select_below(word, BIT_ULL(32), before, word);
}

static __always_inline size_t pattern_of(const struct canhuff_tables *tables, u64 word, u64 wide,
					 bool bmi2)
{
	u64 changes = word ^ wide, listed = select_below(changes, BIT_ULL(32), changes, word);
	size_t mask = bmi2 ? bmi2_extract(flag_nonzero(listed), EACH_BYTE(0x80)) :
			     nonzero_mask(listed);

	return tables->pattern_for[mask][changes < BIT_ULL(32)];
}

/* Bytes that make no whole word are literals. Returns the number of literals. */
static __always_inline size_t split_words(const struct canhuff_tables *tables, const u8 *src,
					  size_t size, struct canhuff_split *split, bool bmi2)
{
	size_t words = size / WORD_SIZE, count = 0;
	u64 wide = ~0ULL;

	unroll_by(2)
	for (size_t i = 0; i < words; i++) {
		u64 word = load_word(src + i * WORD_SIZE);
		size_t pattern = pattern_of(tables, word, wide, bmi2);

		split->patterns[i] = pattern;
		store_word(split->literals + count, gather_literals(tables, pattern, word, bmi2));
		count += tables->literal_count[pattern];
		wide = last_wide_word(word, wide);
	}
	for (size_t i = words * WORD_SIZE; i < size; i++)
		split->literals[count++] = src[i];
	return count;
}

static inline size_t count_literals(const struct canhuff_tables *tables,
				    const struct canhuff_split *split, size_t size)
{
	size_t count = size % WORD_SIZE;

	unroll_by(8)
	for (size_t i = 0; i < size / WORD_SIZE; i++)
		count += tables->literal_count[split->patterns[i]];
	return count;
}

static __always_inline void join_words(const struct canhuff_tables *tables,
				       const struct canhuff_split *split, u8 *dst, size_t size,
				       bool bmi2)
{
	const u8 *literal = split->literals;
	size_t words = size / WORD_SIZE;
	u64 wide = ~0ULL;

	unroll_by(2)
	for (size_t i = 0; i < words; i++) {
		size_t pattern = split->patterns[i];
		u64 word = scatter_literals(tables, pattern, load_word(literal), bmi2) |
			   (wide & tables->inherited[pattern]);

		store_word(dst + i * WORD_SIZE, word);
		literal += tables->literal_count[pattern];
		wide = last_wide_word(word, wide);
	}
	for (size_t i = words * WORD_SIZE; i < size; i++)
		dst[i] = *literal++;
}

#endif /* KCODEC_CANHUFF_WORDS_H */
