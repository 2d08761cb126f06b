/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The trainer and the tests watch the very model that the kernel runs. They
 * define ARITH_MAX_OBSERVED and these functions, and include the sources. An
 * @error is the bit less its probability, in units of 2^-PROBABILITY_BITS.
 */
#ifndef KCODEC_ARITH_MAX_OBSERVER_H
#define KCODEC_ARITH_MAX_OBSERVER_H

#include "codecs/arith_max/model.h"

#ifdef ARITH_MAX_OBSERVED

/* Either @cell, before its update, or the static @logit was part of a decision. */
static void observe_cell(const struct model *m, const struct cell *cell, int error);
static void observe_static_logit(const struct model *m, const s8 *logit, int error);

/* The @margin of the predictors' vote was part of the decision on bit @place at @node. */
static void observe_margin(const struct model *m, unsigned int node, unsigned int place, int margin,
			   int error);

/* The byte that was predicted turned out to be @byte. */
static void observe_byte(const struct model *m, u8 byte);

#else

static __always_inline void observe_cell(const struct model *m, const struct cell *cell, int error)
{
}

static __always_inline void observe_static_logit(const struct model *m, const s8 *logit, int error)
{
}

static __always_inline void observe_margin(const struct model *m, unsigned int node,
					   unsigned int place, int margin, int error)
{
}

static __always_inline void observe_byte(const struct model *m, u8 byte)
{
}

#endif

#endif /* KCODEC_ARITH_MAX_OBSERVER_H */
