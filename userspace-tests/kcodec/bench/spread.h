/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes one figure of several rounds, and says how far the rounds agree. For any benchmark. */
#ifndef BENCH_SPREAD_H
#define BENCH_SPREAD_H

#include <stddef.h>

struct estimate {
	double value;
	double spread;	/* as a share of the value; NAN if there was only one round */
};

/*
 * For times, which a disturbance can only lengthen. The spread is how much longer the
 * second best round took, so a best time that never came again has a wide one.
 * @second is 0 if there was only one round.
 */
struct estimate best_and_second(double best, double second);

/* These take at least one round, and values above 0. */
struct estimate best_of(const double *times, size_t rounds);

/* The middle half of the rounds lies within the spread of the median, on either side. */
struct estimate median_of(const double *values, size_t rounds);

/*
 * How many times as fast as its peer something is. Each time is held against the peer's
 * from the same round, so a slow spell that hits both cancels out.
 */
struct estimate speed_multiple(const double *times, const double *peer_times, size_t rounds);

struct percent {
	char text[16];
};

/* For printing: a percentage, or a dash if the spread is not known. */
struct percent spread_percent(double spread);

#endif /* BENCH_SPREAD_H */
