// SPDX-License-Identifier: GPL-2.0-only
/* The array mode in each algorithm that has it: what it is chosen for, and its checks. */
#include <math.h>

#include "modes/arrays/arrays.h"
#include "search/heap.h"
#include "lib/array_hosts.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE], out[MAX_STREAM];

static bool is_array_stream(const struct host *host)
{
	return last_stream[0] % STREAM_MAX_MODES == host->mode;
}

/* Each of @channels channels takes random steps of @bits bits. */
static void fill_walk(u8 *to, size_t size, size_t width, size_t channels, size_t bits, u64 seed)
{
	u64 values[8];

	for (size_t i = 0; i < channels; i++)
		values[i] = random_word(&seed);
	for (size_t at = 0; at < size; at++) {
		u64 *value = &values[at / width % channels];

		if (at % width == 0)
			*value += (s64)random_word(&seed) >> (64 - bits);
		to[at] = *value >> 8 * (at % width);
	}
}

static void fill_sound(u8 *to, size_t size, u64 seed)
{
	fill_walk(to, size, 2, 1, 6, seed);
}

static void assert_array_within(size_t size, size_t longest, const char *name)
{
	for_each_host(host) {
		size_t length = assert_round_trip(host->codec, data, size);
		/* arith tries its own model on every short array, and beats a counter. */
		bool may_win = host->codec == &kcodec_arith && length < PAGE / 32;

		assert_that((is_array_stream(host) || may_win) && length <= longest,
			    "%s, %s: mode %d and %zu bytes, for at most %zu", host->codec->name,
			    name, last_stream[0] % STREAM_MAX_MODES, length, longest);
	}
}

/* Steps of half an element take half a page. The array may take an eighth more. */
static void finds_every_width_and_alignment(void **state)
{
	for (size_t width = 1; width <= 8; width *= 2) {
		for (size_t channels = 1; channels <= 4; channels++) {
			for (size_t offset = 0; offset < width; offset++) {
				fill_walk(out, PAGE + offset, width, channels, 4 * width, offset);
				memcpy(data, out + offset, PAGE);
				assert_array_within(PAGE, PAGE / 2 + PAGE / 16, "walk");
			}
		}
	}
}

static void a_counter_costs_a_few_words(void **state)
{
	for (size_t i = 0; i < PAGE / 8; i++)
		store_word(data + 8 * i, 1700000000000000000 + 1000000000 * i);
	assert_array_within(PAGE, 60, "times");
	for (size_t i = 0; i < PAGE / 4; i++)
		put_unaligned_le32(70000 + i, data + 4 * i);
	assert_array_within(PAGE, 60, "indices");
}

/* Each difference takes 9 bits off the mantissa of this curve, so one would leave 5.4 bytes. */
static void a_smooth_curve_gets_higher_differences(void **state)
{
	for (size_t i = 0; i < PAGE / 8; i++) {
		double value = 3 + sin(i / 500.0);
		u64 word;

		memcpy(&word, &value, sizeof(word));
		store_word(data + 8 * i, word);
	}
	assert_array_within(PAGE, PAGE / 8 * 3, "curve");
}

/* Four such lags would reach back beyond the start of the block from the first sample. */
static void long_records_get_second_differences(void **state)
{
	u64 seed = 1, firsts[9], steps[9];

	for (size_t field = 0; field < ARRAY_SIZE(firsts); field++) {
		firsts[field] = random_word(&seed);
		steps[field] = random_below(&seed, 1 << 20);
	}
	for (size_t i = 0; i < PAGE / 8; i++)
		store_word(data + 8 * i, firsts[i % 9] + i / 9 * (i / 9) * steps[i % 9]);
	for_each_host(host)
		assert_in_range(assert_round_trip(host->codec, data, PAGE), 1, PAGE / 2);
}

/* The steps have 8 bits of noise, and the table may take twice that. */
static void sorted_pointers_cost_about_their_steps(void **state)
{
	u64 seed = 1, pointer = 0x7f3a12c45670;

	for (size_t i = 0; i < PAGE / 8; i++) {
		pointer += 16 * random_below(&seed, 256);
		store_word(data + 8 * i, pointer);
	}
	for_each_host(host)
		assert_in_range(assert_round_trip(host->codec, data, PAGE), 1, 2 * PAGE / 8);
}

static void unrelated_numbers_get_no_differences(void **state)
{
	u64 seed = 1;

	for (size_t i = 0; i < PAGE / 4; i++)
		put_unaligned_le32(random_below(&seed, 1 << 18), data + 4 * i);
	assert_array_within(PAGE, PAGE / 4 * 18 / 8 + 30, "uniform");
}

/* A record's fields differ in kind as a heap's words do, but each keeps its kind. */
static void records_are_no_heap(void **state)
{
	for (size_t words = 2; words <= 3; words++) {
		u64 seed = 1, time = 1700000000000;

		for (size_t i = 0; i < PAGE / 8; i++) {
			time += random_below(&seed, 50);
			store_word(data + 8 * i, i % words ? 1000 + i : time);
		}
		assert_false(kcodec_looks_like_heap(data, PAGE));
		for_each_host(host)
			assert_in_range(assert_round_trip(host->codec, data, PAGE), 1,
					PAGE / 8 / words + 150);
	}
}

