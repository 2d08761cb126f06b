/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Everything is coded as binary decisions. The contexts are mixed by adding
 * their logits, and they learn by logistic regression: each cell that took part
 * moves by its rate times the error of the sum.
 */
#ifndef KCODEC_ARITH_MAX_DECISION_H
#define KCODEC_ARITH_MAX_DECISION_H

#include "codecs/arith_max/observer.h"

#define RATE_BITS	16
#define HASHED_RATE	(5 << (RATE_BITS - 4))
/* An error times a rate must fit an int, so errors lose their lowest bits. */
#define ERROR_BITS	14
#define RATE_DECAY_BITS	31
/* Most decisions on words have a smaller error, and learning from it is not worth the time. */
#define LEAST_ERROR	256

enum hashed_context {
	HASHED_CANDIDATE,
	HASHED_PATH,
	HASHED_GUESS,
	HASHED_PREFIX,
	HASHED_SHAPES,
	HASHED_TEXT,
};

/* @error is the bit less its probability. */
struct outcome {
	unsigned int bit;
	int error;
};

/* Returns the first of TREE_NODES cells. Rows may overlap, and collisions go unnoticed. */
static __always_inline struct cell *hashed_row(struct model *m, enum hashed_context id,
					       u64 context)
{
	return &m->hashed_cells[hash_context(id, context, HASHED_CELL_BITS)];
}

static __always_inline int scale_static_logits(int sum)
{
	return sum * (1 << (LOGIT_BITS - STATIC_LOGIT_BITS));
}

/* Returns a probability that is never 0 and never certain. */
static __always_inline int squash(const struct model *m, int logit)
{
	int step = (logit >> (LOGIT_BITS - SQUASH_LOGIT_BITS)) + SQUASH_STEPS / 2;

	if (unlikely((unsigned int)step >= SQUASH_STEPS))
		step = step < 0 ? 0 : SQUASH_STEPS - 1;
	return m->tables->squash[step];
}

/*
 * A cell's rate falls as it gathers evidence, in proportion to the @variance of
 * each decision. The step is rounded down, so the rate never reaches 0.
 *
 * Logits stay small, because nothing is learnt once their sum is nearly
 * certain. If some input did push one past 16 bits, it would wrap in the same
 * way in the encoder and the decoder.
 */
static __always_inline void update_cell(struct cell *cell, int error, u32 variance)
{
	const unsigned int shift = RATE_BITS + ERROR_BITS - LOGIT_BITS;
	int rate = cell->rate;

	cell->logit += (error * rate + (1 << (shift - 1))) >> shift;
	cell->rate = rate - ((u64)rate * rate * variance >> RATE_DECAY_BITS);
}

/* Codes @bit under @logit plus the logits of @count @cells, which learn from it. */
static __always_inline struct outcome code_decision(struct model *m, unsigned int bit, int logit,
						    struct cell *const *cells, unsigned int count)
{
	const int certain = 1 << PROBABILITY_BITS;
	int probability, error;

	unroll_by(8)
	for (unsigned int i = 0; i < count; i++)
		logit += cells[i]->logit;
	probability = squash(m, logit);
	if (m->out)
		bit = range_code_bit(&m->coder, true, 0, probability, PROBABILITY_BITS);
	else
		range_code_bit(&m->coder, false, bit, probability, PROBABILITY_BITS);

	error = (int)bit * certain - probability;
	for (unsigned int i = 0; i < count; i++)
		observe_cell(m, cells[i], error);
	if (error <= -LEAST_ERROR || error >= LEAST_ERROR) {
		u32 variance = probability * (certain - probability) >> PROBABILITY_BITS;

		unroll_by(8)
		for (unsigned int i = 0; i < count; i++)
			update_cell(cells[i], error >> (PROBABILITY_BITS - ERROR_BITS), variance);
	}
	return (struct outcome){ bit, error };
}

#endif /* KCODEC_ARITH_MAX_DECISION_H */
