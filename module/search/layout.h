/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An encoder guesses how its input is laid out. The stream carries the answers,
 * so a better guess changes no format.
 */
#ifndef KCODEC_LAYOUT_H
#define KCODEC_LAYOUT_H

#include "coding/history.h"

/* A guess looks at this many words at most. A longer input asks again for each section. */
#define LAYOUT_WORDS		512
/* The scratch holds a count for each stride, as much padding, and a byte for each word. */
#define STRIDE_SCRATCH_SIZE	(2 * MAX_STRIDE + LAYOUT_WORDS)

/* Returns the likeliest size of a record, from 1 to MAX_STRIDE words. */
unsigned int kcodec_find_stride(const u8 *data, unsigned int words, u8 *scratch);

/* Tells whether the data is better coded byte by byte than as aligned words. */
bool kcodec_is_byte_stream(const u8 *data, unsigned int words);

/* Tells whether @word is part of a string, or the padded end or start of one. */
static __always_inline bool looks_like_text(u64 word, bool after_text)
{
	/* Adding 0x60 carries into the top bit from a space upwards. */
	u64 top_bits = ((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x60)) & ~word;
	unsigned int printable = sum_of_bytes(top_bits >> 7 & EACH_BYTE(1));
	unsigned int used = sum_of_bytes(nonzero_bytes(word));

	if (printable >= WORD_SIZE - 1)
		return true;
	/* A pointer may be printable by chance, but its top two bytes are zero. */
	return printable == used && (after_text ? (u8)word : used > 3 && word >> 48);
}

#endif /* KCODEC_LAYOUT_H */
