// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: bench-spread start | machine MARK | figures [KNOB]
 *
 * Gives the benchmarks that are scripts the statistics and the warnings of "kcodec bench".
 *
 * "start" prints a mark, and "machine MARK" prints the warnings about this machine since then.
 *
 * "figures" reads lines of a name, a tab and a value: one for each figure in each round. For each
 * name it prints the name, the median and the spread, with tabs between them. The warnings follow,
 * and have no tab. KNOB is what a user sets to get more rounds.
 */
#include <math.h>
#include <stdlib.h>

#include "bench/doubts.h"
#include "bench/load.h"
#include "bench/machine.h"
#include "bench/spread.h"
#include "fail.h"

#define MARK_FORMAT "%llu,%llu,%u"

struct figure {
	char *name;
	double *values;
	size_t rounds;
};

static struct figure *figures;
static size_t figure_count;

static struct figure *figure_named(const char *name)
{
	for (size_t i = 0; i < figure_count; i++)
		if (!strcmp(figures[i].name, name))
			return &figures[i];
	figures = resize(figures, figure_count + 1, sizeof(*figures));
	figures[figure_count] = (struct figure){ format_string("%s", name) };
	return &figures[figure_count++];
}

static void add_line(char *line)
{
	char *name = strsep(&line, "\t\n"), *end = NULL;
	double value = line ? strtod(line, &end) : 0;
	struct figure *figure;

	if (!isfinite(value) || value <= 0 || end[strspn(end, "\n")])
		die("nothing was measured for %s", name);
	figure = figure_named(name);
	figure->values = resize(figure->values, figure->rounds + 1, sizeof(value));
	figure->values[figure->rounds++] = value;
}

static void sum_up_figures(struct doubts *doubts)
{
	size_t most_rounds = 0, room = 0;
	char *line = NULL;

	while (getline(&line, &room, stdin) > 0)
		add_line(line);
	free(line);
	if (!figure_count)
		die("nothing was measured");

	for (const struct figure *figure = figures; figure < figures + figure_count; figure++) {
		struct estimate median = median_of(figure->values, figure->rounds);

		printf("%s\t%.9g\t%s\n", figure->name, median.value,
		       spread_percent(median.spread).text);
		check_spread(doubts, median.spread, "%s", figure->name);
		most_rounds = max_t(size_t, most_rounds, figure->rounds);
	}
	check_rounds(doubts, most_rounds);
}

static void print_mark(void)
{
	struct cpu_ticks ticks = read_cpu_ticks();

	printf(MARK_FORMAT "\n", ticks.all, ticks.idle, ticks.cpus);
}

static void check_machine(struct doubts *doubts, const char *mark)
{
	struct cpu_ticks before;

	if (sscanf(mark, MARK_FORMAT, &before.all, &before.idle, &before.cpus) != 3)
		misuse("'%s' is not a mark from 'bench-spread start'", mark);
	check_emulation(doubts, is_emulated());
	check_load(doubts, other_load(before, read_cpu_ticks()));
}

int main(int argc, char **argv)
{
	struct doubts doubts = {};

	if (argc == 2 && !strcmp(argv[1], "start")) {
		print_mark();
	} else if (argc == 3 && !strcmp(argv[1], "machine")) {
		check_machine(&doubts, argv[2]);
	} else if ((argc == 2 || argc == 3) && !strcmp(argv[1], "figures")) {
		doubts.more_rounds = argv[2];
		sum_up_figures(&doubts);
	} else {
		misuse("usage: bench-spread start | machine MARK | figures [KNOB]");
	}
	print_doubts(&doubts, stdout);
	free_doubts(&doubts);
	if (fflush(stdout))
		die("standard output: %m");
	return 0;
}
