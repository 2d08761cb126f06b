// SPDX-License-Identifier: GPL-2.0-only
/* The rANS coder and its tables, apart from any model. */
#include <math.h>

#include "coding/rans.h"
#include "../../scripts/train/lib/rans_prices.h"
#include "lib/unit.h"

#define LONG_MESSAGE 20000

static u8 buffer[RANS_MAX_START_SIZE + RANS_MAX_SYMBOL_SIZE * LONG_MESSAGE + RANS_UNIT_SIZE];
static u8 *const buffer_end = buffer + sizeof(buffer) - RANS_UNIT_SIZE;
static u8 message[LONG_MESSAGE];
static u16 frequencies[RANS_SYMBOLS];
static struct rans_table table;

/* Codes the first @count symbols of the message, checks that they return, and gives the length. */
static size_t round_trip(size_t count)
{
	struct rans_encoder encoder = rans_encoder_at(buffer_end);
	struct rans_decoder decoder;
	const u8 *stream;

	for (size_t i = count; i--;)
		rans_put(&encoder, &table, message[i]);
	stream = rans_encoder_finish(&encoder);
	assert_in_range(buffer_end - stream, 0, RANS_MAX_START_SIZE + RANS_MAX_SYMBOL_SIZE * count);

	assert_true(rans_decoder_start(&decoder, stream));
	for (size_t i = 0; i < count; i++)
		assert_int_equal(rans_get(&decoder, &table), message[i]);
	assert_true(rans_decoder_ended(&decoder));
	assert_ptr_equal(decoder.in, buffer_end);
	return buffer_end - stream;
}

/* The example in Documentation/formats/rans-coder.rst, worked out by hand. */
static void writes_the_documented_example(void **state)
{
	static const u8 expected[] = { 0x00, 0x40, 0x00, 0x41, 0x80, 0x41 };
	static const u16 abc[RANS_SYMBOLS] = { ['a'] = 256, ['b'] = 128, ['c'] = 128 };

	assert_true(kcodec_rans_build(&table, abc));
	memcpy(message, "abca", 4);
	assert_int_equal(round_trip(4), sizeof(expected));
	assert_memory_equal(buffer_end - sizeof(expected), expected, sizeof(expected));
}

static void multiplying_divides_exactly(void **state)
{
	for (u32 frequency = 1; frequency <= RANS_SLOTS; frequency++) {
		u64 limit = (u64)frequency << (RANS_STATE_BITS - RANS_SLOT_BITS);

		/* The error is largest for the largest states, just below a multiple. */
		for (u64 x = limit - 2 * frequency; x < limit; x++)
			assert_int_equal(x * kcodec_rans_reciprocals[frequency] >>
					 RANS_RECIPROCAL_BITS, x / frequency);
	}
}

static void every_frequency_and_the_escape_come_back(void **state)
{
	u64 random = 1;

	for (u32 frequency = 0; frequency <= RANS_SLOTS; frequency++) {
		/* The last symbol is the one that shares its number with the escape's slots. */
		u8 symbol = frequency % 2 ? RANS_SYMBOLS - 1 : frequency;

		memset(frequencies, 0, sizeof(frequencies));
		frequencies[symbol] = frequency;
		assert_true(kcodec_rans_build(&table, frequencies));
		for (size_t i = 0; i < 300; i++)
			message[i] = random_below(&random, RANS_SLOTS) < frequency ?
				     symbol : random_word(&random);
		round_trip(frequency % 7);
		round_trip(300);
	}
}

static void a_certain_symbol_costs_nothing(void **state)
{
	static const u16 certain[RANS_SYMBOLS] = { [7] = RANS_SLOTS };

	assert_true(kcodec_rans_build(&table, certain));
	memset(message, 7, sizeof(message));
	assert_int_equal(round_trip(LONG_MESSAGE), RANS_STATES * RANS_UNIT_SIZE);
}

static void raw_bits_of_every_width_come_back(void **state)
{
	struct rans_encoder encoder = rans_encoder_at(buffer_end);
	const size_t widths = RANS_MAX_RAW_BITS + 1, count = 100 * widths;
	struct rans_decoder decoder;
	u32 values[count];
	u64 random = 2;

	for (size_t i = count; i--;) {
		u32 all = BIT(i % widths) - 1;

		values[i] = i % 5 == 0 ? 0 : i % 5 == 1 ? all : random_word(&random) & all;
		rans_put_bits(&encoder, values[i], i % widths);
	}
	assert_true(rans_decoder_start(&decoder, rans_encoder_finish(&encoder)));
	for (size_t i = 0; i < count; i++)
		assert_int_equal(rans_get_bits(&decoder, i % widths), values[i]);
	assert_true(rans_decoder_ended(&decoder));
}

static void any_input_keeps_the_states_in_range(void **state)
{
	static const u16 skewed[RANS_SYMBOLS] = { 500, 1, 1, [255] = 9 };

	assert_true(kcodec_rans_build(&table, skewed));
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		struct rans_decoder decoder;

		sample_fill(kind, 0, buffer, PAGE);
		memset(buffer, 1, RANS_MAX_START_SIZE);
		assert_true(rans_decoder_start(&decoder, buffer));
		while (decoder.in < buffer + PAGE) {
			const u8 *before = decoder.in;

			rans_get(&decoder, &table);
			assert_in_range(decoder.in - before, 0, RANS_MAX_SYMBOL_SIZE);
			rans_get_bits(&decoder, RANS_MAX_RAW_BITS);
			for (int i = 0; i < RANS_STATES; i++)
				assert_in_range(decoder.states[i], RANS_LOW,
						BIT(RANS_STATE_BITS) - 1);
		}
	}
}

