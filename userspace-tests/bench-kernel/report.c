// SPDX-License-Identifier: GPL-2.0-only
/* Prints a table for each route and the warnings, and draws the chart of zram's block I/O. */
#include <err.h>
#include <math.h>
#include <stdlib.h>

#include "bench/chart.h"
#include "bench/doubts.h"
#include "bench/spread.h"
#include "timing.h"

/* With less, the fixed cost of a system call is a good part of the fastest times. */
#define FEWEST_BYTES (2 << 20)

static const struct {
	const char *title;
	const char *name;
} routes[ROUTES] = {
	[ROUTE_BLOCK_IO] = { "Block I/O on zram", "block I/O" },
	[ROUTE_SWAP] = { "Swapping to zram", "swap to zram" },
	[ROUTE_ZSWAP] = { "Swapping to zswap (the ratio includes the unused parts of its pool)",
			  "zswap" },
};

static const char *const directions[DIRECTIONS] = { "compress", "decompress" };

static bool is_measured(const struct series *series)
{
	for (size_t i = 0; i < series->rounds; i++)
		if (!(series->times[COMPRESS][i] > 0 && series->times[DECOMPRESS][i] > 0))
			return false;
	return series->rounds && isfinite(series->ratio) && series->ratio > 0;
}

static struct estimate best_time(const struct series *series, enum direction direction)
{
	return best_of(series->times[direction], series->rounds);
}

static void print_times(FILE *text, const struct contender *contender, enum route route,
			struct doubts *doubts)
{
	const struct series *own = &contender->series[route];

	fprintf(text, "%-9s %6zu %5.2f", contender->name, own->rounds, own->ratio);
	for (enum direction direction = 0; direction < DIRECTIONS; direction++) {
		struct estimate time = best_time(own, direction);

		fprintf(text, " %*.2f %6s", direction == COMPRESS ? 8 : 10, time.value,
			spread_percent(time.spread).text);
		check_spread(doubts, time.spread, "%s %s time in %s", contender->name,
			     directions[direction], routes[route].name);
	}
}

static void print_multiples(FILE *text, const struct contender *contender, enum route route,
			    struct doubts *doubts)
{
	const struct series *own = &contender->series[route];
	const struct series *peer = &contender->peer->series[route];

	fprintf(text, "  %-7s %5.3f", contender->peer->name, own->ratio / peer->ratio);
	for (enum direction direction = 0; direction < DIRECTIONS; direction++) {
		struct estimate speed = speed_multiple(own->times[direction],
						       peer->times[direction], own->rounds);

		fprintf(text, " %*.3f %6s", direction == COMPRESS ? 8 : 10, speed.value,
			spread_percent(speed.spread).text);
		check_spread(doubts, speed.spread, "%s %s multiple in %s", contender->name,
			     directions[direction], routes[route].name);
	}
}

static void print_table(FILE *text, const struct run *run, enum route route, struct doubts *doubts)
{
	const char *columns = "Ratio Compress Spread Decompress Spread";

	fprintf(text, "\n%s\nAlgorithm Rounds %s  Peer    %s\n", routes[route].title, columns,
		columns);
	for (size_t i = 0; i < run->count; i++) {
		print_times(text, &run->contenders[i], route, doubts);
		if (run->contenders[i].peer)
			print_multiples(text, &run->contenders[i], route, doubts);
		fputc('\n', text);
	}
}

static void write_chart(FILE *svg, const struct run *run, bool is_in_doubt)
{
	struct chart_entry entries[run->count];
	struct chart chart = { run->method, "microseconds a page through zram", entries,
			       run->count, is_in_doubt };

	for (size_t i = 0; i < run->count; i++) {
		const struct contender *contender = &run->contenders[i];
		const struct series *series = &contender->series[ROUTE_BLOCK_IO];

		entries[i] = (struct chart_entry){ contender->name, contender->peer, series->ratio,
						   best_time(series, COMPRESS).value,
						   best_time(series, DECOMPRESS).value };
	}
	draw_chart(&chart, svg);
}

void write_report(const struct run *run, FILE *text, FILE *svg)
{
	struct doubts doubts = {};
	bool is_chart_in_doubt = false;

	for (enum route route = 0; route < ROUTES; route++)
		for (size_t i = 0; i < run->count; i++)
			if (!is_measured(&run->contenders[i].series[route]))
				errx(EXIT_FAILURE, "nothing was measured for %s in %s",
				     run->contenders[i].name, routes[route].name);
	check_cpu_share(&doubts, run->cpu_seconds, run->wall_seconds);
	check_data(&doubts, run->bytes, FEWEST_BYTES);

	fprintf(text, "%s. Every page came back equal.\n", run->method);
	fputs("A time is CPU microseconds a page in the best round, and its spread is the gap to\n"
	      "the second best. A multiple of the peer's speed is the median of the rounds, half\n"
	      "of which lie within its spread. Above 1, a multiple is better than the peer.\n",
	      text);
	for (enum route route = 0; route < ROUTES; route++) {
		print_table(text, run, route, &doubts);
		/* The chart shows the first route, so the doubts about the others spare it. */
		if (route == ROUTE_BLOCK_IO)
			is_chart_in_doubt = has_doubts(&doubts);
	}
	fputc('\n', text);
	print_doubts(&doubts, text);
	write_chart(svg, run, is_chart_in_doubt);
	free_doubts(&doubts);
}
