/* SPDX-License-Identifier: GPL-2.0-only */
/* The kernel's harness, with time for KASAN on an emulated CPU of a busy host. */
#ifndef KSELFTEST_LIB_HARNESS_H
#define KSELFTEST_LIB_HARNESS_H

#include "kselftest_harness.h"

/* Seconds for one test. Each collection's "settings" limits a whole program. */
#undef TEST_TIMEOUT_DEFAULT
#define TEST_TIMEOUT_DEFAULT 1800

#endif /* KSELFTEST_LIB_HARNESS_H */