static void pointers_to_many_regions_are_a_heap(void **state)
{
	for (u64 regions = 1; regions <= 4; regions += 3) {
		u64 seed = 1;

		for (size_t i = 0; i < PAGE / 8; i++)
			store_word(data + 8 * i, 0x1f3a5eed0000 + 16 * i +
						 ((u64)random_below(&seed, regions) << 45));
		assert_int_equal(kcodec_looks_like_heap(data, PAGE), regions > 1);
	}
}

/* Such an array is only a Huffman code, so it stays only where the host has done worse. */
static void categories_are_coded_both_ways(void **state)
{
	u64 seed = 1;

	for (size_t i = 0; i < 2 * PAGE; i++)
		data[i] = 1 + random_below(&seed, 3);
	for_each_host(host) {
		assert_in_range(assert_round_trip(host->codec, data, PAGE), 1, PAGE / 4 + 20);
		assert_round_trip(host->codec, data, 2 * PAGE);
		assert_false(is_array_stream(host));
	}
}

static void other_memory_is_seldom_tried(void **state)
{
	static const enum sample_kind kinds[] = { SAMPLE_HEAP, SAMPLE_TEXT, SAMPLE_NOISE };
	static struct repeat_scratch scratch;
	struct array_choice choice;

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		unsigned int tried = 0;

		for (u64 seed = 0; seed < 200; seed++) {
			sample_fill(kinds[i], seed, data, PAGE);
			tried += kcodec_choose_array(data, PAGE, &choice, &scratch);
		}
		assert_that(tried <= 10, "%u pages of %s", tried, sample_name(kinds[i]));
	}
}

static void repeats_are_left_to_the_host(void **state)
{
	static const size_t periods[] = { 200, 1000, PAGE, PAGE + 1000, 3 * PAGE - 8 };

	for (size_t i = 0; i < ARRAY_SIZE(periods); i++) {
		size_t period = periods[i], size = period < PAGE ? PAGE : 8 * period;

		fill_walk(data, period, 8, 1, 40, i);
		for (size_t at = period; at < size; at++)
			data[at] = data[at - period];
		for_each_host(host)
			assert_in_range(assert_round_trip(host->codec, data, size), 1,
					period + size / 32);
	}
}

/* Rows like these have no equal words, unless their length is a multiple of 8. */
static void rows_of_any_length_cost_a_few_bytes_each(void **state)
{
	for (size_t length = 5; length < 70; length++) {
		sample_fill(SAMPLE_TEXT, length, data, length);
		for (size_t at = length; at < 4 * PAGE; at++)
			data[at] = data[at - length] + 3 * (at % length == 2);
		for_each_host(host)
			for (size_t size = PAGE; size <= 4 * PAGE; size *= 4)
				assert_in_range(assert_round_trip(host->codec, data, size), 1,
						size / PAGE * 250 + 3 * size / length);
	}
}

/* Returns a bit for each block that is sound. The others are of kind @rest. */
static u32 fill_blocks(size_t size, u32 arrays, enum sample_kind rest)
{
	u32 present = 0;

	for (size_t block = 0; block * PAGE < size; block++) {
		size_t part = size_of_block(size, block);

		if (arrays >> block & 1)
			fill_sound(data + block * PAGE, part, block);
		else
			sample_fill(rest, block, data + block * PAGE, part);
		present |= (u32)(part >= ARRAY_SHORTEST_GUESS) << block;
	}
	return arrays & present;
}

static void each_block_is_chosen_by_itself(void **state)
{
	static const u32 patterns[] = { ~0u, 1, 2, ~1u, 0x55555555, 0x80000001, 0x0ff00ff6 };
	static const size_t sizes[] = {
		PAGE + 1, PAGE + 511, PAGE + 512, 2 * PAGE, 4 * PAGE, 8 * PAGE + 3000,
		KCODEC_MAX_SIZE - 1, KCODEC_MAX_SIZE,
	};

	for (size_t i = 0; i < ARRAY_SIZE(patterns) * ARRAY_SIZE(sizes); i++) {
		size_t size = sizes[i % ARRAY_SIZE(sizes)], blocks = DIV_ROUND_UP(size, PAGE);
		u32 arrays = fill_blocks(size, patterns[i / ARRAY_SIZE(sizes)],
					 i % 3 ? SAMPLE_TEXT : SAMPLE_NOISE);

		for_each_host(host) {
			assert_round_trip(host->codec, data, size);
			assert_int_equal(is_array_stream(host), arrays != 0);
			for (size_t byte = 0; arrays && 8 * byte < blocks; byte++)
				assert_int_equal(last_stream[header_size(last_stream) + byte],
						 (u8)(arrays >> 8 * byte));
		}
	}
}

