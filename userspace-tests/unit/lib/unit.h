/* SPDX-License-Identifier: GPL-2.0-only */
/* What a unit test includes: cmocka, the samples, and guarded calls of a codec. */
#ifndef KCODEC_TEST_UNIT_H
#define KCODEC_TEST_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "guard.h"
#include "kcodec.h"
#include "samples.h"

#define PAGE		4096
/* No algorithm's bound is larger. */
#define MAX_STREAM	(2 * KCODEC_MAX_SIZE)

/* Fails the test with a printf-style explanation, unless @condition holds. */
#define assert_that(condition, ...)						\
do {										\
	if (!(condition))							\
		fail_because(__FILE__, __LINE__, #condition, __VA_ARGS__);	\
} while (0)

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

/* True in "make test-all", where a test may take minutes. */
bool is_thorough(void);

/* Runs each test once for each algorithm, which it finds in *state. */
int run_for_each_codec(const struct CMUnitTest *tests, size_t count);

#endif /* KCODEC_TEST_UNIT_H */
