/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling a heap from an array of numbers, in a few dozen loads. */
#ifndef KCODEC_HEAP_H
#define KCODEC_HEAP_H

#include "port.h"

#define HEAP_SHORTEST_TEST	512
#define HEAP_LONGEST_TEST	4096

/* @size is within those limits. Memory that is nearly all zeros counts as a heap too. */
bool kcodec_looks_like_heap(const u8 *data, size_t size);

#endif /* KCODEC_HEAP_H */
