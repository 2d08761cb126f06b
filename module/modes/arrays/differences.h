/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Differences between the elements of an array, taken a word at a time.
 *
 * One subtraction of two words subtracts all the elements in them, whatever their
 * width. A negative difference borrows from the element above it, but adding
 * DIFFERENCE_BIAS carries that back. Each byte then is a digit from -128 to 127,
 * plus 128, and the upper digits of a small difference are 0 for either sign.
 */
#ifndef KCODEC_ARRAYS_DIFFERENCES_H
#define KCODEC_ARRAYS_DIFFERENCES_H

#include "arch/cpu.h"
#include "coding/word.h"

#define DIFFERENCE_BIAS EACH_BYTE(0x80)

/*
 * A lag is the distance in bytes from a word to the one that is subtracted from it.
 * Returns how many words at the start have nothing to subtract.
 */
static inline size_t words_within(size_t lag)
{
	return DIV_ROUND_UP(lag, WORD_SIZE);
}

static __always_inline u64 difference_at(const u8 *at, size_t lag)
{
	return load_word(at) - load_word(at - lag) + DIFFERENCE_BIAS;
}

/* Returns 0xff in each byte whose lowest bit is set. */
static __always_inline u64 odd_bytes(u64 word)
{
	return (word & EACH_BYTE(1)) * 0xff;
}

/* Turns the digits 0, -1, 1, -2, 2 ... of a difference into the bytes 0, 1, 2, 3, 4 ... */
static __always_inline u64 zigzag(u64 difference)
{
	return (difference & EACH_BYTE(0x7f)) << 1 ^ odd_bytes(~difference >> 7);
}

static __always_inline u64 unzigzag(u64 word)
{
	return (word >> 1 | DIFFERENCE_BIAS) ^ odd_bytes(word);
}

/* A list holds at most this many lags. A shorter one ends with a 0. */
#define MAX_LAGS 4

static inline size_t count_lags(const u8 lags[MAX_LAGS])
{
	size_t count = 0;

	while (count < MAX_LAGS && lags[count])
		count++;
	return count;
}

/* Returns how many words at the start miss one of the subtractions. They are sent raw. */
static inline size_t head_words(const u8 lags[MAX_LAGS])
{
	size_t words = 0;

	for (size_t i = 0; i < MAX_LAGS && lags[i]; i++)
		words += words_within(lags[i]);
	return words;
}

/*
 * Takes the differences at the first lag, then the differences of those at the second,
 * and so on. The last ones are zigzagged. @count words, which are more than
 * head_words(@lags), go from @from to @to.
 */
void kcodec_take_differences(const u8 *from, u8 *to, size_t count, const u8 lags[MAX_LAGS]);

/* Undoes kcodec_take_differences(). It uses @from as scratch. */
void kcodec_sum_differences(u8 *from, u8 *to, size_t count, const u8 lags[MAX_LAGS],
			    enum cpu_path path);

#endif /* KCODEC_ARRAYS_DIFFERENCES_H */
