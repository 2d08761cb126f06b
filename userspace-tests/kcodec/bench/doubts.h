/* SPDX-License-Identifier: GPL-2.0-only */
/* When a benchmark's figures cannot be trusted, and the words that say so. For any benchmark. */
#ifndef BENCH_DOUBTS_H
#define BENCH_DOUBTS_H

#include <stdbool.h>
#include <stdio.h>

/* With fewer, one disturbed round makes the spread meaningless. */
#define FEWEST_ROUNDS 3

enum doubt {
	DOUBT_EMULATED,
	DOUBT_SHARED_CPU,
	DOUBT_BUSY_MACHINE,
	DOUBT_LITTLE_DATA,
	DOUBT_FEW_ROUNDS,
	DOUBT_WIDE_SPREAD,
	DOUBTS
};

struct doubts {
	const char *more_rounds;	/* how a user asks for them, or NULL if there is no way */
	char *text[DOUBTS];		/* NULL where there is no doubt */
};

/* Each of these adds a doubt only if its arguments give cause. NAN never does. */
void check_emulation(struct doubts *doubts, bool emulated);
void check_cpu_share(struct doubts *doubts, double cpu_seconds, double wall_seconds);
void check_load(struct doubts *doubts, double other_load);
void check_data(struct doubts *doubts, size_t bytes, size_t fewest_bytes);
void check_rounds(struct doubts *doubts, size_t rounds);
/* The arguments from @format on name the figure. */
__attribute__((__format__(printf, 3, 4)))
void check_spread(struct doubts *doubts, double spread, const char *format, ...);

/* The word by which programs know a doubt. */
const char *doubt_kind(enum doubt doubt);
bool has_doubts(const struct doubts *doubts);
/* Prints a line for each, which starts with "Warning: ". */
void print_doubts(const struct doubts *doubts, FILE *file);
void free_doubts(struct doubts *doubts);

#endif /* BENCH_DOUBTS_H */
