/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns the bitmap of non-zero words into a list, so that no loop has to test for zero words. */
#ifndef KCODEC_CANHUFF_DELTA_BITMAP_H
#define KCODEC_CANHUFF_DELTA_BITMAP_H

#include "codecs/canhuff/delta.h"

#define EACH_LANE(x)		(0x0001000100010001ULL * (x))
#define LANES(a, b, c, d)	(WORD_SIZE * ((u64)(d) << 48 | (u64)(c) << 32 | (b) << 16 | (a)))

/* For each value of four bits, the positions of their words, in 16-bit lanes. */
#define NIBBLE_POSITIONS(w, x, y, z) {							\
	LANES(0, 0, 0, 0), LANES(w, 0, 0, 0), LANES(x, 0, 0, 0), LANES(w, x, 0, 0),	\
	LANES(y, 0, 0, 0), LANES(w, y, 0, 0), LANES(x, y, 0, 0), LANES(w, x, y, 0),	\
	LANES(z, 0, 0, 0), LANES(w, z, 0, 0), LANES(x, z, 0, 0), LANES(w, x, z, 0),	\
	LANES(y, z, 0, 0), LANES(w, y, z, 0), LANES(x, y, z, 0), LANES(w, x, y, z),	\
}

static const struct {
	u64 low[16], high[16];
	size_t count[16];
} nibbles __aligned(CACHE_LINE_BYTES) = {
	.low = NIBBLE_POSITIONS(0, 1, 2, 3),
	.high = NIBBLE_POSITIONS(4, 5, 6, 7),
	.count = { 0, 1, 1, 2, 1, 2, 2, 3, 1, 2, 2, 3, 2, 3, 3, 4 },
};

/*
 * Lists the position of each word that has a token, and returns how many there are.
 * The block has at least one word. Its first word never has a token, so the count is
 * at most DELTA_MAX_TOKENS whatever @bitmap holds.
 */
static inline size_t list_words(u8 *bitmap, struct delta_block block, u16 *positions)
{
	size_t words = delta_block_size(block) / WORD_SIZE, size = DIV_ROUND_UP(words, 8);
	u64 base = EACH_LANE(block.start);
	size_t count = 0;

	/* The bits of the first word, and of any words past the end, mean nothing. */
	bitmap[0] &= ~1;
	bitmap[size - 1] &= 0xff >> -words % 8;

	for (size_t i = 0; i < size; i++) {
		size_t byte = bitmap[i], low = byte % 16, high = byte / 16;

		store_word(positions + count, base + nibbles.low[low]);
		count += nibbles.count[low];
		store_word(positions + count, base + nibbles.high[high]);
		count += nibbles.count[high];
		base += EACH_LANE(8 * WORD_SIZE);
	}
	return count;
}

#endif /* KCODEC_CANHUFF_DELTA_BITMAP_H */
