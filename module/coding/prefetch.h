/* SPDX-License-Identifier: GPL-2.0-only */
/* A page fault finds the caches cold. These helpers ask for memory before it is needed. */
#ifndef KCODEC_PREFETCH_H
#define KCODEC_PREFETCH_H

#include "arch/cpu.h"

/* Asks for memory that is needed soon, so that its cache misses overlap. @size is a constant. */
static __always_inline void prefetch_bytes(const void *start, size_t size)
{
	unroll_by(16)
	for (size_t i = 0; i < size; i += CACHE_LINE_BYTES)
		__builtin_prefetch((const u8 *)start + i);
}

/* Like prefetch_bytes(), for a size that is not constant and not zero. */
static __always_inline void prefetch_stream(const u8 *start, size_t size)
{
	for (size_t i = 0; i < size; i += CACHE_LINE_BYTES)
		__builtin_prefetch(start + i);
	__builtin_prefetch(start + size - 1);
}

/*
 * Some decoders work in a window, and copy that to their output at the end. A page
 * that is swapped in is seldom in the cache, and asking for all of it at once would
 * stall the CPU. So they ask for each part as they make it in the window.
 */
struct output_prefetcher {
	unsigned long window_to_output;
};

static __always_inline struct output_prefetcher start_output_prefetch(const u8 *output,
								      const u8 *window)
{
	/* The first access is the slowest, since it has to look up the page. */
	__builtin_prefetch(output);
	return (struct output_prefetcher){ (unsigned long)output - (unsigned long)window };
}

/* @made points into the window. A prefetch cannot fault, so it may be just past the data. */
static __always_inline void prefetch_output(struct output_prefetcher prefetcher, const u8 *made)
{
	__builtin_prefetch((const u8 *)((unsigned long)made + prefetcher.window_to_output));
}

/* The part of a stream or of an output that is worth asking for is that of the smallest page. */
#define PREFETCH_LIMIT		4096

/*
 * A decoder that writes straight to its output asks for it in quarters, and does other
 * work between them. An output of fewer than PREFETCH_LIMIT bytes is left alone.
 */
static __always_inline void prefetch_quarter(const u8 *output, size_t size, size_t quarter)
{
	if (size >= PREFETCH_LIMIT)
		prefetch_bytes(output + quarter * (PREFETCH_LIMIT / 4), PREFETCH_LIMIT / 4);
}

#endif /* KCODEC_PREFETCH_H */
