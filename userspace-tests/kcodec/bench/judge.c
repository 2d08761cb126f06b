// SPDX-License-Identifier: GPL-2.0-only
/* Answers "can these times be trusted?" from the figures and the conditions of the run. */
#include "bench/report.h"

/* With less, the branch predictor memorises the data over the passes. */
#define FEWEST_BYTES	(128 * 1024)
/* The clock itself wavers by this much, which is most of the time of a block that is copied. */
#define CLOCK_JITTER_US	0.05

static void check_spreads(struct doubts *doubts, const struct bench *bench,
			  const struct sample_part *part, const char *file)
{
	for_each_entrant(entrant, bench) {
		struct figures figures = sum_up(bench, entrant, part);

		for (int op = ALG_OP_COMPRESS; op >= ALG_OP_DECOMPRESS; op--) {
			const struct timing *time = &figures.time[op];

			if (time->spread * time->mean > CLOCK_JITTER_US)
				check_spread(doubts, time->spread, "%s %s%s%s", entrant->label,
					     op == ALG_OP_COMPRESS ? "compress" : "decompress",
					     file ? " on " : "", file ?: "");
		}
	}
}

struct doubts judge(const struct bench *bench, bool per_file)
{
	const struct sample *sample = &bench->sample;
	struct doubts doubts = { .more_rounds = "--passes" };

	/* No other remedy would make emulated times any better. */
	check_emulation(&doubts, bench->emulated);
	if (bench->emulated)
		return doubts;

	check_cpu_share(&doubts, bench->cpu_seconds, bench->wall_seconds);
	check_load(&doubts, bench->other_load);
	check_data(&doubts, sample->whole.bytes, FEWEST_BYTES);
	check_rounds(&doubts, bench->passes);
	if (bench->passes < FEWEST_ROUNDS)
		return doubts;

	check_spreads(&doubts, bench, &sample->whole, NULL);
	for (size_t i = 0; per_file && sample->part_count > 1 && i < sample->part_count; i++)
		if (sample->parts[i].count)
			check_spreads(&doubts, bench, &sample->parts[i], sample->parts[i].name);
	return doubts;
}
