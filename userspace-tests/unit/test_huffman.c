// SPDX-License-Identifier: GPL-2.0-only
/* The Huffman code builder, against textbook examples and a plain count of the optimum. */
#include <math.h>

#include "coding/huffman.h"
#include "lib/unit.h"

struct code {
	unsigned int symbols;
	u32 weights[HUFFMAN_MAX_SYMBOLS];
	u8 lengths[HUFFMAN_MAX_SYMBOLS];
	u16 codewords[HUFFMAN_MAX_SYMBOLS];
	huffman_by_length counts, first;
};

/* Returns the total bits. */
static unsigned int build(struct code *code, unsigned int limit)
{
	static struct huffman_scratch scratch;
	huffman_by_length seen = { 0 };
	unsigned int bits = 0;

	kcodec_huffman_build(code->weights, code->symbols, limit, code->lengths, code->counts,
			     &scratch);
	assert_true(kcodec_huffman_first_codewords(code->counts, code->first));
	kcodec_huffman_assign(code->lengths, code->symbols, code->counts, code->codewords);
	for (unsigned int i = 0; i < code->symbols; i++) {
		assert_in_range(code->lengths[i], !!code->weights[i], limit);
		seen[code->lengths[i]]++;
		bits += code->weights[i] * code->lengths[i];
	}
	assert_memory_equal(seen + 1, code->counts + 1, sizeof(seen) - sizeof(seen[0]));
	return bits;
}

/* Symbols are the letters from 'a'. The result lasts until the next call. */
static const char *spell(const struct code *code, const char *text)
{
	static char digits[65];
	u8 bytes[16];
	struct bit_writer writer = bit_writer_at(bytes, sizeof(bytes));

	for (; *text; text++) {
		add_codeword(&writer, code->codewords[*text - 'a']);
		flush_bits(&writer);
	}
	memset(digits, 0, sizeof(digits));
	for (size_t i = 0; i < bits_written(&writer); i++)
		digits[i] = '0' + (bytes[i / 8] >> (7 - i % 8) & 1);
	return digits;
}

/* Lists of numbers are strings of digits, from length 1 up. */
static void assert_by_length(const huffman_by_length numbers, const char *expected)
{
	for (size_t i = 0; expected[i]; i++)
		assert_int_equal(numbers[i + 1], expected[i] - '0');
}

static void textbook_codes(void **state)
{
	static const struct {
		u32 weights[8];
		const char *num, *fc;
		unsigned int bits;
		const char *codewords[8];
	} rows[] = {
		{ { 10, 10, 20, 11, 11, 38 }, "024", "220", 242,
		  { "000", "001", "10", "010", "011", "11" } },
		{ { 5, 5, 10, 10, 20, 20, 30 }, "0232", "2210", 260,
		  { "0000", "0001", "001", "010", "011", "10", "11" } },
		{ { 5, 10, 15, 30, 25, 15 }, "024", "220", 245,
		  { "000", "001", "010", "10", "11", "011" } },
		{ { 20, 18, 16, 15, 15, 10, 4, 2 }, "02312", "22110", 284,
		  { "10", "11", "001", "010", "011", "0001", "00000", "00001" } },
		{ { 30, 30, 15, 15, 10 }, "032", "210", 225, { NULL } },
	};

	for (size_t row = 0; row < ARRAY_SIZE(rows); row++) {
		struct code code = { .symbols = 8 };

		memcpy(code.weights, rows[row].weights, sizeof(rows[row].weights));
		assert_int_equal(build(&code, HUFFMAN_MAX_LENGTH), rows[row].bits);
		assert_by_length(code.counts, rows[row].num);
		assert_by_length(code.first, rows[row].fc);
		for (size_t i = 0; i < code.symbols && rows[row].codewords[i]; i++)
			assert_string_equal(spell(&code, (char []){ 'a' + i, 0 }),
					    rows[row].codewords[i]);
	}
}

static void textbook_texts(void **state)
{
	struct code first = { .symbols = 6, .weights = { 10, 10, 20, 11, 11, 38 } };
	struct code second = { .symbols = 7, .weights = { 5, 5, 10, 10, 20, 20, 30 } };
	struct code given = { .lengths = { 4, 4, 3, 2, 2, 2 }, .counts = { 0, 0, 3, 1, 2 } };

	build(&first, HUFFMAN_MAX_LENGTH);
	assert_string_equal(spell(&first, "fade"), "11000010011");
	build(&second, HUFFMAN_MAX_LENGTH);
	assert_string_equal(spell(&second, "gcd"), "11001010");

	assert_true(kcodec_huffman_first_codewords(given.counts, given.first));
	assert_by_length(given.first, "2110");
	kcodec_huffman_assign(given.lengths, 6, given.counts, given.codewords);
	assert_string_equal(spell(&given, "bcf"), "000100111");
}

