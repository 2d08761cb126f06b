/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The logistic function, which turns a logit into a probability. It belongs to the
 * format and is not trained, but its table is stored with the trained ones.
 */
#ifndef KCODEC_ARITH_MAX_SQUASH_H
#define KCODEC_ARITH_MAX_SQUASH_H

#include "codecs/arith_max/tables.h"

/* This is e^(-1/128), or half a step of the table, as a fraction of 2^32. */
#define SQUASH_HALF_STEP 4261543595ULL

static_assert(SQUASH_LOGIT_BITS == 6);

/* Each entry is 1 / (1 + e^-x) at the middle of its step, and is never 0 or certain. */
static inline void make_squash_table(u16 table[SQUASH_STEPS])
{
	const u64 one = BIT_ULL(32);
	u64 odds = SQUASH_HALF_STEP;

	for (unsigned int i = 0; i < SQUASH_STEPS / 2; i++) {
		u64 rare = div64_u64((odds << PROBABILITY_BITS) + (one + odds) / 2, one + odds);

		rare = max_t(u64, rare, 1);
		table[SQUASH_STEPS / 2 - 1 - i] = rare;
		table[SQUASH_STEPS / 2 + i] = BIT(PROBABILITY_BITS) - rare;
		odds = (odds * SQUASH_HALF_STEP >> 32) * SQUASH_HALF_STEP >> 32;
	}
}

#endif /* KCODEC_ARITH_MAX_SQUASH_H */
