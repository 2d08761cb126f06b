/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Measures how far a candidate match goes. Most matches in a page are short, and a
 * loop's end would often be mispredicted, so the first 16 bytes take no branch.
 */
#ifndef KCODEC_MATCH_LENGTH_H
#define KCODEC_MATCH_LENGTH_H

#include "coding/double_word.h"

/* One comparison covers this many bits. A match that fills them all needs extend(). */
#define MEASURED_AHEAD		128
#define MEASURED_BYTES		(MEASURED_AHEAD / 8)

/* Compares 128 bits at @here and at @base[@index], and counts those before the first mismatch. */
static __always_inline u64 equal_bits_ahead(const u8 *here, const u8 *base, long index, bool bmi2)
{
	u64 low = load_word(here) ^ load_word(base + index);
	u64 high = load_word(here + WORD_SIZE) ^ load_word(base + WORD_SIZE + index);

	return trailing_zeros_128(low, high, bmi2);
}

/* Counts the equal bytes at @here and @there, up to MEASURED_BYTES and up to @most. */
static __always_inline size_t equal_bytes_ahead(const u8 *here, const u8 *there, size_t most,
						bool bmi2)
{
	return lower(equal_bits_ahead(here, there, 0, bmi2) / 8, most);
}

/* Like equal_bytes_ahead(), for any length. It reads up to MEASURED_BYTES beyond @most. */
static __always_inline size_t match_length(const u8 *here, const u8 *there, size_t most, bool bmi2)
{
	size_t length = 0, step;

	do {
		step = equal_bytes_ahead(here + length, there + length, most - length, bmi2);
		length += step;
	} while (step == MEASURED_BYTES);
	return length;
}

/* Counts the bytes just before @here that match, up to 7. */
static __always_inline size_t equal_bytes_behind(const u8 *here, long shift)
{
	u64 mismatch = load_word(here - WORD_SIZE) ^ load_word(here - WORD_SIZE + shift);

	return (u64)leading_zeros(mismatch | 1) / 8;
}

/* Follows a match from @at, and returns where it ends. It may stop early once it is at @end. */
static __always_inline size_t extend(const u8 *data, size_t at, long shift, size_t end, bool bmi2)
{
	do {
		const u8 *here = data + at, *next = here + MEASURED_AHEAD / 8;
		u64 first = equal_bits_ahead(here, here, shift, bmi2);
		u64 second = equal_bits_ahead(next, next, shift, bmi2);

		/* The step is a constant, so that the next round need not wait for this one. */
		if (first + second < 2 * MEASURED_AHEAD)
			return at + select_equal(first, MEASURED_AHEAD, first + second, first) / 8;
		at += 2 * MEASURED_AHEAD / 8;
	} while (at < end);
	return at;
}

#endif /* KCODEC_MATCH_LENGTH_H */
