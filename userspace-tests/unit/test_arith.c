// SPDX-License-Identifier: GPL-2.0-only
/* The model of arith: its counts, its ways to code a word, and what it refuses. */
#include "codecs/arith/words.h"
#include "codecs/codec.h"
#include "lib/unit.h"

#define POINTER	0x00007f3a12c45670ULL

static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE], stream[MAX_STREAM];
static struct arith_workspace workspace;

/* One copy of the inline model for all tests, which keeps the build short. */
static noinline void run_model(struct model *m, unsigned int size)
{
	code_data(m, size);
}

static void counts_agree_with_plain_arithmetic(void **state)
{
	unsigned int plain[SYMBOLS] = { 0 };
	union counts counts = { 0 };
	u64 seed = 1;

	for (unsigned int step = 0; step < 1000; step++) {
		unsigned int symbol = random_below(&seed, 1 + step % SYMBOLS);
		bool full = plain[SYMBOLS - 1] + COUNT_STEP >= COUNT_LIMIT;

		count_symbol(&counts, symbol);
		for (unsigned int i = 0; i < SYMBOLS; i++) {
			plain[i] = (plain[i] + (i >= symbol) * COUNT_STEP) >> full;
			assert_int_equal(counts.up_to[i], plain[i]);
		}
	}
}

static void finds_the_owner_of_every_target(void **state)
{
	const union counts counts = { .up_to = {
		1, 2, 3, 255, 256, 257, 4000, 16383, 16384, 16385, 20000, 30000, 32764, 32765,
		32766, 32767,
	} };
	unsigned int symbol = 0;

	for (unsigned int target = 0; target < counts.up_to[SYMBOLS - 1]; target++) {
		symbol += target == counts.up_to[symbol];
		assert_int_equal(find_symbol(counts.quads, target), symbol);
	}
}

/* The codec relies on this, so tables from another corpus must pass too. */
static void tables_are_within_their_limits(void **state)
{
	for (unsigned int set = 0; set < ARRAY_SIZE(arith_tables.sets); set++) {
		const u16 *up_to = arith_tables.sets[set].up_to;
		bool fixed = set < FIXED_SETS;

		for (unsigned int i = 0; i < SYMBOLS; i++)
			assert_that(up_to[i] >= (i ? up_to[i - 1] : 0) + fixed, "set %u", set);
		assert_in_range(up_to[SYMBOLS - 1], 0, (fixed ? FIXED_LIMIT : COUNT_LIMIT) - 1);
	}
}

static unsigned int kind_of_last(const u64 *words, unsigned int count)
{
	struct model m = { .tables = &arith_tables, .workspace = &workspace, .data = data };

	for (unsigned int i = 0; i < count; i++)
		store_word(data + i * WORD_SIZE, words[i]);
	assert_round_trip(&kcodec_arith, data, count * WORD_SIZE);
	range_encoder_init(&m.rc, stream, sizeof(stream));
	run_model(&m, count * WORD_SIZE);
	return note_before(&m, count, 1)->kind;
}

#define assert_kind(kind, ...)							\
	assert_int_equal(kind_of_last((const u64[]){ __VA_ARGS__ },		\
				      ARRAY_SIZE(((const u64[]){ __VA_ARGS__ }))), kind)

static void picks_the_fitting_kind(void **state)
{
	const u64 p = POINTER, q = 0x000055d0c0de1010;

	assert_kind(KIND_ZERO, p, q, 0);
	assert_kind(KIND_FOLLOWED, 1, p, q, 1, p);
	assert_kind(KIND_STRIDE, p, 1, p, q, q);
	assert_kind(KIND_TREND, p, p + 48, p + 96);
	assert_kind(KIND_SHIFTED, 1, p, p + 72, 1, p + 0x100, p + 0x100 + 72);
	assert_kind(KIND_MOVED, 1, p, q, 1, p + 3 * WORD_SIZE);
	assert_kind(KIND_LIKE, q, q, q, q, 1, p, q, 1, p + 0x40);
	assert_kind(KIND_RECENT, q, q, q, q, p, p + 0x123450, q, 1, p);
	assert_kind(KIND_TEXT, q, q, q, q, p, load_word("a string"));
	assert_kind(KIND_MATCH, load_word("counting"), load_word(": one tw"), load_word("o three "),
		    load_word("four, on"), load_word("e two th"), load_word("ree four"));
}

static void codes_a_pointer_in_a_byte_stream_as_a_number(void **state)
{
	u64 words[32], seed = 1;

	for (unsigned int i = 0; i < ARRAY_SIZE(words); i++)
		words[i] = random_word(&seed) | BIT_ULL(63);
	assert_int_equal(kind_of_last(words, ARRAY_SIZE(words)), KIND_TEXT);
	words[ARRAY_SIZE(words) - 1] = POINTER;
	assert_in_range(kind_of_last(words, ARRAY_SIZE(words)), KIND_LIKE, KIND_RECENT - 1);
}

/* Zeros that start and end at every place around a count, and around a section's end. */
static void zero_runs_of_every_length(void **state)
{
	const unsigned int longest = ZEROS_FOR_RUN + 2 * LONGEST_ZEROS + 1;

	for (unsigned int zeros = 1; zeros <= longest; zeros++) {
		for (unsigned int end = SECTION_WORDS - 1; end <= SECTION_WORDS + 5; end++) {
			memset(data, 1, 2 * PAGE);
			memset(data + (end - zeros) * WORD_SIZE, 0, zeros * WORD_SIZE);
			assert_round_trip(&kcodec_arith, data, end * WORD_SIZE);
			assert_round_trip(&kcodec_arith, data, end * WORD_SIZE + 11);
		}
	}
}

