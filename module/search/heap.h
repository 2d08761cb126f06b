/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling a heap from an array of numbers, in a few dozen loads. */
#ifndef KCODEC_HEAP_H
#define KCODEC_HEAP_H

#include "port.h"

#define HEAP_SHORTEST_TEST	512
#define HEAP_LONGEST_TEST	4096

/* A 64-bit pointer has its highest bit in the byte at this shift, which tells its region. */
#define REGION_SHIFT		40

/* A pointer is aligned, but for a tag in two bits, and nearly always has a large lower half. */
static __always_inline bool looks_like_pointer(u64 word)
{
	return ((word >> REGION_SHIFT) - 1 < 0xff) & ((word & 4) == 0) & ((u32)word >> 24 != 0);
}

/* @size is within those limits. Memory that is nearly all zeros counts as a heap too. */
bool kcodec_looks_like_heap(const u8 *data, size_t size);

#endif /* KCODEC_HEAP_H */
