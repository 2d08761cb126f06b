/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A set holds the cumulative counts of 16 symbols, four to a 64-bit quad. Every
 * step treats the four lanes alike, so the CPU's byte order does not matter.
 */
#ifndef KCODEC_ARITH_COUNTS_H
#define KCODEC_ARITH_COUNTS_H

#include "arch/cpu.h"

#define SYMBOLS		16
#define QUADS		4
#define EACH_LANE(x)	(0x0001000100010001ULL * (x))
#define LANE_TOP_BIT	15

/*
 * Counts that learn rise by COUNT_STEP and are halved on reaching COUNT_LIMIT,
 * so they remember some 16 to 32 symbols. Fixed ones stay below FIXED_LIMIT.
 */
#define COUNT_STEP	256
#define COUNT_LIMIT	8192
#define FIXED_LIMIT	16384

/* A symbol's counts are the sum of three sets, and find_symbol() needs the top bit. */
static_assert(FIXED_LIMIT + 2 * COUNT_LIMIT <= BIT(LANE_TOP_BIT));

/* @up_to[s] is the count of symbols 0 to s. */
union counts {
	u16 up_to[SYMBOLS];
	u64 quads[QUADS];
};

#define STEP_FOR(symbol) { .up_to = { [(symbol) ... SYMBOLS - 1] = COUNT_STEP } }

static const union counts count_steps[SYMBOLS] __aligned(sizeof(union counts)) = {
	STEP_FOR(0), STEP_FOR(1), STEP_FOR(2), STEP_FOR(3),
	STEP_FOR(4), STEP_FOR(5), STEP_FOR(6), STEP_FOR(7),
	STEP_FOR(8), STEP_FOR(9), STEP_FOR(10), STEP_FOR(11),
	STEP_FOR(12), STEP_FOR(13), STEP_FOR(14), STEP_FOR(15),
};

/*
 * These two functions hide @counts, so that GCC forgets the values that it has
 * read through the pointer. It would otherwise spill those values to the stack
 * and load them from there.
 */
static __always_inline void halve_counts(union counts *counts)
{
	OPTIMIZER_HIDE_VAR(counts);
	unroll_by(QUADS)
	for (unsigned int i = 0; i < QUADS; i++)
		counts->quads[i] = counts->quads[i] >> 1 & ~EACH_LANE(BIT(LANE_TOP_BIT));
}

static __always_inline void count_symbol(union counts *counts, size_t symbol)
{
	OPTIMIZER_HIDE_VAR(counts);
	unroll_by(QUADS)
	for (unsigned int i = 0; i < QUADS; i++)
		counts->quads[i] += count_steps[symbol].quads[i];
	if (unlikely(counts->quads[QUADS - 1] & EACH_LANE(COUNT_LIMIT)))
		halve_counts(counts);
}

/*
 * The symbol that owns @target is 16 less the number of lanes above @target. If
 * none owns it, the result is still some symbol.
 */
static __always_inline size_t find_symbol(const u64 *quads, u64 target)
{
	u64 ones = EACH_LANE(1), headroom, above = 0;

	/* Hide @ones, or GCC turns each multiplication into a slower series of shifts. */
	OPTIMIZER_HIDE_VAR(ones);
	headroom = (BIT(LANE_TOP_BIT) - 1 - target) * ones;
	unroll_by(QUADS)
	for (unsigned int i = 0; i < QUADS; i++)
		above += (quads[i] + headroom) >> LANE_TOP_BIT & ones;
	return (SYMBOLS - (above * ones >> 48)) % SYMBOLS;
}

#endif /* KCODEC_ARITH_COUNTS_H */
