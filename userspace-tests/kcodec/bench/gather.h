/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_GATHER_H
#define BENCH_GATHER_H

#include "bench/sample.h"
#include "options.h"

/* Fills an empty sample from the files, directories and processes in @options, or exits. */
void gather(struct sample *sample, const struct options *options);

#endif /* BENCH_GATHER_H */
