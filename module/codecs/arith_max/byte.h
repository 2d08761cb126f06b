/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * These functions code one byte. The caller fills in the prediction, and codes
 * whether the guess is right. If it is not, the caller fills in the literal's
 * contexts and codes its bits. Either way, the contexts then learn the byte.
 */
#ifndef KCODEC_ARITH_MAX_BYTE_H
#define KCODEC_ARITH_MAX_BYTE_H

#include "codecs/arith_max/decision.h"

/* A gain of 1 << GAIN_BITS makes each unit of weight worth one unit of logit. */
#define GAIN_BITS	10

/* A reference keeps no history, so its caller makes up @state with pack_bits(). */
static __always_inline void set_prediction(struct model *m, unsigned int predictor, u8 first,
					   u8 second, unsigned int state)
{
	m->prediction.values[2 * predictor] = first;
	m->prediction.values[2 * predictor + 1] = second;
	m->prediction.states[predictor] = state;
}

/* Predicts from a context that remembers how the byte differed from @base. */
static __always_inline void predict_from_context(struct model *m, unsigned int first_id,
						 unsigned int predictor, u64 context, u8 base)
{
	struct slot *slot = claim_slot(m->slots, first_id + predictor, context);

	m->prediction.slots[predictor] = slot;
	m->prediction.bases[predictor] = base;
	set_prediction(m, predictor, slot->first + base, slot->second + base, slot->state);
}

static __always_inline unsigned int agreement_with_guess(const struct byte_prediction *prediction,
							 unsigned int predictor)
{
	return (prediction->values[2 * predictor] == prediction->guess) +
	       2 * (prediction->values[2 * predictor + 1] == prediction->guess);
}

/* @state is below ANCHOR_STATES, and tells how much to expect of this anchor. */
static __always_inline void set_anchor(struct model *m, unsigned int anchor, u8 value,
				       unsigned int state)
{
	m->literal.anchors[anchor] = value;
	m->literal.near[anchor] = m->cells.near_anchor[m->prediction.role][anchor][state];
}

/* Sets the prediction's guess, and codes whether that is @byte. */
bool kcodec_arith_max_code_guess(struct model *m, u8 byte);

u8 kcodec_arith_max_code_literal(struct model *m, u8 byte);

static __always_inline void learn_byte(struct model *m, u8 byte)
{
	observe_byte(m, byte);
	unroll_by(8)
	for (unsigned int i = 0; i < BYTE_CONTEXTS; i++)
		update_slot(m->prediction.slots[i], byte - m->prediction.bases[i]);
}

#endif /* KCODEC_ARITH_MAX_BYTE_H */
