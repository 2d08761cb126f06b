/* SPDX-License-Identifier: GPL-2.0-only */
/* These tell from eight bytes alone whether they may be text. */
#ifndef KCODEC_TEXT_WORD_H
#define KCODEC_TEXT_WORD_H

#include "coding/word.h"

/* Returns 0 if all bytes are ASCII, and from a tab upwards. */
static __always_inline u64 flag_not_plain(u64 word)
{
	return (word | (word - EACH_BYTE('\t'))) & EACH_BYTE(0x80);
}

static __always_inline bool is_plain_text(u64 word)
{
	return !flag_not_plain(word);
}

/* Tells whether the bytes may be a piece of UTF-8, without any below a tab. */
static __always_inline bool is_utf8(u64 word)
{
	/* A byte 10xxxxxx follows each 11xxxxxx, and never follows ASCII. */
	u64 leads = word & word << 1, follows = word & ~(word << 1);
	u64 controls = ~((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x80 - '\t')) & ~word;

	return !((controls | (leads << 8 & ~follows) | (~word << 8 & follows)) & EACH_BYTE(0x80));
}

#endif /* KCODEC_TEXT_WORD_H */
