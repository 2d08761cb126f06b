/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_ENTRANTS_H
#define BENCH_ENTRANTS_H

#include "bench/bench.h"
#include "options.h"

/* Picks the engine and opens the algorithms that @options name, or all. Exits on failure. */
void choose_entrants(struct bench *bench, const struct options *options);
void release_entrants(struct bench *bench);

#endif /* BENCH_ENTRANTS_H */
