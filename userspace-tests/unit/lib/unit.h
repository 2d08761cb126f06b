/* SPDX-License-Identifier: GPL-2.0-only */
/* What a unit test includes: cmocka, the samples, and guarded calls of a codec. */
#ifndef KCODEC_TEST_UNIT_H
#define KCODEC_TEST_UNIT_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "calls.h"
#include "guard.h"
#include "samples.h"

/* True in "make test-all", where a test may take minutes. */
bool is_thorough(void);

/* Runs each test once for each algorithm, which it finds in *state. */
int run_on_all_codecs(const struct CMUnitTest *tests, size_t count);

#endif /* KCODEC_TEST_UNIT_H */
