// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times every algorithm on the file /pages, and writes /report and /chart.svg. It
 * makes the file /complete last, so that the host can tell success from a crash.
 */
#include <err.h>
#include <fcntl.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "port.h"
#include "swap/system.h"
#include "timing.h"

/* The best round counts. A slow algorithm stops once it has had its time on a route. */
#define MOST_ROUNDS	21
#define FEWEST_ROUNDS	2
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

/* The algorithms take turns, so that a busy moment on the host is unlikely to favour one. */
static void time_contenders(enum route route, struct pages pages)
{
	for (int round = 0; round < MOST_ROUNDS; round++) {
		for (struct contender *c = contenders; c < contenders + CONTENDERS; c++) {
			struct timing *best = &c->best[route], now;
			double round_us = (best->compress + best->decompress) * pages.size /
					  PAGE_BYTES;

			if (c->peer && round >= FEWEST_ROUNDS && round * round_us > BUDGET_US)
				continue;
			now = time_route(route, c->name, pages);
			if (!round)
				*best = now;
			best->compress = fmin(best->compress, now.compress);
			best->decompress = fmin(best->decompress, now.decompress);
		}
	}
}

int main(void)
{
	struct pages pages;

	set_up_guest();
	atexit(leave_guest);
	pages = load_pages("/pages");
	choose_peers();
	for (enum route route = 0; route < ROUTES; route++)
		time_contenders(route, pages);
	print_report(contenders, CONTENDERS, pages);
	return fflush(stdout) || creat("/complete", 0644) < 0;
}
