/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An encoder judges its input by a sample. Memory is full of records, and a sample
 * whose spacing fitted their size would see the same field in each. The spacings
 * here avoid that.
 */
#ifndef KCODEC_SAMPLE_H
#define KCODEC_SAMPLE_H

#include "coding/word.h"

/* Bit n is set for n = 1, and for each odd prime below 64. */
#define ONE_AND_ODD_PRIMES 0x28208a20a08a28aaULL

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

/* This is sample_step() for any number of words, and settles for an odd step. */
static __always_inline size_t odd_sample_step(size_t words, size_t samples)
{
	return ((words / samples - 1) | 1) * WORD_SIZE;
}

/* These are 2^32 over the golden ratio, and that rounded to eight bits. */
#define GOLDEN_STEP		0x9e3779b9u
#define SHORT_GOLDEN_STEP	0x9e000000u

/*
 * Returns a place from 0 to below @range, for step @i of a walk. Steps of the golden ratio
 * cover the range evenly, wherever the walk stops.
 */
static __always_inline size_t golden_place(size_t i, u32 range)
{
	return (u64)(u32)(i * GOLDEN_STEP) * range >> 32;
}

/* This walk is for a few dozen steps. It starts half a step in, away from the first place. */
static __always_inline size_t sample_place(size_t i, u32 range)
{
	return (u64)(u32)(i * SHORT_GOLDEN_STEP + SHORT_GOLDEN_STEP / 2) * range >> 32;
}

/*
 * Cuts the data into @count equal shares, and returns one aligned word of share @i, at
 * such a place within it. @size is at least a word.
 */
static __always_inline const u8 *sample_word_at(const u8 *data, size_t size, size_t i, size_t count)
{
	size_t sixteenths = 16 * i + sample_place(i, 16);

	return data + size / WORD_SIZE * sixteenths / (16 * count) * WORD_SIZE;
}

/* Each byte of @counts counts something. Adds up the two at this @place in a 32-bit number. */
static __always_inline size_t sum_at_place(u64 counts, size_t place)
{
	return (u8)((counts + (counts >> 32)) >> 8 * place);
}

#endif /* KCODEC_SAMPLE_H */
