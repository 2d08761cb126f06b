/* SPDX-License-Identifier: GPL-2.0-only */
/* Estimates of the bits that symbols would take in a code that is made for them. */
#ifndef KCODEC_ENTROPY_H
#define KCODEC_ENTROPY_H

#include "arch/cpu.h"
#include "coding/word.h"

#define LOG2_UNIT		256

/* Returns LOG2_UNIT * log2(@x), within 4. It is 0 for 0. */
static inline u32 fine_log2(u32 x)
{
	u32 whole = floor_log2(x), fraction = x << (31 - whole) >> 23 & 0xff;

	/* A parabola makes up for how far the curve lies above the straight line. */
	return LOG2_UNIT * whole + fraction + ((fraction * (256 - fraction) * 89 + 32768) >> 16);
}

/*
 * A tally counts a sample of bytes. The entropy of n bytes is n * log2(n), less
 * c * log2(c) for the count c of each value. A table tells how much the second term
 * grows with each byte, so no pass over the counts is needed afterwards.
 */
#define TALLY_MAX_SIZE		256
#define TALLY_UNIT		16
/* A value's first byte adds nothing to that term. It adds this instead, to count the values. */
#define TALLY_NEW_VALUE		BIT(16)

static_assert(TALLY_UNIT * TALLY_MAX_SIZE * 8 < TALLY_NEW_VALUE);

extern const u32 kcodec_entropy_steps[TALLY_MAX_SIZE];

struct tally {
	u8 *counts;
	u32 size, steps;
};

static __always_inline struct tally start_tally(u8 counts[256])
{
	return (struct tally){ .counts = memset(counts, 0, 256) };
}

/* A tally takes TALLY_MAX_SIZE bytes in all. A count can then wrap only after its last use. */
static __always_inline void tally_bytes(struct tally *tally, const u8 *bytes, size_t count)
{
	unroll_by(16)
	for (size_t i = 0; i < count; i++)
		tally->steps += kcodec_entropy_steps[tally->counts[bytes[i]]++];
	tally->size += count;
}

static __always_inline u32 tally_values(const struct tally *tally)
{
	return tally->steps / TALLY_NEW_VALUE;
}

/*
 * Returns the entropy of the whole sample, in bits. The data that it came from takes more,
 * by about a bit for each of tally_values(), because a sample fits its own code best.
 */
static __always_inline u32 tally_bits(const struct tally *tally)
{
	u32 all = tally->size * fine_log2(tally->size) / LOG2_UNIT;

	return all - min_t(u32, all, tally->steps % TALLY_NEW_VALUE / TALLY_UNIT);
}

#endif /* KCODEC_ENTROPY_H */
