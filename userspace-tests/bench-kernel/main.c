// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times every algorithm on the file /pages, and writes /report and /chart.svg. It
 * makes the file /complete last, so that the host can tell success from a crash.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "bench/doubts.h"
#include "port.h"
#include "swap/system.h"
#include "timing.h"

/* A slow algorithm stops once it has had this much time on a route. */
#define BUDGET_US	1.5e6

static struct contender contenders[] = {
#define KCODEC(id, algorithm) { .name = algorithm },
#include "codecs/list.h"
#undef KCODEC
	{ .name = "lz4" },
	{ .name = "lzo-rle" },
	{ .name = "zstd" },
};

#define CONTENDERS	ARRAY_SIZE(contenders)
#define LZ4		(contenders + CONTENDERS - 3)
#define LZO_RLE		(contenders + CONTENDERS - 2)
#define ZSTD		(contenders + CONTENDERS - 1)

/* Each of our algorithms is held against the kernel's one that it would replace. */
static void choose_peers(void)
{
	for (struct contender *c = contenders; c < LZ4; c++) {
		if (!strcmp(c->name, "canhuff"))
			c->peer = LZ4;
		else if (!strcmp(c->name, "lzw"))
			c->peer = LZO_RLE;
		else
			c->peer = ZSTD;
	}
}

static struct pages load_pages(const char *path)
{
	FILE *file = fopen(path, "r");
	size_t size = 0;
	char *data;

	if (!file || fseek(file, 0, SEEK_END))
		err(EXIT_FAILURE, "%s", path);
	data = mmap(NULL, ftell(file) + PAGE_BYTES, PROT_READ | PROT_WRITE,
		    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	if (data == MAP_FAILED)
		err(EXIT_FAILURE, "%s", path);
	rewind(file);
	while (fread(data + size, PAGE_BYTES, 1, file))
		size += is_same_filled(data + size) ? 0 : PAGE_BYTES;
	fclose(file);
	if (!size)
		errx(EXIT_FAILURE, "the data has no page that would reach a compressor");
	return (struct pages){ data, size };
}

static void take_turn(struct run *run, struct contender *contender, enum route route,
		      struct pages pages)
{
	struct timing timing = time_route(route, contender->name, pages);
	struct series *series = &contender->series[route];

	if (!series->rounds)
		series->ratio = timing.ratio;
	for (enum direction direction = 0; direction < DIRECTIONS; direction++) {
		series->times[direction][series->rounds] = timing.cpu[direction];
		run->cpu_seconds += timing.cpu[direction] * pages.size / PAGE_BYTES / 1e6;
		run->wall_seconds += timing.wall[direction] * pages.size / PAGE_BYTES / 1e6;
	}
	series->rounds++;
}

static bool has_had_its_time(const struct series *series, struct pages pages)
{
	double us_a_page = 0;

	for (size_t i = 0; i < series->rounds; i++)
		us_a_page += series->times[COMPRESS][i] + series->times[DECOMPRESS][i];
	return series->rounds >= FEWEST_ROUNDS && us_a_page * pages.size / PAGE_BYTES > BUDGET_US;
}

/* The algorithms take turns, so that each time has a peer's from the same moment beside it. */
static void time_contenders(struct run *run, enum route route, struct pages pages)
{
	for (int round = 0; round < MOST_ROUNDS; round++)
		for (struct contender *c = contenders; c < contenders + CONTENDERS; c++)
			if (!c->peer || !has_had_its_time(&c->series[route], pages))
				take_turn(run, c, route, pages);
}

static const char *describe_method(struct pages pages)
{
	static char method[256];
	struct utsname system;

	uname(&system);
	snprintf(method, sizeof(method), "%zu pages, User-Mode Linux %s, %s",
		 pages.size / PAGE_BYTES, system.release, get("/cpu"));
	return method;
}

int main(void)
{
	struct run run = { contenders, CONTENDERS };
	struct pages pages;
	FILE *svg;

	set_up_guest();
	atexit(leave_guest);
	svg = fopen("/chart.svg", "w");
	if (!svg)
		err(EXIT_FAILURE, "chart.svg");
	pages = load_pages("/pages");
	run.bytes = pages.size;
	run.method = describe_method(pages);
	choose_peers();
	for (enum route route = 0; route < ROUTES; route++)
		time_contenders(&run, route, pages);
	write_report(&run, stdout, svg);
	if (fclose(svg))
		err(EXIT_FAILURE, "chart.svg");
	return fflush(stdout) || creat("/complete", 0644) < 0;
}