static void a_state_of_zero_is_refused_and_a_wrong_end_noticed(void **state)
{
	for (int i = 0; i < RANS_STATES; i++) {
		struct rans_decoder decoder;

		for (int k = 0; k <= RANS_STATES; k++)
			put_unaligned_le16(RANS_LOW + (k == i), buffer + RANS_UNIT_SIZE * k);
		assert_true(rans_decoder_start(&decoder, buffer));
		assert_false(rans_decoder_ended(&decoder));
		put_unaligned_le16(0, buffer + RANS_UNIT_SIZE * i);
		assert_false(rans_decoder_start(&decoder, buffer));
	}
}

static void a_table_has_no_more_slots_than_there_are(void **state)
{
	static const u16 full[RANS_SYMBOLS] = { 1, [255] = RANS_SLOTS - 1 };
	static const u16 overfull[RANS_SYMBOLS] = { 1, [255] = RANS_SLOTS };
	static const u16 wrapping[RANS_SYMBOLS] = { 0x8000, 0x8000 };

	assert_true(kcodec_rans_build(&table, full));
	assert_false(kcodec_rans_build(&table, overfull));
	assert_false(kcodec_rans_build(&table, wrapping));
}

/* Returns the bits for each symbol that the table for @counts takes beyond their entropy. */
static double normalize(const u32 *counts)
{
	double total = 0, excess = 0;
	u8 prices[RANS_SYMBOLS];
	u32 escape;

	kcodec_rans_normalize(counts, frequencies);
	assert_true(kcodec_rans_build(&table, frequencies));
	rans_get_prices(&table, prices);
	escape = RANS_SLOTS - table.starts[RANS_SYMBOLS];
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		total += counts[s];
	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		double bits = RANS_SLOT_BITS - log2(frequencies[s] ?: escape / 256.0);

		if (!counts[s]) {
			assert_int_equal(frequencies[s], 0);
			continue;
		}
		assert_that(frequencies[s] || escape, "symbol %zu cannot be coded", s);
		assert_float_equal(prices[s], RANS_BIT_PRICE * bits, 0.6);
		excess += counts[s] * (bits - log2(total / counts[s]));
	}
	return excess / total;
}

static void equal_counts_share_the_slots_evenly(void **state)
{
	for (size_t symbols = 1; symbols <= RANS_SYMBOLS; symbols++) {
		u32 counts[RANS_SYMBOLS] = { 0 };

		for (size_t s = 0; s < symbols; s++)
			counts[s] = symbols % 2 ? 1 : RANS_MAX_TOTAL / symbols;
		assert_true(normalize(counts) < 0.035);
		assert_int_equal(table.starts[RANS_SYMBOLS], RANS_SLOTS);
	}
}

static void extreme_counts_leave_every_symbol_a_way(void **state)
{
	u32 counts[RANS_SYMBOLS] = { 1, 1 };

	for (size_t s = 2; s < 28; s++)
		counts[s] = counts[s - 1] + counts[s - 2];
	assert_true(normalize(counts) < 0.03);

	/* One symbol takes all but the least share for which the others still get a slot each. */
	for (u32 others = 1; others < 8; others++) {
		for (size_t s = 1; s < RANS_SYMBOLS; s++)
			counts[s] = others;
		counts[0] = 4000;
		assert_true(normalize(counts) < 0.4);
	}
	counts[0] = RANS_MAX_TOTAL - 255 * 7;
	assert_true(normalize(counts) < 0.01);
}

/* Rounding in a state of 12 bits or more loses less than 0.005 bits a symbol. */
static void a_stream_is_as_long_as_its_table_says(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		u32 counts[RANS_SYMBOLS] = { 0 };
		double bits, entropy = 0;

		sample_fill(kind, 0, message, LONG_MESSAGE);
		for (size_t i = 0; i < LONG_MESSAGE; i++)
			counts[message[i]]++;
		for (size_t i = 0; i < LONG_MESSAGE; i++)
			entropy += log2((double)LONG_MESSAGE / counts[message[i]]);
		bits = entropy + LONG_MESSAGE * normalize(counts);
		assert_in_range(8 * round_trip(LONG_MESSAGE), entropy,
				bits + 0.005 * LONG_MESSAGE + 8 * RANS_MAX_START_SIZE);
	}
}

static void the_logarithm_is_near_and_never_falls(void **state)
{
	u32 last = fine_log2(0);

	assert_int_equal(last, 0);
	for (u64 x = 1; x >> 32 == 0; x += 1 + x / 1000) {
		assert_float_equal(fine_log2(x), LOG2_UNIT * log2(x), 4);
		assert_true(fine_log2(x) >= last);
		last = fine_log2(x);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(writes_the_documented_example),
		cmocka_unit_test(multiplying_divides_exactly),
		cmocka_unit_test(every_frequency_and_the_escape_come_back),
		cmocka_unit_test(a_certain_symbol_costs_nothing),
		cmocka_unit_test(raw_bits_of_every_width_come_back),
		cmocka_unit_test(any_input_keeps_the_states_in_range),
		cmocka_unit_test(a_state_of_zero_is_refused_and_a_wrong_end_noticed),
		cmocka_unit_test(a_table_has_no_more_slots_than_there_are),
		cmocka_unit_test(equal_counts_share_the_slots_evenly),
		cmocka_unit_test(extreme_counts_leave_every_symbol_a_way),
		cmocka_unit_test(a_stream_is_as_long_as_its_table_says),
		cmocka_unit_test(the_logarithm_is_near_and_never_falls),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
