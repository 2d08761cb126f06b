// SPDX-License-Identifier: GPL-2.0-only
/* The figures, for people. */
#include <math.h>
#include <stdlib.h>

#include "bench/machine.h"
#include "bench/report.h"
#include "bench/spread.h"

/* The last two columns of each table, for compressing and for decompressing. */
#define SPREAD_TITLE "        spread\n"

static int label_width(const struct bench *bench)
{
	size_t width = strlen("algorithm");

	for_each_entrant(entrant, bench)
		width = max_t(size_t, width, strlen(entrant->label));
	return width;
}

static void print_time(double us)
{
	printf(" %7.*f", us < 100 ? 2 : us < 10000 ? 1 : 0, us);
}

static void print_spreads(const struct bench *bench, double compress, double decompress)
{
	printf(" %6s %6s\n", spread_percent(bench->emulated ? NAN : compress).text,
	       spread_percent(bench->emulated ? NAN : decompress).text);
}

static void print_figures(const struct bench *bench, const struct sample_part *part)
{
	const char *mark = bench->emulated ? "emulated us" : "us per call";
	int width = label_width(bench);

	printf("%*s %26s    compress, %11s  decompress, %11s" SPREAD_TITLE, width, "", "", mark,
	       mark);
	printf("%-*s %10s %7s %7s  %7s %7s %7s  %7s %7s %7s %6s %6s\n", width, "algorithm",
	       "bytes", "ratio", "memory", "mean", "p99", "worst", "mean", "p99", "worst", "comp",
	       "decomp");
	for_each_entrant(entrant, bench) {
		struct figures figures = sum_up(bench, entrant, part);

		printf("%-*s %10zu %7.3f", width, entrant->label, figures.compressed_bytes,
		       figures.ratio);
		if (figures.memory_bytes)
			printf(" %6.1f%%", 100 * figures.memory_bytes / part->bytes);
		else
			printf(" %7s", "-");
		for (int op = ALG_OP_COMPRESS; op >= ALG_OP_DECOMPRESS; op--) {
			putchar(' ');
			print_time(figures.time[op].mean);
			print_time(figures.time[op].p99);
			print_time(figures.time[op].worst);
		}
		print_spreads(bench, figures.time[ALG_OP_COMPRESS].spread,
			      figures.time[ALG_OP_DECOMPRESS].spread);
	}
}

/* The least multiple of the peer's ratio among the files that make up @part. */
static double worst_file(const struct bench *bench, const struct entrant *entrant,
			 const struct sample_part *part)
{
	const struct sample *sample = &bench->sample;
	double worst = INFINITY;

	for (const struct sample_part *file = sample->parts;
	     file < sample->parts + sample->part_count; file++)
		if (file->count && (part == &sample->whole || part == file))
			worst = fmin(worst, compare(bench, entrant, entrant->peer, file).ratio);
	return worst;
}

static void print_speed(const struct bench *bench, double multiple)
{
	if (bench->emulated)
		printf(" %10s", "-");
	else
		printf(" %9.*fx", multiple < 1 ? 3 : 2, multiple);
}

static void print_against_peers(const struct bench *bench, const struct sample_part *part)
{
	int width = label_width(bench);
	bool first = true;

	for_each_entrant(entrant, bench) {
		struct multiples multiples;

		if (!entrant->peer)
			continue;
		if (first)
			printf("\nRatio and speed as multiples of a peer's (above 1 is better):\n"
			       "%-*s  %-9s %7s %10s %10s %10s %10s %8s" SPREAD_TITLE,
			       width, "algorithm", "peer", "ratio", "worst file", "compress",
			       "decompress", "workspace", "tables");
		first = false;

		multiples = compare(bench, entrant, entrant->peer, part);
		printf("%-*s  %-9s %6.3fx %9.3fx", width, entrant->label, entrant->peer->label,
		       multiples.ratio, worst_file(bench, entrant, part));
		print_speed(bench, multiples.speed[ALG_OP_COMPRESS]);
		print_speed(bench, multiples.speed[ALG_OP_DECOMPRESS]);
		printf(" %6zu KiB %4zu KiB", KIB(entrant->coder.codec->workspace_size),
		       KIB(entrant->coder.codec->tables_size));
		print_spreads(bench, multiples.spread[ALG_OP_COMPRESS],
			      multiples.spread[ALG_OP_DECOMPRESS]);
	}
}

static void print_other_builds(const struct bench *bench, const struct sample_part *part)
{
	int width = label_width(bench);
	bool first = true;

	for_each_entrant(entrant, bench) {
		struct multiples multiples;

		if (!entrant->original)
			continue;
		if (first)
			printf("\nTime as a multiple of another build's (below 1 is better):\n"
			       "%-*s  %-*s %10s %10s" SPREAD_TITLE, width, "algorithm", width,
			       "against", "compress", "decompress");
		first = false;

		multiples = compare(bench, entrant, entrant->original, part);
		printf("%-*s  %-*s %9.2fx %9.2fx", width, entrant->label, width,
		       entrant->original->label, 1 / multiples.speed[ALG_OP_COMPRESS],
		       1 / multiples.speed[ALG_OP_DECOMPRESS]);
		print_spreads(bench, multiples.spread[ALG_OP_COMPRESS],
			      multiples.spread[ALG_OP_DECOMPRESS]);
	}
}

static void print_part(const struct bench *bench, const struct sample_part *part, const char *name)
{
	printf("\n%s: %zu block%s of %u bytes (%zu bytes), and %zu same-filled left out\n", name,
	       part->count, part->count == 1 ? "" : "s", bench->sample.block_size, part->bytes,
	       part->same_filled);
	if (!part->count)
		return;
	putchar('\n');
	print_figures(bench, part);
	print_against_peers(bench, part);
	if (!bench->emulated)
		print_other_builds(bench, part);
}

static void print_conditions(const struct bench *bench)
{
	char *cpu = cpu_model();

	printf("%s, %s engine, %s caches, best of %u pass%s, every round trip verified\n", cpu,
	       engine_name(bench->engine), bench->cold ? "cold" : "warm", bench->passes,
	       bench->passes == 1 ? "" : "es");
	free(cpu);
	if (bench->engine == ENGINE_KERNEL)
		puts("Times include two system calls and their copies.");
	if (bench->passes > 1 && !bench->emulated)
		puts("The spread is how much longer each block's second best pass took, in all.");
}

void print_tables(const struct bench *bench, const struct doubts *doubts, bool per_file)
{
	const struct sample *sample = &bench->sample;
	bool several = sample->part_count > 1;
	char *advice = recommend(bench);

	print_conditions(bench);
	for (size_t i = 0; per_file && several && i < sample->part_count; i++)
		print_part(bench, &sample->parts[i], sample->parts[i].name);
	print_part(bench, &sample->whole, several ? "All files" : sample->parts[0].name);
	putchar('\n');
	print_doubts(doubts, stdout);
	printf("Recommendation: %s\n", advice);
	free(advice);
}
