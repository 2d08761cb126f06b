/* SPDX-License-Identifier: GPL-2.0-only */
/* Memory between two guard pages, so that a stray access faults at once. */
#ifndef KCODEC_TEST_GUARD_H
#define KCODEC_TEST_GUARD_H

#include "port.h"

#define GUARD_MAX_SIZE (4 << 20)

/* A guard starts as zeros. Its memory is mapped on first use, and is never freed or cleared. */
struct guard {
	u8 *start;
	u8 *poisoned;
};

/*
 * Each gives @size bytes that touch one guard page; under ASan, the other side
 * is poisoned. They last until the next call on the same @guard.
 */
void *guard_behind(struct guard *guard, size_t size);
void *guard_in_front(struct guard *guard, size_t size);

#endif /* KCODEC_TEST_GUARD_H */