/* The cost is in thousandths of a bit for each symbol of the source. */
static long extended_cost(const u32 *weights, unsigned int symbols, unsigned int block)
{
	struct code code = { .symbols = lround(pow(symbols, block)) };
	double total = 0;

	for (unsigned int i = 0; i < code.symbols; i++) {
		code.weights[i] = 1;
		for (unsigned int k = 0, rest = i; k < block; k++, rest /= symbols)
			code.weights[i] *= weights[rest % symbols];
		total += code.weights[i];
	}
	return lround(1000.0 * build(&code, HUFFMAN_MAX_LENGTH) / total / block);
}

static void blocks_of_symbols_go_below_one_bit(void **state)
{
	static const long two[] = { 1000, 645, 533, 493, 480 }, three[] = { 1150, 831 };

	for (size_t i = 0; i < ARRAY_SIZE(two); i++)
		assert_int_equal(extended_cost((const u32 []){ 1, 9 }, 2, i + 1), two[i]);
	for (size_t i = 0; i < ARRAY_SIZE(three); i++)
		assert_int_equal(extended_cost((const u32 []){ 17, 2, 1 }, 3, i + 1), three[i]);
}

static void a_lone_symbol_takes_one_bit(void **state)
{
	for (unsigned int symbol = 0; symbol < HUFFMAN_MAX_SYMBOLS; symbol++) {
		struct code code = { .symbols = HUFFMAN_MAX_SYMBOLS };

		code.weights[symbol] = HUFFMAN_MAX_WEIGHT;
		assert_int_equal(build(&code, 10), HUFFMAN_MAX_WEIGHT);
	}
}

static void fibonacci_weights_meet_every_limit(void **state)
{
	struct code code = { .symbols = 24, .weights = { 1, 1 } };

	for (unsigned int i = 2; i < code.symbols; i++)
		code.weights[i] = code.weights[i - 1] + code.weights[i - 2];
	for (unsigned int limit = 5; limit <= HUFFMAN_MAX_LENGTH; limit++) {
		build(&code, limit);
		assert_int_equal(code.lengths[0], limit);
		for (unsigned int i = 1; i < code.symbols; i++)
			assert_true(code.lengths[i] <= code.lengths[i - 1]);
	}
}

static u32 take_lightest(u32 *weights, unsigned int *count)
{
	unsigned int lightest = 0;
	u32 weight;

	for (unsigned int i = 1; i < *count; i++)
		if (weights[i] < weights[lightest])
			lightest = i;
	weight = weights[lightest];
	weights[lightest] = weights[--*count];
	return weight;
}

/* The bits of an optimal code are the sum of the weights of its inner nodes. */
static unsigned int optimal_bits(struct code code)
{
	unsigned int bits = 0;

	while (code.symbols > 1) {
		u32 sum = take_lightest(code.weights, &code.symbols);

		sum += take_lightest(code.weights, &code.symbols);
		code.weights[code.symbols++] = sum;
		bits += sum;
	}
	return bits;
}

static void is_optimal_below_the_limit(void **state)
{
	u64 seed = 1;

	for (unsigned int symbols = 2; symbols <= HUFFMAN_MAX_SYMBOLS; symbols++) {
		struct code code = { .symbols = symbols };
		unsigned int least = 1 + random_below(&seed, 20);

		/* Weights within a factor of 20 keep the tree above the limit. */
		for (unsigned int i = 0; i < symbols; i++)
			code.weights[i] = least + random_below(&seed, 19 * least);
		assert_int_equal(build(&code, HUFFMAN_MAX_LENGTH), optimal_bits(code));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(textbook_codes),
		cmocka_unit_test(textbook_texts),
		cmocka_unit_test(blocks_of_symbols_go_below_one_bit),
		cmocka_unit_test(a_lone_symbol_takes_one_bit),
		cmocka_unit_test(fibonacci_weights_meet_every_limit),
		cmocka_unit_test(is_optimal_below_the_limit),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
