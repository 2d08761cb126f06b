// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <string.h>

#include "bench/load.h"

/* For each CPU. This is a quarter of a second, in which one tick more or less matters little. */
#define FEWEST_TICKS 25

struct cpu_ticks parse_cpu_ticks(FILE *stat)
{
	unsigned long long user, nice, system, idle, iowait, irq, softirq, steal;
	struct cpu_ticks ticks = {};
	char line[256];

	if (!fgets(line, sizeof(line), stat) ||
	    sscanf(line, "cpu %llu %llu %llu %llu %llu %llu %llu %llu", &user, &nice, &system,
		   &idle, &iowait, &irq, &softirq, &steal) != 8)
		return ticks;
	ticks.idle = idle + iowait;
	ticks.all = ticks.idle + user + nice + system + irq + softirq + steal;
	while (fgets(line, sizeof(line), stat) && !strncmp(line, "cpu", strlen("cpu")))
		ticks.cpus++;
	return ticks;
}

struct cpu_ticks read_cpu_ticks(void)
{
	FILE *stat = fopen("/proc/stat", "r");
	struct cpu_ticks ticks = {};

	if (stat) {
		ticks = parse_cpu_ticks(stat);
		fclose(stat);
	}
	return ticks;
}

double other_load(struct cpu_ticks before, struct cpu_ticks after)
{
	double all = (double)after.all - before.all, idle = (double)after.idle - before.idle;
	double busy_cpus;

	if (after.cpus < 2 || after.cpus != before.cpus || all < FEWEST_TICKS * after.cpus)
		return NAN;
	busy_cpus = after.cpus * (1 - idle / all);
	return fmin(fmax((busy_cpus - 1) / (after.cpus - 1), 0), 1);
}
