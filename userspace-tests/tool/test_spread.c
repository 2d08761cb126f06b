// SPDX-License-Identifier: GPL-2.0-only
/* The statistics that all the benchmarks share, and their view of the machine, on made-up data. */
#include <math.h>

#include "bench/doubts.h"
#include "bench/load.h"
#include "bench/spread.h"
#include "lib/unit.h"

#define EXACT 0.000001

static void assert_estimate(struct estimate estimate, double value, double spread)
{
	assert_true(fabs(estimate.value - value) < EXACT);
	if (isnan(spread))
		assert_true(isnan(estimate.spread));
	else
		assert_true(fabs(estimate.spread - spread) < EXACT);
}

static void a_best_time_must_come_twice(void **state)
{
	const double times[] = { 12, 10, 90, 10.5 };

	assert_estimate(best_of(times, 1), 12, NAN);
	assert_estimate(best_of(times, 3), 10, 0.2);
	assert_estimate(best_of(times, 4), 10, 0.05);
}

static void a_median_passes_over_an_outlier(void **state)
{
	const double values[] = { 10, 1000, 9, 10.5, 1 };

	assert_estimate(median_of(values, 1), 10, NAN);
	assert_estimate(median_of(values, 5), 10, 0.1);
	assert_estimate(median_of((double []){ 8, 12 }, 2), 10, 0.1);
	assert_estimate(median_of((double []){ 10, 14, 10 }, 3), 10, 0.2);
}

/* The best times of these would make a multiple of 4.8. */
static void a_lucky_round_does_not_make_a_multiple(void **state)
{
	const double own[] = { 30, 10, 30, 45, 30 }, peer[] = { 48, 48, 48, 72, 48 };

	assert_estimate(speed_multiple(own, peer, ARRAY_SIZE(own)), 1.6, 0);
}

static struct cpu_ticks ticks_of(char *text)
{
	FILE *file = fmemopen(text, strlen(text), "r");
	struct cpu_ticks ticks = parse_cpu_ticks(file);

	fclose(file);
	return ticks;
}

static void the_load_leaves_out_the_benchmarks_own_cpu(void **state)
{
	char *stat = "cpu  1 2 3 40 50 6 7 8 9 9\ncpu0 1\ncpu1 1\ncpu2 1\nintr 5\n";
	struct cpu_ticks start = ticks_of(stat);

	assert_int_equal(start.all, 117);
	assert_int_equal(start.idle, 90);
	assert_int_equal(start.cpus, 3);
	assert_true(other_load(start, (struct cpu_ticks){ 117 + 300, 90 + 200, 3 }) < EXACT);
	assert_true(other_load(start, (struct cpu_ticks){ 117 + 300, 90 + 300, 3 }) == 0);
	assert_true(other_load(start, (struct cpu_ticks){ 117 + 300, 90 + 75, 3 }) == 0.625);
	assert_true(other_load(start, (struct cpu_ticks){ 117 + 300, 90, 3 }) == 1);
}

static void a_load_that_cannot_be_told_is_unknown(void **state)
{
	struct cpu_ticks none = ticks_of("nonsense\n"), one = { .cpus = 1 }, two = { .cpus = 2 };

	assert_true(isnan(other_load(none, none)));
	assert_true(isnan(other_load(two, (struct cpu_ticks){ 9, 0, 2 })));
	assert_true(isnan(other_load(one, (struct cpu_ticks){ 99, 0, 1 })));
}

static void what_an_idle_machine_does_is_no_cause_for_doubt(void **state)
{
	struct doubts doubts = {};

	check_cpu_share(&doubts, 0.004, 0.012);
	check_cpu_share(&doubts, 57, 60);
	check_load(&doubts, 0.3);
	check_load(&doubts, NAN);
	check_spread(&doubts, 0.09, "steady");
	check_spread(&doubts, NAN, "single");
	check_rounds(&doubts, FEWEST_ROUNDS);
	assert_false(has_doubts(&doubts));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_best_time_must_come_twice),
		cmocka_unit_test(a_median_passes_over_an_outlier),
		cmocka_unit_test(a_lucky_round_does_not_make_a_multiple),
		cmocka_unit_test(the_load_leaves_out_the_benchmarks_own_cpu),
		cmocka_unit_test(a_load_that_cannot_be_told_is_unknown),
		cmocka_unit_test(what_an_idle_machine_does_is_no_cause_for_doubt),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
