/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An LZ77 coder keeps its data in a window, with MATCH_PREFIX zeros before the data
 * and MATCH_SLACK spare bytes behind it.
 */
#ifndef KCODEC_WINDOW_H
#define KCODEC_WINDOW_H

#include "coding/word.h"

/* Matches may reach into the zeros before the data. The formats depend on this. */
#define MATCH_PREFIX		32

/* The data is aligned to words if its window is. */
static_assert(MATCH_PREFIX % WORD_SIZE == 0);

/* The spare bytes let loops move whole words. Each such loop asserts how many it needs. */
#define MATCH_SLACK		64

#endif /* KCODEC_WINDOW_H */
