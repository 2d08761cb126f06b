/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Coding one byte. The caller fills in the forecast, and asks whether the guess
 * is right. If not, it fills in the literal view and has the bits coded. Either
 * way, the contexts then learn the byte.
 */
#ifndef KCODEC_ARITH_MAX_BYTE_H
#define KCODEC_ARITH_MAX_BYTE_H

#include "codecs/arith_max/decision.h"

/* A gain of 1 << GAIN_BITS makes each unit of weight worth one unit of logit. */
#define GAIN_BITS	10

/* A reference has no past of its own, so facts() about it make its @state. */
static __always_inline void set_opinion(struct model *m, unsigned int opinion, u8 first,
					u8 second, unsigned int state)
{
	m->forecast.values[2 * opinion] = first;
	m->forecast.values[2 * opinion + 1] = second;
	m->forecast.states[opinion] = state;
}

/* Takes the opinion of a context that remembers how the byte differs from @base. */
static __always_inline void ask_context(struct model *m, unsigned int first_id,
					unsigned int opinion, u64 context, u8 base)
{
	struct slot *slot = claim_slot(m->slots, first_id + opinion, context);

	m->forecast.slots[opinion] = slot;
	m->forecast.bases[opinion] = base;
	set_opinion(m, opinion, slot->first + base, slot->second + base, slot->state);
}

static __always_inline unsigned int stance_on_guess(const struct forecast *forecast,
						    unsigned int opinion)
{
	return (forecast->values[2 * opinion] == forecast->guess) +
	       2 * (forecast->values[2 * opinion + 1] == forecast->guess);
}

/* @state is below ANCHOR_STATES, and tells how much to expect of this anchor. */
static __always_inline void set_anchor(struct model *m, unsigned int anchor, u8 value,
				       unsigned int state)
{
	m->view.anchors[anchor] = value;
	m->view.near[anchor] = m->cells.near_anchor[m->forecast.role][anchor][state];
}

/* Sets the forecast's guess, and codes whether that is @byte. */
bool kcodec_arith_max_code_guess(struct model *m, u8 byte);

u8 kcodec_arith_max_code_literal(struct model *m, u8 byte);

static __always_inline void learn_byte(struct model *m, u8 byte)
{
	observe_byte(m, byte);
	unroll_by(8)
	for (unsigned int i = 0; i < BYTE_CONTEXTS; i++)
		update_slot(m->forecast.slots[i], byte - m->forecast.bases[i]);
}

#endif /* KCODEC_ARITH_MAX_BYTE_H */
