// SPDX-License-Identifier: GPL-2.0-only
/* Answers "which algorithm, for my machine?" from the figures. */
#include <math.h>
#include <stdlib.h>

#include "bench/report.h"
#include "fail.h"

/* Out and back in, for 4 KiB: much slower than this, and swap on a fast SSD would do as well. */
#define SWAP_BUDGET_US		30.0
#define SWAP_BUDGET_BYTES	4096
/* A smaller saving is not worth a compressor, or a second one. */
#define WORTHWHILE_SAVING	0.05

struct choice {
	const char *name;
	double size;	/* as a share of the data */
	double time;	/* of a round trip, for SWAP_BUDGET_BYTES */
};

static struct choice weigh(const struct bench *bench, const struct entrant *entrant)
{
	const struct sample_part *whole = &bench->sample.whole;
	struct figures figures = sum_up(bench, entrant, whole);

	return (struct choice){
		.name = entrant->label,
		.size = (figures.memory_bytes ?: figures.compressed_bytes) / whole->bytes,
		.time = round_trip_time(&figures) * whole->count / whole->bytes * SWAP_BUDGET_BYTES,
	};
}

static char *advise(struct choice swap, struct choice smallest, struct choice fastest)
{
	char *idle = NULL, *speed = NULL, *line;

	if (smallest.size < swap.size * (1 - WORTHWHILE_SAVING))
		idle = format_string("; %s for idle pages (%.0f%%)", smallest.name,
				     100 * smallest.size);
	if (fastest.name != swap.name)
		speed = format_string("; %s if only speed counts (%.0f%%)", fastest.name,
				      100 * fastest.size);
	line = format_string("%s for swap (%.0f%% of the memory)%s%s.", swap.name, 100 * swap.size,
			     idle ?: "", speed ?: "");
	free(speed);
	free(idle);
	return line;
}

char *recommend(const struct bench *bench)
{
	struct choice swap = { NULL, INFINITY, INFINITY }, smallest = swap, fastest = swap;

	for_each_entrant(entrant, bench) {
		struct choice choice = weigh(bench, entrant);

		if (!entrant->is_for_swap)
			continue;
		if (choice.size < smallest.size)
			smallest = choice;
		if (choice.time < fastest.time)
			fastest = choice;
		if (choice.time <= SWAP_BUDGET_US && choice.size < swap.size)
			swap = choice;
	}

	if (!smallest.name)
		return format_string("none, since the kernel can swap through none of these.");
	if (smallest.size > 1 - WORTHWHILE_SAVING)
		return format_string("none, since this data hardly shrinks.");
	if (bench->emulated)
		return format_string("%s, by size alone (%.0f%% of the memory), under emulation.",
				     smallest.name, 100 * smallest.size);
	return advise(swap.name ? swap : fastest, smallest, fastest);
}
