/* SPDX-License-Identifier: GPL-2.0-only */
/* Guesses whether a word is a 64-bit pointer. */
#ifndef KCODEC_POINTER_H
#define KCODEC_POINTER_H

#include "port.h"

/* The highest byte of an address in a 48-bit space starts at this bit. */
#define POINTER_TOP_SHIFT	40

static __always_inline bool has_pointer_width(u64 word)
{
	return (word >> POINTER_TOP_SHIFT) - 1 < 0xff;
}

/* A pointer is aligned, but for a tag in two bits, and nearly always has a large lower half. */
static __always_inline bool looks_like_pointer(u64 word)
{
	return has_pointer_width(word) & ((word & 4) == 0) & ((u32)word >> 24 != 0);
}

#endif /* KCODEC_POINTER_H */
