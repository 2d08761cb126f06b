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

static __always_inline bool is_letter(u8 byte)
{
	return (u8)((byte | CASE_BIT) - 'a') < 26;
}

/* The count of letters in a row, up to LONGEST_STEM, after one more byte. */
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

/* What came before a name says little about it. Outside names, three bytes serve. */
static __always_inline unsigned int stem_entry(u64 history, unsigned int letters)
{
	return hash_word(last_characters(history, letters + 3 * !letters), STEM_LEXICON_BITS);
}

#endif /* KCODEC_ARITH_MAX_LEXICON_H */
