/* SPDX-License-Identifier: GPL-2.0-only */
/* Processes on two CPUs that write their pages twice, and verify every byte each time. */
#ifndef SWAP_WORKERS_H
#define SWAP_WORKERS_H

#include <stdbool.h>

#define WORKERS	4

struct workers {
	int running;
	int succeeded;
};

/* They share out @pages. One page in @pages_per_noise_page cannot be compressed. */
void workers_start(struct workers *workers, long pages, long pages_per_noise_page);

/* Waits until zswap has stored that many more pages. Returns false if the workers end first. */
bool workers_wait_for_zswap(struct workers *workers, long pages);

#endif /* SWAP_WORKERS_H */
