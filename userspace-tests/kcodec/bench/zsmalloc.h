/* SPDX-License-Identifier: GPL-2.0-only */
/* What zram's and zswap's allocator spends on a compressed page. */
#ifndef BENCH_ZSMALLOC_H
#define BENCH_ZSMALLOC_H

#include "port.h"

#define ZSMALLOC_CLASSES 256

struct zsmalloc {
	unsigned int step;
	double cost[ZSMALLOC_CLASSES];
};

/* Returns false if no kernel has pages of that size. */
bool zsmalloc_init(struct zsmalloc *pool, unsigned int page_size);

/* In bytes, in a pool so large that its partly filled pages do not count. */
double zsmalloc_cost(const struct zsmalloc *pool, unsigned int length);

#endif /* BENCH_ZSMALLOC_H */
