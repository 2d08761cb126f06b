// SPDX-License-Identifier: GPL-2.0-only
#include <stdarg.h>
#include <stdlib.h>

#include "bench/doubts.h"
#include "bench/spread.h"

#define WIDEST_SPREAD		0.10
#define LEAST_CPU_SHARE		0.90
/* Even an idle machine takes the CPU away for a moment, which is much of a short run. */
#define HARMLESS_WAIT_SECONDS	0.05
/* Other CPUs share caches, memory and often the core itself with the one that is timed. */
#define MOST_OTHER_LOAD		0.50

#define ALL_IN_DOUBT		"so all times and speeds are in doubt."
#define RUN_WHEN_IDLE		"Run it again when the machine is idle"

static __attribute__((__format__(printf, 2, 0)))
void append_list(char **text, const char *format, va_list arguments)
{
	char *before = *text, *more;

	/* Some programs with this file link fail.c and others <err.h>, whose warn() would clash. */
	if (vasprintf(&more, format, arguments) < 0 ||
	    asprintf(text, "%s%s", before ?: "", more) < 0) {
		fputs("kcodec: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	free(more);
	free(before);
}

static __attribute__((__format__(printf, 2, 3)))
void append(char **text, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	append_list(text, format, arguments);
	va_end(arguments);
}

void check_emulation(struct doubts *doubts, bool emulated)
{
	if (emulated)
		append(&doubts->text[DOUBT_EMULATED],
		       "This CPU is emulated: sizes are exact, but times say nothing about speed. For times, use a real CPU or KVM.");
}

void check_cpu_share(struct doubts *doubts, double cpu_seconds, double wall_seconds)
{
	if (cpu_seconds < LEAST_CPU_SHARE * wall_seconds &&
	    wall_seconds - cpu_seconds > HARMLESS_WAIT_SECONDS)
		append(&doubts->text[DOUBT_SHARED_CPU],
		       "The benchmark had its CPU for only %.0f%% of the time, %s %s.",
		       100 * cpu_seconds / wall_seconds, ALL_IN_DOUBT, RUN_WHEN_IDLE);
}

void check_load(struct doubts *doubts, double other_load)
{
	if (other_load > MOST_OTHER_LOAD)
		append(&doubts->text[DOUBT_BUSY_MACHINE],
		       "Other programs kept the other CPUs %.0f%% busy, %s %s.", 100 * other_load,
		       ALL_IN_DOUBT, RUN_WHEN_IDLE);
}

void check_data(struct doubts *doubts, size_t bytes, size_t fewest_bytes)
{
	if (bytes < fewest_bytes)
		append(&doubts->text[DOUBT_LITTLE_DATA],
		       "%zu bytes are too little data to time, %s Give it at least %zu KiB.", bytes,
		       ALL_IN_DOUBT, fewest_bytes / 1024);
}

void check_rounds(struct doubts *doubts, size_t rounds)
{
	char **text = &doubts->text[DOUBT_FEW_ROUNDS];

	if (rounds >= FEWEST_ROUNDS)
		return;
	append(text, "Each figure was measured only %s, which cannot show how far it varies.",
	       rounds == 1 ? "once" : "twice");
	if (doubts->more_rounds)
		append(text, " Ask for %d or more with %s.", FEWEST_ROUNDS, doubts->more_rounds);
}

void check_spread(struct doubts *doubts, double spread, const char *format, ...)
{
	char **text = &doubts->text[DOUBT_WIDE_SPREAD];
	va_list arguments;

	if (!(spread > WIDEST_SPREAD))
		return;
	if (*text)
		append(text, "; ");
	else
		append(text, "Some figures have a spread of over %.0f%%. %s%s%s. In doubt: ",
		       100 * WIDEST_SPREAD, RUN_WHEN_IDLE, doubts->more_rounds ? ", or raise " : "",
		       doubts->more_rounds ?: "");
	va_start(arguments, format);
	append_list(text, format, arguments);
	va_end(arguments);
	append(text, " (%s)", spread_percent(spread).text);
}

const char *doubt_kind(enum doubt doubt)
{
	static const char *const kinds[DOUBTS] = {
		[DOUBT_EMULATED] = "emulated",
		[DOUBT_SHARED_CPU] = "shared_cpu",
		[DOUBT_BUSY_MACHINE] = "busy_machine",
		[DOUBT_LITTLE_DATA] = "little_data",
		[DOUBT_FEW_ROUNDS] = "few_passes",
		[DOUBT_WIDE_SPREAD] = "wide_spread",
	};

	return kinds[doubt];
}

bool has_doubts(const struct doubts *doubts)
{
	for (enum doubt doubt = 0; doubt < DOUBTS; doubt++)
		if (doubts->text[doubt])
			return true;
	return false;
}

void print_doubts(const struct doubts *doubts, FILE *file)
{
	for (enum doubt doubt = 0; doubt < DOUBTS; doubt++)
		if (doubts->text[doubt])
			fprintf(file, "Warning: %s\n", doubts->text[doubt]);
}

void free_doubts(struct doubts *doubts)
{
	for (enum doubt doubt = 0; doubt < DOUBTS; doubt++)
		free(doubts->text[doubt]);
}
