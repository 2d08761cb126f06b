/* SPDX-License-Identifier: GPL-2.0-only */
/* Pages to swap, and the means to push them out. */
#ifndef SWAP_PAGES_H
#define SWAP_PAGES_H

#include "system.h"

#define HEAP_BYTES	(512 * 1024)
#define HEAP_PAGES	(HEAP_BYTES / PAGE_BYTES)
#define NOISE_PAGES	16

/* Read-only, and never swapped. None is same-filled, which would bypass the compressor. */
extern const char *heap_pages;		/* from a real program at work */
extern const char *noise_pages;

/* What the library makes of up to a page, or of whole pages. The kernel must agree. */
long stream_size(const char *algorithm, const char *data, long size);
long compressed_size(const char *algorithm, const char *pages, long count);

/* Copies the pages to new memory and swaps that out. Reading it swaps it in. */
char *swap_out_copy(const char *pages, long count);

#endif /* SWAP_PAGES_H */
