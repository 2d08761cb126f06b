// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's arithmetic and advice on made-up results, and its check of round trips. */
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/measure.h"
#include "bench/report.h"
#include "bench/zsmalloc.h"
#include "lib/unit.h"

#define BLOCKS 200

static struct sample_block blocks[BLOCKS];
static struct result results[4][BLOCKS];
static struct entrant entrants[4];
static struct bench bench;

static int set_up(void **state)
{
	static u8 data[BLOCKS * PAGE];

	sample_fill(SAMPLE_HEAP, 1, data, 2 * PAGE);
	for (size_t i = 0; i < BLOCKS; i++)
		blocks[i] = (struct sample_block){ i * PAGE, PAGE };
	bench = (struct bench){ .entrants = entrants, .passes = 1 };
	bench.sample = (struct sample){ .block_size = PAGE, .data = data, .blocks = blocks };
	bench.sample.whole = (struct sample_part){ "data", 0, BLOCKS, sizeof(data) };
	bench.sample.parts = &bench.sample.whole;
	return 0;
}

/* One for whom every page takes @size bytes, and @us in each direction. */
static struct entrant *enter(char *label, unsigned int size, unsigned int us)
{
	struct entrant *entrant = &entrants[bench.count];

	*entrant = (struct entrant){ label, .is_for_swap = true, .results = results[bench.count] };
	bench.count++;
	for (size_t i = 0; i < BLOCKS; i++)
		entrant->results[i] = (struct result){ size, { 1000 * us, 1000 * us } };
	return entrant;
}

static void zsmalloc_has_the_kernels_classes(void **state)
{
	struct zsmalloc pool;

	assert_true(zsmalloc_init(&pool, PAGE));
	assert_float_equal(zsmalloc_cost(&pool, 1), 32, 0);
	assert_float_equal(zsmalloc_cost(&pool, 24), 32, 0);
	assert_float_equal(zsmalloc_cost(&pool, 25), 48, 0);
	assert_float_equal(zsmalloc_cost(&pool, 2040), 2048, 0);
	/* zram on 6.12 keeps a page as it is from 3625 bytes up. Just below, 9 share 8 pages. */
	assert_float_equal(zsmalloc_cost(&pool, 3624), 8.0 * PAGE / 9, 0.01);
	assert_float_equal(zsmalloc_cost(&pool, 3625), PAGE, 0);
	assert_float_equal(zsmalloc_cost(&pool, PAGE), PAGE, 0);
	assert_false(zsmalloc_init(&pool, PAGE + 1));
}

static void times_give_mean_percentile_and_worst(void **state)
{
	struct entrant *entrant = enter("a", 1024, 7);
	struct figures figures;

	for (size_t i = 0; i < BLOCKS; i++)
		entrant->results[i].best_ns[ALG_OP_COMPRESS] = 1000 * (BLOCKS - i);
	figures = sum_up(&bench, entrant, &bench.sample.whole);
	assert_float_equal(figures.ratio, 4, 0);
	assert_float_equal(figures.time[ALG_OP_COMPRESS].mean, 100.5, 0);
	assert_float_equal(figures.time[ALG_OP_COMPRESS].p99, 198, 0);
	assert_float_equal(figures.time[ALG_OP_COMPRESS].worst, 200, 0);
	assert_float_equal(figures.time[ALG_OP_DECOMPRESS].worst, 7, 0);
}

static void better_is_above_one(void **state)
{
	struct entrant *good = enter("good", 1000, 2);
	struct entrant *poor = enter("poor", 1500, 8);
	struct multiples multiples = compare(&bench, good, poor, &bench.sample.whole);

	assert_float_equal(multiples.ratio, 1.5, 0.0001);
	assert_float_equal(multiples.speed[ALG_OP_COMPRESS], 4, 0);
}

static void assert_advice(const char *expected)
{
	char *advice = recommend(&bench);

	assert_string_equal(advice, expected);
	free(advice);
}

static void recommends_the_smallest_that_is_fast_enough(void **state)
{
	enter("slow", 504, 100);
	assert_advice("slow for swap (12% of the memory).");
	enter("good", 1016, 10);
	assert_advice("good for swap (25% of the memory); slow for idle pages (12%).");
	enter("fast", 2040, 1);
	enter("outsider", 24, 1)->is_for_swap = false;
	entrants[0].is_for_swap = false;
	assert_advice("good for swap (25% of the memory); fast if only speed counts (50%).");
	bench.emulated = true;
	assert_advice("good, by size alone (25% of the memory), under emulation.");
}

static void set_compress_time(struct entrant *entrant, unsigned int us)
{
	for (size_t i = 0; i < BLOCKS; i++)
		entrant->results[i].best_ns[ALG_OP_COMPRESS] = 1000 * us;
}

static void what_is_slower_than_zstd_is_for_those_short_of_memory(void **state)
{
	struct entrant *small = enter("small", 504, 10);

	enter("good", 1016, 4);
	assert_advice("small for swap (12% of the memory); good if only speed counts (25%).");
	enter("zstd-3", 2040, 8);
	assert_advice("good for swap (25% of the memory); small if memory is short (12%).");
	enter("slow", 248, 16);
	set_compress_time(small, 80);
	assert_advice("good for swap (25% of the memory); small if memory is short (12%); "
		      "slow for idle pages (6%).");
	set_compress_time(small, 81);
	assert_advice("good for swap (25% of the memory); slow for idle pages (6%).");
}

static int decompress_wrongly(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
			      void *workspace)
{
	int err = kcodec_list[0]->decompress(src, slen, dst, dlen, workspace);

	dst[PAGE - 1] ^= 1;
	return err;
}

static int decompress_nothing(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
			      void *workspace)
{
	return 0;
}

static int exit_status_with(typeof(decompress_nothing) *decompress)
{
	struct kcodec codec = *kcodec_list[0];
	int status;

	fflush(stdout);
	if (!fork()) {
		close(STDERR_FILENO);
		codec.decompress = decompress;
		bench.sample.whole.count = 2;
		coder_open_native(&enter("suspect", 0, 0)->coder, &codec);
		measure(&bench);
		_exit(EXIT_SUCCESS);
	}
	wait(&status);
	assert_true(WIFEXITED(status));
	return WEXITSTATUS(status);
}

static void a_failed_round_trip_stops_the_run(void **state)
{
	assert_int_equal(exit_status_with(kcodec_list[0]->decompress), EXIT_SUCCESS);
	assert_int_equal(exit_status_with(decompress_wrongly), EXIT_FAILURE);
	assert_int_equal(exit_status_with(decompress_nothing), EXIT_FAILURE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(zsmalloc_has_the_kernels_classes),
		cmocka_unit_test_setup(times_give_mean_percentile_and_worst, set_up),
		cmocka_unit_test_setup(better_is_above_one, set_up),
		cmocka_unit_test_setup(recommends_the_smallest_that_is_fast_enough, set_up),
		cmocka_unit_test_setup(what_is_slower_than_zstd_is_for_those_short_of_memory,
				       set_up),
		cmocka_unit_test_setup(a_failed_round_trip_stops_the_run, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
