// SPDX-License-Identifier: GPL-2.0-only
/* Prints a table for each route, and draws the chart of zram's block I/O. */
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/utsname.h>

#include "bench/chart.h"
#include "swap/system.h"
#include "timing.h"

static const char *const titles[ROUTES] = {
	[ROUTE_BLOCK_IO] = "Block I/O on zram",
	[ROUTE_SWAP] = "Swapping to zram",
	[ROUTE_ZSWAP] = "Swapping to zswap (the ratio includes the unused parts of its pool)",
};

static void print_row(const struct contender *contender, enum route route)
{
	const struct timing *own = &contender->best[route];

	printf("%-10s %6.2f %9.2f %11.2f", contender->name, own->ratio, own->compress,
	       own->decompress);
	if (contender->peer) {
		const struct timing *peer = &contender->peer->best[route];

		printf("   %-8s %6.3f %9.3f %11.3f", contender->peer->name,
		       own->ratio / peer->ratio, peer->compress / own->compress,
		       peer->decompress / own->decompress);
	}
	putchar('\n');
}

static void write_chart(const struct contender *contenders, size_t count, const char *method)
{
	struct chart_entry entries[count];
	struct chart chart = { method, "microseconds a page through zram", entries, count };
	FILE *svg = fopen("/chart.svg", "w");

	if (!svg)
		err(EXIT_FAILURE, "chart.svg");
	for (size_t i = 0; i < count; i++) {
		const struct timing *timing = &contenders[i].best[ROUTE_BLOCK_IO];

		entries[i] = (struct chart_entry){ contenders[i].name, contenders[i].peer,
						   timing->ratio, timing->compress,
						   timing->decompress };
	}
	draw_chart(&chart, svg);
	if (fclose(svg))
		err(EXIT_FAILURE, "chart.svg");
}

void print_report(const struct contender *contenders, size_t count, struct pages pages)
{
	struct utsname system;
	char method[256];

	uname(&system);
	snprintf(method, sizeof(method), "%zu pages, User-Mode Linux %s, %s",
		 pages.size / PAGE_BYTES, system.release, get("/cpu"));
	printf("%s. Every page came back equal.\n", method);
	puts("Times are microseconds a page. As a multiple of the peer, above 1 is better.");
	for (enum route route = 0; route < ROUTES; route++) {
		printf("\n%s\n%-10s %6s %9s %11s   %-8s %6s %9s %11s\n", titles[route], "Algorithm",
		       "Ratio", "Compress", "Decompress",
		       "Peer", "Ratio", "Compress", "Decompress");
		for (size_t i = 0; i < count; i++)
			print_row(&contenders[i], route);
	}
	write_chart(contenders, count, method);
}
