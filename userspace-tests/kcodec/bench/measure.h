/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "bench/bench.h"

/* Fills in every entrant's results, and the run's conditions. Exits if a round trip fails. */
void measure(struct bench *bench);

/* Adds the time of one pass, which is above 0, to a block's result. */
void record_time(struct result *result, enum alg_op op, u64 ns);

#endif /* BENCH_MEASURE_H */
