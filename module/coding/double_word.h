/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCODEC_DOUBLE_WORD_H
#define KCODEC_DOUBLE_WORD_H

#include "arch/cpu.h"
#include "arch/select.h"
#include "coding/word.h"

/* Counts the zeros below the lowest 1 of two words, without a branch. Returns 128 for no 1. */
static __always_inline u64 trailing_zeros_128(u64 low, u64 high, bool bmi2)
{
	u64 first;

	if (bmi2)
		return bmi2_trailing_zeros_128(low, high);
	first = select_equal(low, 0, high, low);
	return 64 * !low + trailing_zeros(first | BIT_ULL(63)) + !first;
}

#endif /* KCODEC_DOUBLE_WORD_H */
