/* SPDX-License-Identifier: GPL-2.0-only */
/* One run of the benchmark: who takes part, on what data, and what was measured. */
#ifndef BENCH_BENCH_H
#define BENCH_BENCH_H

#include "bench/sample.h"
#include "coder.h"

/* Arrays by direction are indexed with enum alg_op. */
#define DIRECTIONS 2

struct result {
	unsigned int size;	/* of the stream, or of the block if that is no larger */
	u64 best_ns[DIRECTIONS];
	u64 second_ns[DIRECTIONS];	/* the second best, or 0 after only one pass */
};

struct entrant {
	char *label;
	struct coder coder;
	bool is_ours;
	bool is_for_swap;		/* the kernel can use it, so it may be recommended */
	const struct entrant *peer;	/* the entrant that it is compared with, or NULL */
	const struct entrant *original;	/* the entrant that it is a build of, or NULL */
	struct result *results;		/* one for each block */
};

struct bench {
	struct sample sample;
	struct entrant *entrants;
	size_t count;
	enum engine engine;
	unsigned int passes;
	bool cold;
	bool emulated;

	/* How the machine treated the passes. */
	double cpu_seconds;
	double wall_seconds;
	double other_load;	/* as in load.h */
};

#define for_each_entrant(entrant, bench) \
	for (struct entrant *entrant = (bench)->entrants; \
	     entrant < (bench)->entrants + (bench)->count; entrant++)

#endif /* BENCH_BENCH_H */
