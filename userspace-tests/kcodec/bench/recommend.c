// SPDX-License-Identifier: GPL-2.0-only
/* Answers "which algorithm, for my machine?" from the figures. */
#include <math.h>
#include <stdlib.h>

#include "bench/report.h"
#include "fail.h"

/* All times are for this much data. */
#define SWAP_BUDGET_BYTES	4096
/* If a round trip is much slower than this, swap on a fast SSD would do as well. */
#define SWAP_BUDGET_US		30.0
/* Someone who is short of memory can wait longer for a page to go out, but not for a fault. */
#define TIGHT_BUDGET_US		(3 * SWAP_BUDGET_US)
#define FAULT_BUDGET_US		(SWAP_BUDGET_US / 2)
/* A smaller saving is not worth a compressor, or a second one. */
#define WORTHWHILE_SAVING	0.05

struct choice {
	const char *name;
	double size;	/* as a share of the data */
	double time;	/* of a round trip */
	double fault;	/* the time to decompress */
};

static const struct choice no_choice = { NULL, INFINITY, INFINITY, INFINITY };

static struct choice weigh(const struct bench *bench, const struct entrant *entrant)
{
	const struct sample_part *whole = &bench->sample.whole;
	struct figures figures = sum_up(bench, entrant, whole);
	double scale = (double)whole->count / whole->bytes * SWAP_BUDGET_BYTES;

	return (struct choice){
		.name = entrant->label,
		.size = (figures.memory_bytes ?: figures.compressed_bytes) / whole->bytes,
		.time = round_trip_time(&figures) * scale,
		.fault = figures.time[ALG_OP_DECOMPRESS].mean * scale,
	};
}

/* Most people swap with zstd, and the first recommendation should not slow them down. */
static double swap_budget(const struct bench *bench)
{
	for_each_entrant(entrant, bench)
		if (!strcmp(entrant->label, "zstd-3") || !strcmp(entrant->label, "zstd"))
			return fmin(weigh(bench, entrant).time, SWAP_BUDGET_US);
	return SWAP_BUDGET_US;
}

/* Appends an alternative to *@line. */
static void mention(char **line, struct choice choice, const char *when)
{
	char *before = *line;

	*line = format_string("%s; %s %s (%.0f%%)", before, choice.name, when, 100 * choice.size);
	free(before);
}

static char *advise(struct choice swap, struct choice tight, struct choice smallest,
		    struct choice fastest)
{
	char *line = format_string("%s for swap (%.0f%% of the memory)", swap.name,
				   100 * swap.size);
	double least = swap.size;
	char *sentence;

	if (tight.size < least * (1 - WORTHWHILE_SAVING)) {
		mention(&line, tight, "if memory is short");
		least = tight.size;
	}
	if (smallest.size < least * (1 - WORTHWHILE_SAVING))
		mention(&line, smallest, "for idle pages");
	if (fastest.name != swap.name)
		mention(&line, fastest, "if only speed counts");
	sentence = format_string("%s.", line);
	free(line);
	return sentence;
}

char *recommend(const struct bench *bench)
{
	struct choice swap = no_choice, tight = no_choice;
	struct choice smallest = no_choice, fastest = no_choice;
	double budget = swap_budget(bench);

	for_each_entrant(entrant, bench) {
		struct choice choice = weigh(bench, entrant);

		if (!entrant->is_for_swap)
			continue;
		if (choice.size < smallest.size)
			smallest = choice;
		if (choice.time < fastest.time)
			fastest = choice;
		if (choice.time <= budget && choice.size < swap.size)
			swap = choice;
		if (choice.time <= TIGHT_BUDGET_US && choice.fault <= FAULT_BUDGET_US &&
		    choice.size < tight.size)
			tight = choice;
	}

	if (!smallest.name)
		return format_string("none, since the kernel can swap through none of these.");
	if (smallest.size > 1 - WORTHWHILE_SAVING)
		return format_string("none, since this data hardly shrinks.");
	if (bench->emulated)
		return format_string("%s, by size alone (%.0f%% of the memory), under emulation.",
				     smallest.name, 100 * smallest.size);
	return advise(swap.name ? swap : fastest, tight, smallest, fastest);
}
