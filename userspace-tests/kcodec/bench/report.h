/* SPDX-License-Identifier: GPL-2.0-only */
/* The ways to show a finished benchmark. */
#ifndef BENCH_REPORT_H
#define BENCH_REPORT_H

#include "bench/doubts.h"
#include "bench/figures.h"

void print_tables(const struct bench *bench, const struct doubts *doubts, bool per_file);
void print_json(const struct bench *bench, const struct doubts *doubts);

/* Only with @per_file does it look at the spread of each file's times too. */
struct doubts judge(const struct bench *bench, bool per_file);

/* One line, for the caller to free. */
char *recommend(const struct bench *bench);

#endif /* BENCH_REPORT_H */
