// SPDX-License-Identifier: GPL-2.0-only
#include "coding/forms.h"

#define RUN_OF_BYTES(first, count) \
	(((1ULL << 4 * (count) << 4 * (count)) - 1) << 8 * (first))

/* A form has @low digits from byte @low_at on, and @high more from byte @high_at on. */
#define TWO_RUNS(low_at, low, high_at, high) {						\
	.bytes = RUN_OF_BYTES(low_at, low) | RUN_OF_BYTES(high_at, high),		\
	.low_run = RUN_OF_BYTES(low_at, low),						\
	.digits = (low) + (high),							\
	.low_shift = 8 * (low_at),							\
	.high_shift = (high) ? 8 * ((high_at) - (low)) : 0,				\
}

#define ONE_RUN(at, count) TWO_RUNS(at, count, 0, 0)

const struct form kcodec_forms[FORMS] = {
	ONE_RUN(0, 0),		ONE_RUN(0, 1),		ONE_RUN(0, 2),
	ONE_RUN(0, 3),		ONE_RUN(0, 4),		ONE_RUN(0, 5),
	ONE_RUN(0, 6),		ONE_RUN(0, 8),		ONE_RUN(1, 1),
	ONE_RUN(2, 1),		ONE_RUN(1, 2),		ONE_RUN(4, 1),
	TWO_RUNS(0, 1, 4, 1),	TWO_RUNS(0, 2, 4, 1),	ONE_RUN(4, 2),
	TWO_RUNS(0, 2, 4, 2),	TWO_RUNS(0, 1, 4, 2),	TWO_RUNS(0, 3, 4, 3),
	TWO_RUNS(0, 1, 2, 1),	ONE_RUN(3, 1),		ONE_RUN(2, 2),
	ONE_RUN(1, 3),		ONE_RUN(5, 1),		ONE_RUN(6, 1),
	ONE_RUN(4, 4),		ONE_RUN(0, 7),		TWO_RUNS(0, 3, 4, 1),
	ONE_RUN(4, 3),		TWO_RUNS(0, 3, 4, 2),	ONE_RUN(6, 2),
	TWO_RUNS(0, 1, 4, 4),
};
