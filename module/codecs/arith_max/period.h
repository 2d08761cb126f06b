/* SPDX-License-Identifier: GPL-2.0-only */
/* The size of a record changes within a page, so it is estimated anew after each word. */
#ifndef KCODEC_ARITH_MAX_PERIOD_H
#define KCODEC_ARITH_MAX_PERIOD_H

#include "coding/history.h"

#define MAX_PERIOD	MAX_STRIDE
/* Words lie in one region if they differ only in this many low bits. */
#define NEAR_WORD_BITS	16

enum similarity {
	SAME_SHAPE,
	SAME_WORD,
	SAME_REGION,
	SIMILARITIES
};

/**
 * struct period_finder - starts as all zeros
 * @prints: 7-bit hashes of the last MAX_PERIOD words. Each is in the ring twice,
 *	so that they can be read in one piece from any start.
 * @scores: a byte for each distance, the longest first
 */
struct period_finder {
	u8 prints[SIMILARITIES][2 * MAX_PERIOD];
	u8 scores[MAX_PERIOD];
};

/* Takes in word @index. Returns @period, or a distance at which words are more alike. */
unsigned int kcodec_arith_max_next_period(struct period_finder *finder, unsigned int index,
					  u64 word, unsigned int period);

#endif /* KCODEC_ARITH_MAX_PERIOD_H */
