/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An encoder judges its input by a sample. Memory is full of records, and a sample
 * whose spacing fitted their size would see the same field in each. Both of the
 * spacings here avoid that.
 */
#ifndef KCODEC_SAMPLE_H
#define KCODEC_SAMPLE_H

#include "coding/word.h"

/* Bit n is set for n = 1, and for each odd prime below 64. */
#define ONE_AND_ODD_PRIMES 0x28208a20a08a28aaULL

/* This is 2^32 over the golden ratio. */
#define GOLDEN_STEP 0x9e3779b9u

/*
 * Returns the bytes from one to the next of @samples evenly spaced words among @words,
 * which must be 1 to 63 times as many. The step is the largest prime number of words
 * that fits, or one word. A loop needs only an addition for each sample.
 */
static __always_inline size_t sample_step(size_t words, size_t samples)
{
	u64 short_enough = ~0ULL >> (63 - words / samples);

	return (63 - leading_zeros(ONE_AND_ODD_PRIMES & short_enough)) * WORD_SIZE;
}

/*
 * Returns place number @i of a sample of any size, from 0 to below @range. Steps of the
 * golden ratio cover the whole range evenly, wherever the sample stops.
 */
static __always_inline size_t sample_place(size_t i, u32 range)
{
	u32 fraction = i * GOLDEN_STEP + GOLDEN_STEP / 2;

	return (u64)fraction * range >> 32;
}

/* Returns word number @i of such a sample. @size is at least a word. */
static __always_inline const u8 *sample_word_at(const u8 *data, size_t size, size_t i)
{
	return data + sample_place(i, size / WORD_SIZE) * WORD_SIZE;
}

#endif /* KCODEC_SAMPLE_H */
