/* SPDX-License-Identifier: GPL-2.0-only */
/* How busy the rest of the machine was while a benchmark ran. */
#ifndef BENCH_LOAD_H
#define BENCH_LOAD_H

#include <stdio.h>

/* The clock ticks of all the CPUs since boot. */
struct cpu_ticks {
	unsigned long long all;
	unsigned long long idle;
	unsigned int cpus;
};

/* Both give zeros if the text of /proc/stat cannot be had. */
struct cpu_ticks parse_cpu_ticks(FILE *stat);
struct cpu_ticks read_cpu_ticks(void);

/*
 * The share of the other CPUs that was in use, given that the benchmark took one.
 * It is NAN if there is no other CPU, or if the time was too short to tell.
 */
double other_load(struct cpu_ticks before, struct cpu_ticks after);

#endif /* BENCH_LOAD_H */
