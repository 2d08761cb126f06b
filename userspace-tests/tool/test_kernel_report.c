// SPDX-License-Identifier: GPL-2.0-only
/* The report of "make bench-kernel", on made-up rounds. */
#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../bench-kernel/timing.h"
#include "lib/unit.h"

#define ROUNDS 5

static struct contender ours, peer, contenders[2];
static struct run run;
static char text[8192], svg[16384];

static void fill(struct contender *contender, double ratio, double us)
{
	for (enum route route = 0; route < ROUTES; route++) {
		struct series *series = &contender->series[route];

		*series = (struct series){ ratio, .rounds = ROUNDS };
		for (int i = 0; i < ROUNDS; i++) {
			series->times[COMPRESS][i] = 2 * us;
			series->times[DECOMPRESS][i] = us;
		}
	}
}

static int set_up(void **state)
{
	peer = (struct contender){ "zstd" };
	ours = (struct contender){ "lzhuff", &peer };
	fill(&ours, 6, 5);
	fill(&peer, 5, 8);
	run = (struct run){ contenders, ARRAY_SIZE(contenders), "made up", 8 << 20, 9.9, 10 };
	return 0;
}

static void report(void)
{
	FILE *text_file = fmemopen(text, sizeof(text), "w");
	FILE *svg_file = fmemopen(svg, sizeof(svg), "w");

	contenders[0] = ours;
	contenders[1] = peer;
	write_report(&run, text_file, svg_file);
	fclose(text_file);
	fclose(svg_file);
}

static void steady_rounds_give_no_warning(void **state)
{
	report();
	assert_non_null(strstr(text, "lzhuff         5  6.00    10.00   0.0%       5.00   0.0%"));
	assert_non_null(strstr(text, "zstd    1.200    1.600   0.0%      1.600   0.0%\n"));
	assert_null(strstr(text, "Warning"));
	assert_null(strstr(svg, "Warning"));
}

static void one_lucky_round_is_named_and_leaves_the_multiple_alone(void **state)
{
	ours.series[ROUTE_BLOCK_IO].times[DECOMPRESS][3] = 2;
	report();
	assert_non_null(strstr(text, "2.00   150%  zstd    1.200    1.600   0.0%      1.600 "));
	assert_non_null(strstr(text, "In doubt: lzhuff decompress time in block I/O (150%)\n"));
	assert_non_null(strstr(svg, "Warning"));
}

static void a_scattered_multiple_is_named(void **state)
{
	for (int i = 0; i < 2; i++)
		peer.series[ROUTE_ZSWAP].times[COMPRESS][i] *= 1.5;
	report();
	assert_non_null(strstr(text, "In doubt: lzhuff compress multiple in zswap (50.0%)\n"));
	assert_null(strstr(svg, "Warning"));
}

static void a_shared_cpu_and_few_pages_are_named(void **state)
{
	run.wall_seconds = 2 * run.cpu_seconds;
	run.bytes = 100 * PAGE;
	report();
	assert_non_null(strstr(text, "Warning: The benchmark had its CPU for only 50%"));
	assert_non_null(strstr(text, "Give it at least 2048 KiB"));
}

static bool report_fails(void)
{
	int status;

	fflush(stdout);
	if (!fork()) {
		close(STDERR_FILENO);
		report();
		_exit(EXIT_SUCCESS);
	}
	wait(&status);
	return WIFEXITED(status) && WEXITSTATUS(status) == EXIT_FAILURE;
}

static void a_missing_figure_fails(void **state)
{
	assert_false(report_fails());
	peer.series[ROUTE_SWAP].ratio = INFINITY;
	assert_true(report_fails());
	set_up(state);
	ours.series[ROUTE_ZSWAP].times[DECOMPRESS][1] = 0;
	assert_true(report_fails());
	set_up(state);
	ours.series[ROUTE_SWAP].rounds = 0;
	assert_true(report_fails());
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(steady_rounds_give_no_warning, set_up),
		cmocka_unit_test_setup(one_lucky_round_is_named_and_leaves_the_multiple_alone,
				       set_up),
		cmocka_unit_test_setup(a_scattered_multiple_is_named, set_up),
		cmocka_unit_test_setup(a_shared_cpu_and_few_pages_are_named, set_up),
		cmocka_unit_test_setup(a_missing_figure_fails, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
