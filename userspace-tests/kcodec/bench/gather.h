/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_GATHER_H
#define BENCH_GATHER_H

#include "bench/sample.h"
#include "options.h"

unsigned int choose_block_size(const struct options *options);

/* Fills a sample that has only its block size, from what @options name, or exits. */
void gather(struct sample *sample, const struct options *options);

#endif /* BENCH_GATHER_H */
