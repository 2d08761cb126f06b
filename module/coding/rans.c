// SPDX-License-Identifier: GPL-2.0-only
/* Making rANS tables from counts. */
#include "coding/rans.h"

#define RECIPROCAL(f)		((BIT_ULL(RANS_RECIPROCAL_BITS) + (f) - 1) / (f))
#define RECIPROCALS_4(f)	RECIPROCAL(f), RECIPROCAL((f) + 1), \
				RECIPROCAL((f) + 2), RECIPROCAL((f) + 3)
#define RECIPROCALS_16(f)	RECIPROCALS_4(f), RECIPROCALS_4((f) + 4), \
				RECIPROCALS_4((f) + 8), RECIPROCALS_4((f) + 12)
#define RECIPROCALS_64(f)	RECIPROCALS_16(f), RECIPROCALS_16((f) + 16), \
				RECIPROCALS_16((f) + 32), RECIPROCALS_16((f) + 48)
#define RECIPROCALS_256(f)	RECIPROCALS_64(f), RECIPROCALS_64((f) + 64), \
				RECIPROCALS_64((f) + 128), RECIPROCALS_64((f) + 192)

static_assert(RANS_SLOTS == 2 * 256);
const u64 kcodec_rans_reciprocals[RANS_SLOTS + 1] = { 0, RECIPROCALS_256(1), RECIPROCALS_256(257) };

/* A symbol that would fill less than this part of a slot is cheaper behind the escape. */
#define RARE_SHARE_DIVISOR	3

/* A scale is slots for each count, in units of 2^-SCALE_BITS. */
#define SCALE_BITS		21
#define SCALE_SEARCH_STEPS	7

/* The largest scale that is tried gives all counts together 1.5 times the slots. */
static_assert((3ULL * RANS_SLOTS / 2 + 1) << SCALE_BITS <= ~0U && RANS_MAX_TOTAL < BIT(SCALE_BITS));

static u32 slots_at(u32 count, u32 scale)
{
	return max_t(u32, (count * scale + BIT(SCALE_BITS - 1)) >> SCALE_BITS, 1);
}

/* The symbols that get slots of their own, and the counts of the others together. */
struct common_symbols {
	size_t count;
	u32 escaped;
	u8 symbols[RANS_SYMBOLS];
};

static u32 all_slots_at(const u32 *counts, const struct common_symbols *common, u32 scale)
{
	u32 slots = common->escaped ? slots_at(common->escaped, scale) : 0;

	for (size_t i = 0; i < common->count; i++)
		slots += slots_at(counts[common->symbols[i]], scale);
	return slots;
}

/* Some symbol has a 256th of the counts or more, so the list is never empty. */
static void find_common_symbols(const u32 *counts, u32 total, struct common_symbols *common)
{
	u32 rare = total / (RARE_SHARE_DIVISOR * RANS_SLOTS);
	size_t count = 0;

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		common->symbols[count] = s;
		count += counts[s] > rare;
	}
	common->count = count;
	common->escaped = total;
	while (count--)
		common->escaped -= counts[common->symbols[count]];
}

/*
 * This is Webster's method of apportionment: it searches for the scale at which
 * the rounded shares just fit. At the lowest scale the shares add up to at most
 * 255, and rounding adds at most 1 to each of 257.
 */
void kcodec_rans_normalize(const u32 *counts, u16 *frequencies)
{
	struct common_symbols common;
	u32 total = 0, scale, step, spare;
	size_t commonest;

	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		total += counts[s];
	find_common_symbols(counts, total, &common);

	scale = ((RANS_SLOTS - RANS_SYMBOLS - 1) << SCALE_BITS) / total;
	step = (RANS_SLOTS << SCALE_BITS) / total;
	for (int i = 0; i < SCALE_SEARCH_STEPS; i++) {
		step /= 2;
		if (all_slots_at(counts, &common, scale + step) <= RANS_SLOTS)
			scale += step;
	}

	/* The slots that are left go to those symbols that the next scale would give more. */
	spare = RANS_SLOTS - all_slots_at(counts, &common, scale);
	memset(frequencies, 0, RANS_SYMBOLS * sizeof(*frequencies));
	commonest = common.symbols[0];
	for (size_t i = 0; i < common.count; i++) {
		size_t s = common.symbols[i];
		u32 slots = slots_at(counts[s], scale);
		u32 more = min_t(u32, slots_at(counts[s], scale + step) - slots, spare);

		frequencies[s] = slots + more;
		spare -= more;
		commonest = counts[s] > counts[commonest] ? s : commonest;
	}
	frequencies[commonest] += spare;
}

bool kcodec_rans_build(struct rans_table *table, const u16 *frequencies)
{
	size_t start = 0;

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		size_t end = start + frequencies[s];

		if (end > RANS_SLOTS)
			return false;
		table->starts[s] = start;
		while (start < end)
			table->symbols[start++] = s;
	}
	table->starts[RANS_SYMBOLS] = start;
	memset(table->symbols + start, RANS_SYMBOLS - 1, RANS_SLOTS - start);
	return true;
}
