/* SPDX-License-Identifier: GPL-2.0-only */
/* Made-up inputs. A seed gives the same bytes on every machine. */
#ifndef KCODEC_TEST_SAMPLES_H
#define KCODEC_TEST_SAMPLES_H

#include "port.h"

enum sample_kind {
	SAMPLE_HEAP,	/* records of pointers, counts, flags and strings */
	SAMPLE_TEXT,
	SAMPLE_SPARSE,	/* zeros, with a stray byte or word here and there */
	SAMPLE_RUNS,	/* runs, and short periods */
	SAMPLE_SKEWED,	/* independent bytes of unequal frequency */
	SAMPLE_NOISE,
	SAMPLE_MIXED,	/* pieces of the others, and repeats of those */
	SAMPLE_NUMBERS,	/* arrays of numbers of every width, and some heap between them */
	SAMPLE_KINDS
};

const char *sample_name(enum sample_kind kind);
void sample_fill(enum sample_kind kind, u64 seed, u8 *data, unsigned int size);

/* @state starts as any seed. */
u64 random_word(u64 *state);
unsigned int random_below(u64 *state, unsigned int limit);

#endif /* KCODEC_TEST_SAMPLES_H */
