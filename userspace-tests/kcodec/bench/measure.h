/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_MEASURE_H
#define BENCH_MEASURE_H

#include "bench/bench.h"

/* Fills in every entrant's results. Exits if a round trip fails. */
void measure(struct bench *bench);

#endif /* BENCH_MEASURE_H */
