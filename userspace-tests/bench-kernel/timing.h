/* SPDX-License-Identifier: GPL-2.0-only */
/* The benchmark that runs as the first process of User-Mode Linux. */
#ifndef BENCH_KERNEL_TIMING_H
#define BENCH_KERNEL_TIMING_H

#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>

#define MOST_ROUNDS 21

enum route {
	ROUTE_BLOCK_IO,
	ROUTE_SWAP,
	ROUTE_ZSWAP,
	ROUTES
};

enum direction {
	COMPRESS,
	DECOMPRESS,
	DIRECTIONS
};

/* One round. The times are microseconds a page. */
struct timing {
	double ratio;
	double cpu[DIRECTIONS];		/* of the host's CPU: these are the figures */
	double wall[DIRECTIONS];	/* these only show whether that CPU was shared */
};

/* All the rounds of one algorithm on one route. A peer takes part in every round. */
struct series {
	double ratio;
	double times[DIRECTIONS][MOST_ROUNDS];
	size_t rounds;
};

struct contender {
	const char *name;
	const struct contender *peer;	/* NULL for the kernel's own algorithms */
	struct series series[ROUTES];
};

struct run {
	const struct contender *contenders;
	size_t count;
	const char *method;	/* a phrase on what was measured, and where */
	size_t bytes;
	double cpu_seconds;	/* of all the timed calls */
	double wall_seconds;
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

/* Writes the tables and the chart. It exits if a figure is missing. */
void write_report(const struct run *run, FILE *text, FILE *svg);

#endif /* BENCH_KERNEL_TIMING_H */
