/* SPDX-License-Identifier: GPL-2.0-only */
/* The benchmark that runs as the first process of User-Mode Linux. */
#ifndef BENCH_KERNEL_TIMING_H
#define BENCH_KERNEL_TIMING_H

#include <stdbool.h>
#include <stddef.h>

enum route {
	ROUTE_BLOCK_IO,
	ROUTE_SWAP,
	ROUTE_ZSWAP,
	ROUTES
};

/* The times are microseconds a page. */
struct timing {
	double ratio;
	double compress;
	double decompress;
};

struct contender {
	const char *name;
	const struct contender *peer;	/* NULL for the kernel's own algorithms */
	struct timing best[ROUTES];
};

struct pages {
	const char *data;
	size_t size;
};

/* Mounts the kernel's file systems, and loads zram and kcodec. */
void set_up_guest(void);
_Noreturn void leave_guest(void);

/* Sends the pages through the kernel and back once. It exits if a byte differs. */
struct timing time_route(enum route route, const char *algorithm, struct pages pages);

void print_report(const struct contender *contenders, size_t count, struct pages pages);

#endif /* BENCH_KERNEL_TIMING_H */
