// SPDX-License-Identifier: GPL-2.0-only
/*
 * The size classes of mm/zsmalloc.c in Linux 6.12. An object is rounded up to
 * its class, and a class packs its objects into chains of pages.
 */
#include "bench/zsmalloc.h"

#define HANDLE_SIZE	8
#define MAX_CHAIN	8	/* CONFIG_ZSMALLOC_CHAIN_SIZE, by default */
#define MIN_SIZE	32

/* The chain that leaves the fewest bytes over. */
static unsigned int chain_length(unsigned int page_size, unsigned int size)
{
	unsigned int best = 1;

	for (unsigned int pages = 2; pages <= MAX_CHAIN; pages++)
		if (pages * page_size % size < best * page_size % size)
			best = pages;
	return best;
}

bool zsmalloc_init(struct zsmalloc *pool, unsigned int page_size)
{
	if (page_size != 4096 && page_size != 16384 && page_size != 65536)
		return false;

	pool->step = page_size / ZSMALLOC_CLASSES;
	for (unsigned int class = 0; class < ZSMALLOC_CLASSES; class++) {
		unsigned int size = min_t(unsigned int, MIN_SIZE + class * pool->step, page_size);
		unsigned int chain_bytes = chain_length(page_size, size) * page_size;
		unsigned int objects = chain_bytes / size;

		pool->cost[class] = (double)chain_bytes / objects;
	}
	return true;
}

double zsmalloc_cost(const struct zsmalloc *pool, unsigned int length)
{
	unsigned int excess = max_t(unsigned int, length + HANDLE_SIZE, MIN_SIZE) - MIN_SIZE;

	return pool->cost[min_t(unsigned int, DIV_ROUND_UP(excess, pool->step),
				ZSMALLOC_CLASSES - 1)];
}
