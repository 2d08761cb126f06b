// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each distance earns points when the new word is like the word that far back,
 * and forgets an eighth of them with each word. Prints and scores stay below
 * 128, which leaves the top bit of each byte for comparing eight at a time.
 */
#include "codecs/arith_max/period.h"
#include "coding/cpu.h"

#define PRINT_BITS	7
#define FADE_BITS	3
#define SHAPE_POINTS	3
#define WORD_POINTS	5
#define REGION_POINTS	5

/* A score stops growing once it loses as much as it can earn. */
static_assert((SHAPE_POINTS + WORD_POINTS + REGION_POINTS + 1) << FADE_BITS <= 128);

static const u8 points[LIKENESSES] = { SHAPE_POINTS, WORD_POINTS, REGION_POINTS };

static __always_inline u8 print_of(u64 value)
{
	return hash_word(value, PRINT_BITS);
}

/* 1 in each byte of @prints that is @print. */
static __always_inline u64 equal_prints(const u8 *prints, u8 print)
{
	return equal_7bit_bytes(load_word(prints), EACH_BYTE(print));
}

/* The top bit of each byte of @scores that is above @score. */
static __always_inline u64 scores_above(u64 scores, u8 score)
{
	return (scores + EACH_BYTE(0x7f - score)) & EACH_BYTE(0x80);
}

/* Gives points for the first @likenesses. */
static __always_inline void score_distances(struct period_finder *finder, unsigned int start,
					    const u8 *prints, unsigned int likenesses)
{
	unroll_by(8)
	for (size_t at = 0; at < MAX_PERIOD; at += WORD_SIZE) {
		u64 scores = load_word(finder->scores + at);

		scores -= scores >> FADE_BITS & EACH_BYTE(0xff >> FADE_BITS);
		unroll_by(3)
		for (unsigned int i = 0; i < likenesses; i++)
			scores += equal_prints(&finder->prints[i][start + at], prints[i]) *
				  points[i];
		store_word(finder->scores + at, scores);
	}
}

/* The shortest distance with the best score, unless @period is as good. */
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
		[SAME_SHAPE] = print_of(nonzero_mask(word)),
		[SAME_WORD] = print_of(word),
		[SAME_REGION] = print_of(word >> REGION_SHIFT),
	};

	/* Zeros are alike at any distance, and would drown the rest. */
	if (word >> REGION_SHIFT)
		score_distances(finder, start, prints, LIKENESSES);
	else if (word)
		score_distances(finder, start, prints, SAME_REGION);
	else
		score_distances(finder, start, prints, SAME_WORD);

	unroll_by(3)
	for (unsigned int i = 0; i < LIKENESSES; i++) {
		finder->prints[i][start] = prints[i];
		finder->prints[i][start + MAX_PERIOD] = prints[i];
	}
	return best_distance(finder->scores, period);
}
