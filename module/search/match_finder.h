/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * These are the steps from which an LZ77 parser for memory pages is built. A page
 * has some 200 short matches, so mispredicted branches would set the pace. The
 * steps therefore measure and compare candidates without a branch.
 *
 * The data lies in a window, as coding/window.h describes. A candidate's offset is held
 * as a negative "shift", because an address can include a sum but not a difference.
 */
#ifndef KCODEC_MATCH_FINDER_H
#define KCODEC_MATCH_FINDER_H

#include "coding/window.h"
#include "search/hash_chain.h"
#include "search/match_length.h"

/* Words or bytes are linked for a span of at most this many bytes at a time. */
#define MATCH_LINK_SPAN		16384

#define WORD_HASH_BITS		11
#define BYTE_HASH_BITS		12

/* These tables hold the last position of each hash, modulo 2^16. */
struct match_finder {
	u16 by_word[BIT(WORD_HASH_BITS)];
	u16 by_bytes[BIT(BYTE_HASH_BITS)];
};

/* For each aligned word of a span, this is the shift to the last word with the same hash. */
struct word_links {
	s16 shifts[MATCH_LINK_SPAN / WORD_SIZE + 1];
};

/* Copies @src into @window, unless it is there already, and puts zeros around it. */
void kcodec_fill_window(u8 *window, const u8 *src, size_t size);

/* Links the words in the span of @size bytes from position @start of @data. */
void kcodec_link_words(struct match_finder *finder, const u8 *data, size_t start, size_t size,
		       struct word_links *links);

/*
 * Returns the shift from @at to an @earlier position from the tables. The offset
 * is at most @at, and below 2^16. @may_wrap must be set if @at can be 2^16 or more.
 * A hash may then come back after a multiple of 2^16 bytes, which gives the offset
 * WORD_SIZE instead of 0.
 */
static __always_inline long shift_to(size_t earlier, size_t at, bool may_wrap)
{
	size_t offset = (u16)(at - earlier);

	return may_wrap ? -select_equal(offset, 0, WORD_SIZE, offset) : earlier - at;
}

static __always_inline u16 *slot_of_bytes(struct match_finder *finder, const u8 *bytes,
					  u32 multiplier)
{
	return &finder->by_bytes[hash_bytes(bytes, multiplier, BYTE_HASH_BITS)];
}

/* Counts the leading zeros of a number below 2^32, in 32 bits. The number may be 0. */
static __always_inline u64 leading_zeros_32(u64 number, bool bmi2)
{
	return bmi2 ? bmi2_leading_zeros_32(number) : leading_zeros(number << 32 | BIT_ULL(31));
}

/*
 * Scores the candidate at @base[@index], which is @here[@shift]. The score is @bonus
 * plus the bits that match, up to 128 from @here on and up to 32 before it. The equal
 * top bits of a byte that differs count too, since they make its difference small.
 * With the score go the bits that match ahead, as @first, and the shift, as @second.
 */
static __always_inline struct scored_pair measure_at(const u8 *here, const u8 *base, long index,
						     long shift, u64 bonus, bool bmi2)
{
	u32 mismatch = get_unaligned_le32(here - 4) ^ get_unaligned_le32(base - 4 + index);
	u64 ahead = equal_bits_ahead(here, base, index, bmi2);
	u64 rest = leading_zeros_32(mismatch, bmi2) + bonus;

	/* Keep GCC from reordering the sum, so that @ahead, which comes last, is added last. */
	if (!__builtin_constant_p(bonus))
		OPTIMIZER_HIDE_VAR(rest);
	return (struct scored_pair){ ahead + rest, ahead, shift };
}

static __always_inline struct scored_pair measure(const u8 *here, long shift, u64 bonus, bool bmi2)
{
	return measure_at(here, here, shift, shift, bonus, bmi2);
}

/* An offset that has to be sent costs a point for each bit below its highest. */
static __always_inline u64 offset_cost(long shift, bool bmi2)
{
	return 31 - leading_zeros_32(-shift, bmi2);
}

/*
 * measure() reads 2 words from a position before the end of the data. From the
 * end of those, or from any position before the end, extend() reads 4 more:
 *	last byte read < end of the data + 6 * WORD_SIZE <= end of the window
 */
static_assert(MATCH_SLACK >= 3 * MEASURED_AHEAD / 8);

#endif /* KCODEC_MATCH_FINDER_H */
