/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The inputs of the self-test. "make answers" runs the same code on the host to
 * record what each algorithm should write.
 */
#ifndef KCODEC_SAMPLES_H
#define KCODEC_SAMPLES_H

#include "kcodec.h"

enum sample_kind {
	SAMPLE_HEAP,
	SAMPLE_SPARSE,
	SAMPLE_TEXT,
	SAMPLE_SKEWED,
	SAMPLE_NOISE,
	SAMPLE_NUMBERS,
	SAMPLE_COUNT
};

#define SAMPLE_MAX_SIZE 10000

struct sample_buffers {
	u8 data[SAMPLE_MAX_SIZE];
	u8 stream[2 * SAMPLE_MAX_SIZE];	/* no algorithm doubles its input */
	u8 decoded[SAMPLE_MAX_SIZE];
};

/* The length and hash of the stream that an algorithm writes for a sample. */
struct sample_answer {
	u32 length;
	u32 hash;
};

struct known_answers {
	const char *name;
	struct sample_answer answers[SAMPLE_COUNT];
};

/* Writes any amount of that kind of data, the same on every machine. */
void kcodec_sample_fill(enum sample_kind kind, u8 *data, unsigned int size);

/* Returns how many bytes of that kind the self-test compresses. */
unsigned int kcodec_sample_size(enum sample_kind kind);

/* Sets @answer, and tells whether the stream decodes to the sample. */
bool kcodec_sample_round_trip(const struct kcodec *codec, enum sample_kind kind,
			      struct sample_buffers *buffers, void *workspace,
			      struct sample_answer *answer);

#endif /* KCODEC_SAMPLES_H */
