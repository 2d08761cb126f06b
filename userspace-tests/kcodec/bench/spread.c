// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "bench/spread.h"

static int ascending(const void *a, const void *b)
{
	const double *left = a, *right = b;

	return (*left > *right) - (*left < *right);
}

static void sort_into(double *sorted, const double *values, size_t count)
{
	memcpy(sorted, values, count * sizeof(*sorted));
	qsort(sorted, count, sizeof(*sorted), ascending);
}

/* Between two values, it interpolates. */
static double quantile(const double *sorted, size_t count, double share)
{
	double place = share * (count - 1);
	size_t below = floor(place), above = ceil(place);

	return sorted[below] + (place - below) * (sorted[above] - sorted[below]);
}

struct estimate best_and_second(double best, double second)
{
	return (struct estimate){ best, second ? second / best - 1 : NAN };
}

struct estimate best_of(const double *times, size_t rounds)
{
	double sorted[rounds];

	sort_into(sorted, times, rounds);
	return best_and_second(sorted[0], rounds > 1 ? sorted[1] : 0);
}

struct estimate median_of(const double *values, size_t rounds)
{
	double sorted[rounds], median, reach;

	sort_into(sorted, values, rounds);
	median = quantile(sorted, rounds, 0.5);
	reach = fmax(median - quantile(sorted, rounds, 0.25),
		     quantile(sorted, rounds, 0.75) - median);
	return (struct estimate){ median, rounds > 1 ? reach / median : NAN };
}

struct estimate speed_multiple(const double *times, const double *peer_times, size_t rounds)
{
	double multiples[rounds];

	for (size_t i = 0; i < rounds; i++)
		multiples[i] = peer_times[i] / times[i];
	return median_of(multiples, rounds);
}

struct percent spread_percent(double spread)
{
	struct percent percent = { "-" };

	if (!isnan(spread))
		snprintf(percent.text, sizeof(percent.text), "%.*f%%", spread < 0.9995,
			 100 * spread);
	return percent;
}
