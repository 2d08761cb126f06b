/* SPDX-License-Identifier: GPL-2.0-only */
/* Calls of a codec that check what kcodec.h promises, for unit tests and fuzzers. */
#ifndef KCODEC_TEST_CALLS_H
#define KCODEC_TEST_CALLS_H

#include "kcodec.h"

#define PAGE		4096
/* No algorithm's bound is larger. */
#define MAX_STREAM	(2 * KCODEC_MAX_SIZE)

/* Fails the test with a printf-style explanation, unless @condition holds. */
#define assert_that(condition, ...)						\
do {										\
	if (!(condition))							\
		fail_because(__FILE__, __LINE__, #condition, __VA_ARGS__);	\
} while (0)

/* Unit tests and fuzzers each define their own. It does not return. */
void fail_because(const char *file, int line, const char *condition, const char *format, ...)
	__attribute__((__format__(printf, 4, 5)));

/*
 * These call a codec on both of its CPU paths, which must agree, with buffers
 * and workspace against guard pages. They return the length or the error.
 */
int try_compress(const struct kcodec *codec, const u8 *src, unsigned int slen,
		 u8 *dst, unsigned int capacity);
int try_decompress(const struct kcodec *codec, const u8 *src, unsigned int slen,
		   u8 *dst, unsigned int capacity);

/* The workspace of those calls, with whatever the last one left in it. */
void *workspace_of(const struct kcodec *codec);

void assert_decodes_to(const struct kcodec *codec, const u8 *stream, unsigned int length,
		       const u8 *data, unsigned int size);

/* Returns the stream's length. The stream stays in last_stream[] until the next call. */
unsigned int assert_round_trip(const struct kcodec *codec, const u8 *data, unsigned int size);
extern u8 last_stream[MAX_STREAM];

#endif /* KCODEC_TEST_CALLS_H */
