// SPDX-License-Identifier: GPL-2.0-only
#include <math.h>
#include <stdlib.h>

#include "bench/figures.h"
#include "bench/spread.h"
#include "bench/zsmalloc.h"
#include "fail.h"

#define NS_PER_US 1e3

static int ascending(const void *a, const void *b)
{
	const u64 *left = a, *right = b;

	return (*left > *right) - (*left < *right);
}

static struct timing sum_up_times(const struct result *results, size_t count, enum alg_op op)
{
	u64 *times = allocate(count, sizeof(*times));
	struct timing timing;
	double total = 0, second_total = 0;

	for (size_t i = 0; i < count; i++) {
		times[i] = results[i].best_ns[op];
		total += times[i];
		second_total += results[i].second_ns[op];
	}
	qsort(times, count, sizeof(*times), ascending);
	timing.mean = total / count / NS_PER_US;
	timing.p99 = times[count - 1 - count / 100] / NS_PER_US;
	timing.worst = times[count - 1] / NS_PER_US;
	timing.spread = best_and_second(total, second_total).spread;
	free(times);
	return timing;
}

struct figures sum_up(const struct bench *bench, const struct entrant *entrant,
		      const struct sample_part *part)
{
	const struct sample_block *blocks = bench->sample.blocks + part->first;
	const struct result *results = entrant->results + part->first;
	struct figures figures = {};
	struct zsmalloc pool;
	bool is_pages = zsmalloc_init(&pool, bench->sample.block_size);

	for (size_t i = 0; i < part->count; i++) {
		figures.compressed_bytes += results[i].size;
		figures.unshrunk_blocks += results[i].size == blocks[i].length;
		if (is_pages)
			figures.memory_bytes += zsmalloc_cost(&pool, results[i].size);
	}
	figures.ratio = (double)part->bytes / figures.compressed_bytes;
	for (int op = 0; op < DIRECTIONS; op++)
		figures.time[op] = sum_up_times(results, part->count, op);
	return figures;
}

struct multiples compare(const struct bench *bench, const struct entrant *entrant,
			 const struct entrant *other, const struct sample_part *part)
{
	struct figures own = sum_up(bench, entrant, part), others = sum_up(bench, other, part);
	struct multiples multiples = { .ratio = own.ratio / others.ratio };

	for (int op = 0; op < DIRECTIONS; op++) {
		multiples.speed[op] = others.time[op].mean / own.time[op].mean;
		multiples.spread[op] = fmax(own.time[op].spread, others.time[op].spread);
	}
	return multiples;
}
