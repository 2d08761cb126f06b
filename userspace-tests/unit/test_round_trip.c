// SPDX-License-Identifier: GPL-2.0-only
/* Inputs built to meet the faults that other compressors have had, for every algorithm. */
#include "lib/unit.h"

#define TINY		300
#define MAX_EDGES	(3 * 18)

static u8 data[KCODEC_MAX_SIZE];

/* Lists the numbers next to a power of two, up to @limit: where a field gets full. */
static unsigned int list_edges(unsigned int *edges, unsigned int limit)
{
	unsigned int count = 0;

	for (unsigned int power = 2; power - 1 <= limit; power *= 2)
		for (unsigned int n = power - 1; n <= power + 1 && n <= limit; n++)
			if (!count || n > edges[count - 1])
				edges[count++] = n;
	return count;
}

static void every_tiny_length(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (unsigned int size = 1; size <= TINY; size++) {
			sample_fill(kind, size, data, size);
			assert_round_trip(*state, data, size);
		}
	}
}

static void lengths_up_to_a_page_and_beyond(void **state)
{
	for (unsigned int size = TINY; size <= PAGE + TINY; size += is_thorough() ? 1 : 101) {
		sample_fill(size % SAMPLE_KINDS, size, data, size);
		assert_round_trip(*state, data, size);
	}
}

static void lengths_at_field_boundaries(void **state)
{
	unsigned int edges[MAX_EDGES], count = list_edges(edges, KCODEC_MAX_SIZE);

	for (unsigned int i = 0; i < count; i++) {
		for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
			if (!is_thorough() && edges[i] > PAGE + 1 && kind != i % SAMPLE_KINDS)
				continue;
			sample_fill(kind, i, data, edges[i]);
			assert_round_trip(*state, data, edges[i]);
		}
	}
}

static void pages_shrink(void **state)
{
	for (unsigned int seed = 0; seed < (is_thorough() ? 500 : 30); seed++) {
		for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
			unsigned int length;

			sample_fill(kind, seed, data, PAGE);
			length = assert_round_trip(*state, data, PAGE);
			assert_that(kind > SAMPLE_RUNS || length < PAGE, "%s page %u took %u bytes",
				    sample_name(kind), seed, length);
		}
	}
}

/*
 * Noise, zeros, and a copy of the noise that ends at a known length. The zeros
 * keep the input from being stored, and the noise in a match finder's table.
 */
static void try_repeat(const struct kcodec *codec, unsigned int distance, unsigned int length)
{
	unsigned int end = distance + length, fresh = min_t(unsigned int, distance, TINY);
	unsigned int size = min_t(unsigned int, end + 100, KCODEC_MAX_SIZE);

	if (end > KCODEC_MAX_SIZE)
		return;
	memset(data, 0, size);
	sample_fill(SAMPLE_NOISE, end, data, fresh);
	for (unsigned int i = distance; i < end; i++)
		data[i] = data[i - distance];
	if (end < size)
		data[end] = ~data[length];
	assert_round_trip(codec, data, size);
}

static void distances_at_field_boundaries(void **state)
{
	unsigned int edges[MAX_EDGES], count = list_edges(edges, KCODEC_MAX_SIZE);

	for (unsigned int i = 0; i < count; i++)
		try_repeat(*state, edges[i], 24);
	for (unsigned int distance = 1; distance <= TINY; distance++)
		try_repeat(*state, distance, 24);
	try_repeat(*state, KCODEC_MAX_SIZE - 24, 24);
}

static void repeat_lengths_at_field_boundaries(void **state)
{
	unsigned int edges[MAX_EDGES], count = list_edges(edges, KCODEC_MAX_SIZE);

	for (unsigned int i = 0; i < count; i++) {
		try_repeat(*state, 1 + i % 24, edges[i]);
		for (unsigned int j = 0; is_thorough() && j < count; j++)
			try_repeat(*state, edges[j], edges[i]);
	}
	for (unsigned int length = 1; length <= TINY; length++)
		try_repeat(*state, 40, length);
}

