/* SPDX-License-Identifier: GPL-2.0-only */
/* What the measurements add up to. */
#ifndef BENCH_FIGURES_H
#define BENCH_FIGURES_H

#include "bench/bench.h"

/* Microseconds a block. */
struct timing {
	double mean;
	double p99;
	double worst;
	double spread;	/* of the mean, as in spread.h */
};

struct figures {
	size_t compressed_bytes;
	size_t unshrunk_blocks;
	double ratio;
	double memory_bytes;	/* in zsmalloc; 0 unless the blocks have the size of a page */
	struct timing time[DIRECTIONS];
};

/* One entrant's ratio and speeds as multiples of another's: above 1 is better. */
struct multiples {
	double ratio;
	double speed[DIRECTIONS];
	double spread[DIRECTIONS];	/* the wider of the two times' spreads */
};

/* @part has at least one block. */
struct figures sum_up(const struct bench *bench, const struct entrant *entrant,
		      const struct sample_part *part);
struct multiples compare(const struct bench *bench, const struct entrant *entrant,
			 const struct entrant *other, const struct sample_part *part);

static inline double round_trip_time(const struct figures *figures)
{
	return figures->time[ALG_OP_COMPRESS].mean + figures->time[ALG_OP_DECOMPRESS].mean;
}

#endif /* BENCH_FIGURES_H */