/* The samples reach for words behind and ahead, against the guard pages. */
static void every_length_round_trips(void **state)
{
	for (size_t size = 480; size <= PAGE; size += size < 800 || is_thorough() ? 1 : 29) {
		sample_fill(SAMPLE_NUMBERS, size, data, size);
		for_each_host(host)
			assert_round_trip(host->codec, data, size);
	}
}

static void assert_capacity_decides_nothing(const struct kcodec *codec, size_t size)
{
	int length = assert_round_trip(codec, data, size);

	for (int capacity = length + 4; capacity >= 0; capacity -= capacity > length - 8 ? 1 : 97) {
		assert_int_equal(try_compress(codec, data, size, out, capacity),
				 capacity < length ? -ENOSPC : length);
		if (capacity >= length)
			assert_memory_equal(out, last_stream, length);
	}
}

/* That holds too where a page is coded both ways, and where the rest is coded or stored. */
static void capacity_decides_nothing(void **state)
{
	for_each_host(host) {
		for (u64 seed = 0; seed < 40; seed++) {
			sample_fill(SAMPLE_NUMBERS, seed, data, PAGE);
			assert_capacity_decides_nothing(host->codec, PAGE);
		}
		for (size_t tail = 1; tail < 2000; tail *= 3) {
			fill_blocks(PAGE + tail, 1, tail % 4 == 1 ? SAMPLE_NOISE : SAMPLE_TEXT);
			assert_capacity_decides_nothing(host->codec, PAGE + tail);
		}
	}
}

/* Decodes the last stream with some bits of one byte flipped. */
static int decode_flipped(const struct host *host, size_t length, size_t at, u8 bits)
{
	int result;

	last_stream[at] ^= bits;
	result = try_decompress(host->codec, last_stream, length, out, KCODEC_MAX_SIZE);
	last_stream[at] ^= bits;
	return result;
}

static void the_bitmap_names_blocks_that_exist(void **state)
{
	fill_blocks(2 * PAGE, 1, SAMPLE_TEXT);
	for_each_host(host) {
		size_t length = assert_round_trip(host->codec, data, 2 * PAGE);

		for (unsigned int bit = 0; bit < 8; bit++)
			assert_int_equal(decode_flipped(host, length, header_size(last_stream),
							BIT(bit)), -EBADMSG);
	}
	/* The second array moves to block 3, which would lie beyond the destination. */
	fill_blocks(2 * PAGE, BIT(0) | BIT(1), SAMPLE_TEXT);
	for_each_host(host) {
		size_t length = assert_round_trip(host->codec, data, 2 * PAGE);

		assert_int_equal(decode_flipped(host, length, header_size(last_stream),
						BIT(1) | BIT(3)), -EBADMSG);
	}
}

static void the_rest_has_the_length_and_mode_that_it_says(void **state)
{
	for (int is_stored = 0; is_stored < 2; is_stored++) {
		fill_blocks(2 * PAGE, 2, is_stored ? SAMPLE_NOISE : SAMPLE_TEXT);
		for_each_host(host) {
			size_t length = assert_round_trip(host->codec, data, 2 * PAGE);
			unsigned int mode = last_stream[length - 3] % STREAM_MAX_MODES;

			assert_int_equal(mode == host->mode, is_stored);
			/* One of the host's modes might happen to read the body of another. */
			for (unsigned int other = host->mode; other < STREAM_MAX_MODES; other++)
				assert_int_equal(decode_flipped(host, length, length - 3,
								mode ^ other),
						 other == mode ? 2 * PAGE : -EBADMSG);
			/* A coded rest must be shorter than its data, which a stored one is not. */
			for (unsigned int own = 0; is_stored && own < host->mode; own++)
				assert_int_equal(decode_flipped(host, length, length - 3,
								mode ^ own), -EBADMSG);
			for (unsigned int bit = 3; bit < 24; bit++)
				assert_int_equal(decode_flipped(host, length, length - 3 + bit / 8,
								BIT(bit % 8)), -EBADMSG);
			for (size_t cut = 1; cut < 16; cut++)
				assert_int_equal(decode_flipped(host, cut, 0, 0), -EBADMSG);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_every_width_and_alignment),
		cmocka_unit_test(a_counter_costs_a_few_words),
		cmocka_unit_test(a_smooth_curve_gets_higher_differences),
		cmocka_unit_test(long_records_get_second_differences),
		cmocka_unit_test(sorted_pointers_cost_about_their_steps),
		cmocka_unit_test(unrelated_numbers_get_no_differences),
		cmocka_unit_test(records_are_no_heap),
		cmocka_unit_test(pointers_to_many_regions_are_a_heap),
		cmocka_unit_test(categories_are_coded_both_ways),
		cmocka_unit_test(other_memory_is_seldom_tried),
		cmocka_unit_test(repeats_are_left_to_the_host),
		cmocka_unit_test(rows_of_any_length_cost_a_few_bytes_each),
		cmocka_unit_test(each_block_is_chosen_by_itself),
		cmocka_unit_test(every_length_round_trips),
		cmocka_unit_test(capacity_decides_nothing),
		cmocka_unit_test(the_bitmap_names_blocks_that_exist),
		cmocka_unit_test(the_rest_has_the_length_and_mode_that_it_says),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
