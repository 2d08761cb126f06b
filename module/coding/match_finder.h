/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * These are the steps from which an LZ77 parser for memory pages is built. A page
 * has some 200 short matches, so mispredicted branches would set the pace. The
 * steps therefore measure and compare candidates without a branch.
 *
 * The data lies in a window, with MATCH_PREFIX zeros before it and MATCH_SLACK
 * spare bytes behind it. A candidate's offset is held as a negative "shift",
 * because an address can include a sum but not a difference.
 */
#ifndef KCODEC_MATCH_FINDER_H
#define KCODEC_MATCH_FINDER_H

#include "coding/cpu.h"
#include "coding/select.h"
#include "coding/word.h"

/* Matches may reach into the zeros before the data. */
#define MATCH_PREFIX		32
/* The spare bytes let loops move whole words. Each such loop asserts how many it needs. */
#define MATCH_SLACK		64

/* Words or bytes are linked for a span of at most this many bytes at a time. */
#define MATCH_LINK_SPAN		16384

#define WORD_HASH_BITS		11
#define BYTE_HASH_BITS		12

/* These multipliers hash the first three or four bytes at a position. */
#define HASH_FOUR_BYTES		0x9e3779b1u	/* a prime near 2^32 over the golden ratio */
#define HASH_THREE_BYTES	(HASH_FOUR_BYTES << 8)

/* measure() looks this many bits ahead. A match that fills them all needs extend(). */
#define MEASURED_AHEAD		128

/* These tables hold the last position of each hash, modulo 2^16. */
struct match_finder {
	u16 by_word[BIT(WORD_HASH_BITS)];
	u16 by_bytes[BIT(BYTE_HASH_BITS)];
};

/* For each aligned word of a span, this is the shift to the last word with the same hash. */
struct word_links {
	s16 shifts[MATCH_LINK_SPAN / WORD_SIZE + 1];
};

/* For each byte of a span, this is the last position with the same hash, modulo 2^16. */
struct hash_chain {
	u16 earlier[MATCH_LINK_SPAN];
};

/* Copies @src into @window, unless it is there already, and empties the tables. */
void kcodec_match_finder_init(struct match_finder *finder, u8 *window, const u8 *src, size_t size);

/* Each of these links the span of @size bytes from position @start of @data. */
void kcodec_link_words(struct match_finder *finder, const u8 *data, size_t start, size_t size,
		       struct word_links *links);
void kcodec_link_bytes(struct match_finder *finder, const u8 *data, size_t start, size_t size,
		       struct hash_chain *chain);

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
	u32 hash = get_unaligned_le32(bytes) * multiplier;

	return &finder->by_bytes[hash >> (32 - BYTE_HASH_BITS)];
}

/* Counts the bits, of the 128 at @here, that come before the first difference. */
static __always_inline u64 equal_bits_ahead(const u8 *here, long shift, bool bmi2)
{
	u64 low = load_word(here) ^ load_word(here + shift);
	u64 high = load_word(here + WORD_SIZE) ^ load_word(here + WORD_SIZE + shift);
	u64 first;

	if (bmi2)
		return bmi2_trailing_zeros_128(low, high);
	first = select_equal(low, 0, high, low);
	return 64 * !low + trailing_zeros(first | BIT_ULL(63)) + !first;
}

/* Counts the leading zeros of a number below 2^32, in 32 bits. The number may be 0. */
static __always_inline u64 leading_zeros_32(u64 number, bool bmi2)
{
#ifdef __x86_64__
	if (bmi2) {
		asm("lzcnt %k0, %k0" : "+r" (number) : : "cc");
		return number;
	}
#endif
	return leading_zeros(number << 32 | BIT_ULL(31));
}

/* Counts the bytes just before @here that match, up to 7. */
static __always_inline size_t equal_bytes_behind(const u8 *here, long shift)
{
	u64 differences = load_word(here - WORD_SIZE) ^ load_word(here - WORD_SIZE + shift);

	return (u64)leading_zeros(differences | 1) / 8;
}

/*
 * A candidate's score is @bonus and the bits that match, up to 128 from @here on
 * and up to 32 before it. The equal top bits of a byte that differs count too,
 * since they make its difference small. The pair is the bits ahead and the shift.
 */
static __always_inline struct scored_pair measure(const u8 *here, long shift, u64 bonus, bool bmi2)
{
	u32 differences = get_unaligned_le32(here - 4) ^ get_unaligned_le32(here - 4 + shift);
	u64 ahead = equal_bits_ahead(here, shift, bmi2);
	u64 known = leading_zeros_32(differences, bmi2) + bonus;

	/* Keep GCC from reordering the sum, so that @ahead, which comes last, is added last. */
	if (!__builtin_constant_p(bonus))
		OPTIMIZER_HIDE_VAR(known);
	return (struct scored_pair){ ahead + known, ahead, shift };
}

/* An offset that has to be sent loses a point for each bit of its magnitude. */
static __always_inline struct scored_pair measure_new(const u8 *here, long shift, u64 bonus,
						      bool bmi2)
{
	return measure(here, shift, bonus - 31 + leading_zeros_32(-shift, bmi2), bmi2);
}

/* Returns the position at which a match ends that has come to @at, or any at or past @end. */
static __always_inline size_t extend(const u8 *data, size_t at, long shift, size_t end, bool bmi2)
{
	u64 bits;

	do {
		u64 first = equal_bits_ahead(data + at, shift, bmi2);
		u64 second = equal_bits_ahead(data + at + MEASURED_AHEAD / 8, shift, bmi2);

		bits = select_equal(first, MEASURED_AHEAD, first + second, first);
		at += bits / 8;
	} while (bits == 2 * MEASURED_AHEAD && at < end);
	return at;
}

/*
 * measure() reads 2 words from a position before the end of the data. From the
 * end of those, or from any position before the end, extend() reads 4 more:
 *	last byte read < end of the data + 6 * WORD_SIZE <= end of the window
 */
static_assert(MATCH_SLACK >= 3 * MEASURED_AHEAD / 8);

#endif /* KCODEC_MATCH_FINDER_H */
