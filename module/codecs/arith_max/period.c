// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each distance earns points when the new word is like the word that far back,
 * and loses an eighth of its score with each word. Fingerprints and scores stay
 * below 128, which leaves the top bit of each byte free for comparing eight at
 * a time.
 */
#include "arch/cpu.h"
#include "codecs/arith_max/period.h"

#define FINGERPRINT_BITS	7
#define DECAY_BITS	3
#define SHAPE_POINTS	3
#define WORD_POINTS	5
#define REGION_POINTS	5

/* A score stops growing once it loses as much as it can earn. */
static_assert((SHAPE_POINTS + WORD_POINTS + REGION_POINTS + 1) << DECAY_BITS <= 128);

static const u8 points[SIMILARITIES] = { SHAPE_POINTS, WORD_POINTS, REGION_POINTS };

static __always_inline u8 fingerprint_of(u64 value)
{
	return hash_word(value, FINGERPRINT_BITS);
}

/* Returns 1 in each byte of @prints that equals @print. */
static __always_inline u64 equal_fingerprints(const u8 *prints, u8 print)
{
	return equal_7bit_bytes(load_word(prints), EACH_BYTE(print));
}

/* Returns the top bit of each byte of @scores that is above @score. */
static __always_inline u64 scores_above(u64 scores, u8 score)
{
	return (scores + EACH_BYTE(0x7f - score)) & EACH_BYTE(0x80);
}

/* Gives points for the first @similarities. */
static __always_inline void score_distances(struct period_finder *finder, unsigned int start,
					    const u8 *prints, unsigned int similarities)
{
	unroll_by(8)
	for (size_t at = 0; at < MAX_PERIOD; at += WORD_SIZE) {
		u64 scores = load_word(finder->scores + at);

		scores -= scores >> DECAY_BITS & EACH_BYTE(0xff >> DECAY_BITS);
		unroll_by(3)
		for (unsigned int i = 0; i < similarities; i++)
			scores += equal_fingerprints(&finder->prints[i][start + at], prints[i]) *
				  points[i];
		store_word(finder->scores + at, scores);
	}
}

/* Returns the shortest distance with the best score, or @period if that is as good. */
static __always_inline unsigned int best_distance(const u8 *scores, unsigned int period)
{
	u8 best = scores[MAX_PERIOD - period];

	unroll_by(8)
	for (int at = MAX_PERIOD - WORD_SIZE; at >= 0; at -= WORD_SIZE) {
		u64 eight = load_word(scores + at);

		while (unlikely(scores_above(eight, best))) {
			unsigned int from_top = leading_zeros(scores_above(eight, best)) / 8;

			period = MAX_PERIOD - (at + WORD_SIZE - 1 - from_top);
			best = scores[MAX_PERIOD - period];
		}
	}
	return period;
}

unsigned int kcodec_arith_max_next_period(struct period_finder *finder, unsigned int index,
					  u64 word, unsigned int period)
{
	unsigned int start = index % MAX_PERIOD;
	const u8 prints[] = {
		[SAME_SHAPE] = fingerprint_of(nonzero_mask(word)),
		[SAME_WORD] = fingerprint_of(word),
		[SAME_REGION] = fingerprint_of(word >> NEAR_WORD_BITS),
	};

	/* Zeros are alike at any distance, so they earn fewer points. */
	if (word >> NEAR_WORD_BITS)
		score_distances(finder, start, prints, SIMILARITIES);
	else if (word)
		score_distances(finder, start, prints, SAME_REGION);
	else
		score_distances(finder, start, prints, SAME_WORD);

	unroll_by(3)
	for (unsigned int i = 0; i < SIMILARITIES; i++) {
		finder->prints[i][start] = prints[i];
		finder->prints[i][start + MAX_PERIOD] = prints[i];
	}
	return best_distance(finder->scores, period);
}