/* LZ77 counts the bytes before the first repeat in a field of their own. */
static void literal_runs_at_field_boundaries(void **state)
{
	unsigned int edges[MAX_EDGES];
	unsigned int count = list_edges(edges, is_thorough() ? KCODEC_MAX_SIZE - TINY : 5 * PAGE);

	for (unsigned int i = 0; i < count; i++) {
		sample_fill(SAMPLE_SKEWED, i, data, edges[i]);
		memset(data + edges[i], 0, TINY);
		assert_round_trip(*state, data, edges[i] + TINY);
	}
}

/* In LZW, these inputs produce a code for the phrase that is still being defined. */
static void runs_and_short_periods(void **state)
{
	static const u8 periods[][2] = { { 0, 0 }, { 0xff, 0xff }, { 'a', 'b' }, { 0, 1 } };

	for (size_t p = 0; p < ARRAY_SIZE(periods); p++) {
		for (unsigned int i = 0; i < KCODEC_MAX_SIZE; i++)
			data[i] = periods[p][i % 2];
		for (unsigned int size = 1; size <= TINY; size++)
			assert_round_trip(*state, data, size);
		assert_in_range(assert_round_trip(*state, data, PAGE), 1, PAGE / 4);
		assert_round_trip(*state, data, KCODEC_MAX_SIZE);
	}
}

static void alphabets_of_every_size(void **state)
{
	u64 random = 0;

	for (unsigned int symbols = 1; symbols <= 256; symbols++) {
		for (unsigned int i = 0; i < 1024; i++)
			data[i] = 255 - (i < symbols ? i : random_below(&random, symbols));
		assert_round_trip(*state, data, 1024);
	}
}

static void shuffle(u8 *bytes, unsigned int size)
{
	u64 random = size;

	while (size > 1) {
		unsigned int other = random_below(&random, size--);
		u8 byte = bytes[other];

		bytes[other] = bytes[size];
		bytes[size] = byte;
	}
}

/* These weights give the deepest Huffman tree that an input of their sum can have. */
static void fibonacci_weights(void **state)
{
	unsigned int size = 0, weight = 1, previous = 0;

	for (u8 symbol = 'A'; size + weight <= KCODEC_MAX_SIZE; symbol++) {
		memset(data + size, symbol, weight);
		size += weight;
		weight += previous;
		previous = weight - previous;
		shuffle(data, size);
		assert_round_trip(*state, data, size);
	}
}

/* A model that has grown sure of one symbol must still be able to code another. */
static void surprise_after_a_long_run(void **state)
{
	for (unsigned int common = 0; common < 256; common += 85) {
		memset(data, common, KCODEC_MAX_SIZE / 2);
		for (unsigned int at = 1; at <= KCODEC_MAX_SIZE / 2; at *= 4)
			data[at - 1] = ~common + at % 7;
		assert_round_trip(*state, data, KCODEC_MAX_SIZE / 2);
	}
}

/* The rarest byte gets the all-zero codeword; each length moves it to another bit. */
static void ends_in_the_rarest_symbol(void **state)
{
	for (unsigned int size = 1000; size < 1064; size++) {
		sample_fill(SAMPLE_TEXT, 0, data, size);
		data[size - 1] = 0;
		assert_round_trip(*state, data, size);
		data[size - 1] = 0xff;
		assert_round_trip(*state, data, size);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_tiny_length),
		cmocka_unit_test(lengths_up_to_a_page_and_beyond),
		cmocka_unit_test(lengths_at_field_boundaries),
		cmocka_unit_test(pages_shrink),
		cmocka_unit_test(distances_at_field_boundaries),
		cmocka_unit_test(repeat_lengths_at_field_boundaries),
		cmocka_unit_test(literal_runs_at_field_boundaries),
		cmocka_unit_test(runs_and_short_periods),
		cmocka_unit_test(alphabets_of_every_size),
		cmocka_unit_test(fibonacci_weights),
		cmocka_unit_test(surprise_after_a_long_run),
		cmocka_unit_test(ends_in_the_rarest_symbol),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
