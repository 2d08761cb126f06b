/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A page holds too little text to learn spelling from, so two trained tables
 * tell what tends to come next. In @history, the last byte is the lowest.
 */
#ifndef KCODEC_ARITH_MAX_LEXICON_H
#define KCODEC_ARITH_MAX_LEXICON_H

#include "codecs/arith_max/tables.h"

#define CASE_BIT	0x20
#define LONGEST_STEM	4

/* An entry holds the likeliest two characters, and in how many quarters the first is right. */
static inline u16 pack_lexicon_entry(u8 first, u8 second, unsigned int quarters)
{
	return (quarters << LEXICON_CHAR_BITS | second) << LEXICON_CHAR_BITS | first;
}

/* Fields 0, 1 and 2 are the arguments of pack_lexicon_entry(). */
static __always_inline unsigned int lexicon_field(u16 entry, unsigned int field)
{
	return (entry >> field * LEXICON_CHAR_BITS) % BIT(LEXICON_CHAR_BITS);
}

static __always_inline bool is_letter(u8 byte)
{
	return (u8)((byte | CASE_BIT) - 'a') < 26;
}

/* Returns the number of letters in a row after one more byte, up to LONGEST_STEM. */
static __always_inline unsigned int count_letter(unsigned int letters, u8 byte)
{
	return (letters + (letters < LONGEST_STEM)) & -(unsigned int)is_letter(byte);
}

/* Only the last byte keeps its case, which says enough about the next. */
static __always_inline u64 last_characters(u64 history, unsigned int count)
{
	return (history | EACH_BYTE(CASE_BIT) << BYTE_BITS) & (BIT_ULL(BYTE_BITS * count) - 1);
}

static __always_inline unsigned int pair_entry(u64 history)
{
	return hash_word(last_characters(history, 2), PAIR_LEXICON_BITS);
}

/* Within a name only its letters count. Outside names, the last three bytes do. */
static __always_inline unsigned int stem_entry(u64 history, unsigned int letters)
{
	return hash_word(last_characters(history, letters + 3 * !letters), STEM_LEXICON_BITS);
}

#endif /* KCODEC_ARITH_MAX_LEXICON_H */
