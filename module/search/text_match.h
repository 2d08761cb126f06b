/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The text parsers of rans and tans find their matches with these steps. At each byte,
 * a quick test tells whether a match may start. If so, the parser rates a few candidates
 * without a branch: recent offsets, links of a hash chain, and one entry of the dictionary.
 */
#ifndef KCODEC_TEXT_MATCH_H
#define KCODEC_TEXT_MATCH_H

#include "coding/dictionary.h"
#include "search/hash_chain.h"
#include "search/match_length.h"

/* One comparison measures a whole entry. */
static_assert(ENTRY_SIZE == MEASURED_BYTES);

#define FURTHEST_LINK		0xffff

/*
 * A link holds the low 16 bits of a position, and is 0 if there is none. It may be
 * stale, so the offset is only a guess, but always from 1 to FURTHEST_LINK and to @at + 1.
 */
static __always_inline size_t offset_to(size_t link, size_t at)
{
	return lower((u16)(at - link - 1), lower(at, FURTHEST_LINK - 1)) + 1;
}

/* Tells whether a match at @offset has at least @bytes, which is at most 4. */
static __always_inline bool start_alike(const u8 *here, size_t offset, unsigned int bytes)
{
	return !((get_unaligned_le32(here) ^ get_unaligned_le32(here - offset)) << 8 * (4 - bytes));
}

/* An entry is found by this many of its first bytes. The trainer places the entries by it. */
#define ENTRY_KEY_SIZE		5

/* The one entry that may hold a string which starts with the bytes of @word. */
static __always_inline size_t entry_for(u64 word)
{
	return hash_word(word << 8 * (WORD_SIZE - ENTRY_KEY_SIZE), ENTRY_BITS);
}

/* More bits of the same hash, which tell most other strings from the entry's. It is never 0. */
static __always_inline u8 entry_tag_for(u64 word)
{
	return hash_word(word << 8 * (WORD_SIZE - ENTRY_KEY_SIZE), ENTRY_BITS + 8) | 1;
}

static __always_inline bool may_be_in_dictionary(const u8 *tags, const u8 *here)
{
	u64 word = load_word(here);

	return tags[entry_for(word)] == entry_tag_for(word);
}

/*
 * A candidate's score guesses the bits that it saves. It gets SCORE_PER_BYTE for each
 * byte, and the bonus of its source. A new offset loses a point for each of its bits,
 * and wins BONUS_ALIGNED back if it is whole words. These change only the size.
 */
#define SCORE_PER_BYTE		5
#define BONUS_LAST		18
#define BONUS_SECOND		17
#define BONUS_NEW		16
#define BONUS_ALIGNED		2

/* A rating packs score, length and offset into one integer, so that the maximum is the best. */
static __always_inline u64 rating_of(size_t length, size_t offset, size_t bonus)
{
	return (SCORE_PER_BYTE * length + bonus) << 24 | length << 16 | offset;
}

static __always_inline size_t rated_score(u64 rating)
{
	return rating >> 24;
}

static __always_inline size_t rated_length(u64 rating)
{
	return (u8)(rating >> 16);
}

static __always_inline size_t rated_offset(u64 rating)
{
	return (u16)rating;
}

/* Rates the first MEASURED_BYTES of the match at @offset, within the @left bytes of a text. */
static __always_inline u64 rate_offset(const u8 *here, size_t left, size_t offset, size_t bonus,
				       bool bmi2)
{
	return rating_of(equal_bytes_ahead(here, here - offset, left, bmi2), offset, bonus);
}

static __always_inline u64 rate_new_offset(const u8 *here, size_t left, size_t offset, bool bmi2)
{
	size_t bonus = BONUS_NEW - floor_log2(offset) + BONUS_ALIGNED * !(offset % WORD_SIZE);

	return rate_offset(here, left, offset, bonus, bmi2);
}

#endif /* KCODEC_TEXT_MATCH_H */