static void keeps_learning_across_a_large_input(void **state)
{
	unsigned int in_pages = 0, first;

	sample_fill(SAMPLE_TEXT, 1, data, sizeof(data));
	for (unsigned int at = 0; at < sizeof(data); at += PAGE)
		in_pages += assert_round_trip(&kcodec_arith, data + at, PAGE);
	assert_true(assert_round_trip(&kcodec_arith, data, sizeof(data)) < in_pages);

	/* Noise that repeats is not noise, and costs little after the first time. */
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	first = assert_round_trip(&kcodec_arith, data, PAGE);
	for (unsigned int at = PAGE; at < sizeof(data); at++)
		data[at] = data[at - PAGE];
	assert_true(assert_round_trip(&kcodec_arith, data, sizeof(data)) < 2 * first);
}

static void refuses_every_shorter_or_longer_stream(void **state)
{
	for (enum sample_kind kind = 0; kind < SAMPLE_NOISE; kind++) {
		unsigned int length;

		sample_fill(kind, 1, data, 509);
		length = assert_round_trip(&kcodec_arith, data, 509);
		assert_true(length < 509);
		memcpy(stream, last_stream, length);
		memset(stream + length, 0, 9);
		for (unsigned int size = 1; size <= length + 9; size++)
			assert_int_equal(try_decompress(&kcodec_arith, stream, size, out, 509),
					 size == length ? 509 : -EBADMSG);
	}
}

static void stops_where_a_truncated_stream_ends(void **state)
{
	unsigned int length, capacity = sizeof(out);

	sample_fill(SAMPLE_HEAP, 1, data, sizeof(data));
	length = assert_round_trip(&kcodec_arith, data, sizeof(data));
	memset(out, 0xa5, sizeof(out));
	assert_int_equal(kcodec_arith.decompress(last_stream, length / 8, out, &capacity,
						 workspace_of(&kcodec_arith)), -EBADMSG);
	for (unsigned int at = sizeof(out) / 4; at < sizeof(out); at++)
		assert_int_equal(out[at], 0xa5);
}

/* Decodes the body for @size bytes of data[] as if there were only @claimed. */
static void assert_overlong_run_is_refused(unsigned int size, unsigned int claimed)
{
	static struct guard guard;
	struct model m = { .tables = &arith_tables, .workspace = &workspace, .data = data };
	u8 *dst = guard_behind(&guard, claimed);
	int length;

	range_encoder_init(&m.rc, stream, sizeof(stream));
	run_model(&m, size);
	length = range_encoder_finish(&m.rc);

	m = (struct model){
		.decoding = true,
		.tables = &arith_tables,
		.workspace = &workspace,
		.data = dst,
		.dst = dst,
	};
	range_decoder_init(&m.rc, stream, length);
	run_model(&m, claimed);
	assert_int_equal(range_decoder_finish(&m.rc), -EBADMSG);
}

static void refuses_zeros_past_the_end(void **state)
{
	const unsigned int words = ZEROS_FOR_RUN + LONGEST_ZEROS;

	memset(data, 0, words * WORD_SIZE);
	for (unsigned int claimed = ZEROS_FOR_RUN + 1; claimed < words; claimed++)
		assert_overlong_run_is_refused(words * WORD_SIZE, claimed * WORD_SIZE);
}

static void refuses_a_run_past_the_end(void **state)
{
	for (unsigned int run = 2; run < SYMBOLS; run++) {
		struct model m = {
			.tables = &arith_tables,
			.workspace = &workspace,
			.data = data,
		};
		int length;

		/* No encoder writes this, so take the steps of code_run() for one byte. */
		range_encoder_init(&m.rc, stream, sizeof(stream));
		run_model(&m, 0);
		code_symbol(&m, run, &FIXED(&m)->run[0][kcodec_byte_classes[0]],
			    &PRIMED(&m)->run[0][0], fresh_counts(&m, SALT_RUN ^ 1, 0));
		length = range_encoder_finish(&m.rc);

		m.decoding = true;
		range_decoder_init(&m.rc, stream, length);
		run_model(&m, 0);
		assert_int_equal(code_run(&m, 20, 21, 0), 1);
		assert_int_equal(range_decoder_finish(&m.rc), -EBADMSG);
	}
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(counts_agree_with_plain_arithmetic),
		cmocka_unit_test(finds_the_owner_of_every_target),
		cmocka_unit_test(tables_are_within_their_limits),
		cmocka_unit_test(picks_the_fitting_kind),
		cmocka_unit_test(codes_a_pointer_in_a_byte_stream_as_a_number),
		cmocka_unit_test(zero_runs_of_every_length),
		cmocka_unit_test(keeps_learning_across_a_large_input),
		cmocka_unit_test(refuses_every_shorter_or_longer_stream),
		cmocka_unit_test(stops_where_a_truncated_stream_ends),
		cmocka_unit_test(refuses_zeros_past_the_end),
		cmocka_unit_test(refuses_a_run_past_the_end),
	};

	return cmocka_run_group_tests_name("arith", tests, NULL, NULL);
}
