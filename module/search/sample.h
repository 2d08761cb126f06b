/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCODEC_SAMPLE_H
#define KCODEC_SAMPLE_H

#include "coding/word.h"

/* Bit n is set for n = 1, and for each odd prime below 64. */
#define ONE_AND_ODD_PRIMES 0x28208a20a08a28aaULL

/*
 * The distance in bytes between @samples words that are spread over @words, of which
 * there are 1 to 63 times as many. It is a prime number of words where it can be, so
 * that the sample sees every field of a record. It is at most @words / @samples words.
 */
static __always_inline size_t sample_step(size_t words, size_t samples)
{
	u64 short_enough = ~0ULL >> (63 - words / samples);

	return (63 - leading_zeros(ONE_AND_ODD_PRIMES & short_enough)) * WORD_SIZE;
}

#endif /* KCODEC_SAMPLE_H */
