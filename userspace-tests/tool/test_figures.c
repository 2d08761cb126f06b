// SPDX-License-Identifier: GPL-2.0-only
/* The benchmark's arithmetic and advice on made-up results, and its check of round trips. */
#include <math.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/measure.h"
#include "bench/report.h"
#include "bench/zsmalloc.h"
#include "lib/unit.h"

#define BLOCKS	200
#define EXACT	0.000001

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

/* Gives each block these passes, in both directions. */
static void set_passes(struct entrant *entrant, const unsigned int *ns, size_t passes)
{
	bench.passes = passes;
	for (size_t i = 0; i < BLOCKS; i++) {
		entrant->results[i] = (struct result){ entrant->results[i].size };
		for (size_t k = 0; k < DIRECTIONS * passes; k++)
			record_time(&entrant->results[i], k % DIRECTIONS, ns[k / DIRECTIONS]);
	}
}

#define SET_PASSES(entrant, ...) \
	set_passes(entrant, (unsigned int []){ __VA_ARGS__ }, \
		   ARRAY_SIZE(((unsigned int []){ __VA_ARGS__ })))

static void the_spread_is_the_gap_to_the_second_best_pass(void **state)
{
	struct entrant *own = enter("own", 1000, 0), *peer = enter("peer", 1000, 0);
	const struct sample_part *whole = &bench.sample.whole;

	SET_PASSES(own, 2000);
	assert_true(isnan(sum_up(&bench, own, whole).time[ALG_OP_COMPRESS].spread));
	SET_PASSES(own, 9000, 2100, 2000, 5000);
	SET_PASSES(peer, 4000, 9000, 4800, 5000);
	assert_float_equal(sum_up(&bench, own, whole).time[ALG_OP_COMPRESS].mean, 2, EXACT);
	assert_float_equal(sum_up(&bench, own, whole).time[ALG_OP_COMPRESS].spread, 0.05, EXACT);
	assert_float_equal(compare(&bench, own, peer, whole).spread[ALG_OP_COMPRESS], 0.2, EXACT);
}

/* @expected is the only doubt, and its text has @words. DOUBTS stands for none. */
static void assert_doubt(bool per_file, enum doubt expected, const char *words)
{
	struct doubts doubts = judge(&bench, per_file);

	for (enum doubt doubt = 0; doubt < DOUBTS; doubt++)
		assert_int_equal(!!doubts.text[doubt], doubt == expected);
	if (expected != DOUBTS)
		assert_non_null(strstr(doubts.text[expected], words));
	free_doubts(&doubts);
}

static void a_quiet_run_has_no_warning(void **state)
{
	/* One pass was interrupted, and a block that is only copied is at the clock's limit. */
	SET_PASSES(enter("coder", 1000, 0), 5200, 5000, 90000, 5100, 5300);
	SET_PASSES(enter("copier", PAGE, 0), 90, 60, 80, 80, 80);
	bench.cpu_seconds = 9.8;
	bench.wall_seconds = 10;
	bench.other_load = 0.1;
	assert_doubt(true, DOUBTS, NULL);
}

static void each_cause_has_its_warning(void **state)
{
	struct entrant *entrant = enter("shaky", 1000, 0);

	SET_PASSES(entrant, 5000, 7000, 8000);
	assert_doubt(false, DOUBT_WIDE_SPREAD, "shaky compress (40.0%); shaky decompress (40.0%)");
	SET_PASSES(entrant, 5000, 7000);
	assert_doubt(false, DOUBT_FEW_ROUNDS, "--passes");
	SET_PASSES(entrant, 5000, 5000, 5000);
	bench.other_load = 0.9;
	assert_doubt(false, DOUBT_BUSY_MACHINE, "90% busy");
	bench.other_load = NAN;
	bench.sample.whole.bytes = PAGE;
	assert_doubt(false, DOUBT_LITTLE_DATA, "at least 128 KiB");
	bench.sample.whole.bytes = BLOCKS * PAGE;
	bench.cpu_seconds = 1;
	bench.wall_seconds = 2;
	assert_doubt(false, DOUBT_SHARED_CPU, "only 50%");
	bench.emulated = true;
	bench.passes = 1;
	assert_doubt(false, DOUBT_EMULATED, "emulated");
}

static void a_files_spread_counts_where_files_are_shown(void **state)
{
	struct sample_part files[] = { { "small", 0, 1 }, { "empty", 1, 0 },
				       { "large", 1, BLOCKS - 1 } };

	SET_PASSES(enter("coder", 1000, 0), 5000, 5000, 5000);
	results[0][0].second_ns[ALG_OP_DECOMPRESS] = 7500;
	bench.sample.parts = files;
	bench.sample.part_count = ARRAY_SIZE(files);
	assert_doubt(false, DOUBTS, NULL);
	assert_doubt(true, DOUBT_WIDE_SPREAD, "In doubt: coder decompress on small (50.0%)");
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
		cmocka_unit_test_setup(the_spread_is_the_gap_to_the_second_best_pass, set_up),
		cmocka_unit_test_setup(a_quiet_run_has_no_warning, set_up),
		cmocka_unit_test_setup(each_cause_has_its_warning, set_up),
		cmocka_unit_test_setup(a_files_spread_counts_where_files_are_shown, set_up),
		cmocka_unit_test_setup(a_failed_round_trip_stops_the_run, set_up),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
