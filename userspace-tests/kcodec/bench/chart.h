/* SPDX-License-Identifier: GPL-2.0-only */
/* A chart of size against time, for any benchmark. */
#ifndef BENCH_CHART_H
#define BENCH_CHART_H

#include <stdbool.h>
#include <stdio.h>

struct chart_entry {
	const char *label;
	bool is_ours;
	double ratio;
	double compress_us;
	double decompress_us;
};

struct chart {
	const char *method;	/* a phrase on what was measured, and where */
	const char *time_unit;
	const struct chart_entry *entries;
	size_t count;
	bool is_in_doubt;	/* a chart is passed around without the warnings, so it says so */
};

void draw_chart(const struct chart *chart, FILE *svg);

#endif /* BENCH_CHART_H */
