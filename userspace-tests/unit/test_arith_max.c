// SPDX-License-Identifier: GPL-2.0-only
/* The model of arith-max: its steps, the bound on its work, and what it refuses. */
#define ARITH_MAX_OBSERVED

#include <stdlib.h>

#include "codecs/arith_max/byte.c"
#include "codecs/arith_max/model.c"
#include "codecs/arith_max/number.c"
#include "codecs/arith_max/period.c"
#include "codecs/arith_max/text.c"
#include "codecs/arith_max/word.c"
#include "codecs/arith_max/squash.h"
#include "lib/unit.h"

#define POINTER 0x00007f3a12c45670ULL

static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE], stream[MAX_STREAM];
static struct model model;

/* What the model has been seen to do since the last call began. */
static struct {
	unsigned int questions, bytes, literal_bits, plain_bits;
	int largest_logit;
} seen;

#define is_within(pointer, array) ((uintptr_t)(pointer) - (uintptr_t)(array) < sizeof(array))

static void observe_cell(const struct model *m, const struct cell *cell, int error)
{
	seen.questions += is_within(cell, m->cells.word_support);
	seen.plain_bits += is_within(cell, m->cells.plain_tree);
	seen.largest_logit = max_t(int, seen.largest_logit, abs(cell->logit));
}

static void observe_static_logit(const struct model *m, const s8 *logit, int error)
{
}

static void observe_margin(const struct model *m, unsigned int node, unsigned int place, int margin,
			   int error)
{
	seen.literal_bits++;
}

static void observe_byte(const struct model *m, u8 byte)
{
	seen.bytes++;
}

static int encode(unsigned int size)
{
	struct codec_job job = { data, size, stream, sizeof(stream), &model, CPU_PORTABLE };

	memset(&seen, 0, sizeof(seen));
	return kcodec_arith_max_encode(&arith_max_tables, &job);
}

static int decode(unsigned int length, unsigned int size)
{
	struct codec_job job = { stream, length, out, size, &model, CPU_PORTABLE };

	memset(&seen, 0, sizeof(seen));
	return kcodec_arith_max_decode(&arith_max_tables, &job);
}

static unsigned int round_trip(unsigned int size)
{
	int length = encode(size);

	assert_true(length > 0);
	assert_int_equal(decode(length, size), 0);
	assert_memory_equal(out, data, size);
	return length;
}

static void fill_noise(unsigned int size, u64 keep, u64 set)
{
	u64 seed = size;

	for (unsigned int at = 0; at < size; at += WORD_SIZE)
		store_word(data + at, (random_word(&seed) & keep) | set);
}

/* Every word is a whole number, and nearly every byte a literal: the slowest input known. */
static void fill_slowest(unsigned int size)
{
	fill_noise(size, ~0ULL, EACH_BYTE(0x80));
	/* Without these words of six bytes, the data would pass for a byte stream. */
	for (unsigned int at = 0; at < size; at += 3 * WORD_SIZE)
		put_unaligned_le16(0, data + at + 6);
}

static void slot_keeps_two_values_and_their_history(void **state)
{
	static const struct {
		u8 value, second, state;
	} steps[] = {
		{ 7, 0, 1 }, { 7, 0, 2 }, { 7, 0, 3 }, { 7, 0, 4 }, { 7, 0, 5 }, { 7, 0, 5 },
		{ 9, 7, 6 }, { 9, 7, 7 }, { 7, 9, 11 }, { 7, 9, 12 }, { 3, 7, 11 },
	};
	struct slot slot = { 0 };

	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		update_slot(&slot, steps[i].value);
		assert_int_equal(slot.first, steps[i].value);
		assert_int_equal(slot.second, steps[i].second);
		assert_int_equal(slot.state, steps[i].state);
	}
}

static void slot_is_emptied_for_another_context(void **state)
{
	struct slot *slot;
	u64 rival = 2;

	reset_model(&model, &arith_max_tables);
	slot = claim_slot(model.slots, 0, 1);
	update_slot(slot, 42);
	assert_int_equal(claim_slot(model.slots, 0, 1)->first, 42);
	while (claim_slot(model.slots, 0, rival) != slot)
		rival++;
	assert_int_equal(slot->first, 0);
	assert_int_equal(slot->state, 0);
}

/* The example in the manual. */
static void cell_moves_by_rate_times_error(void **state)
{
	struct cell cell = { 0, 1 << (RATE_BITS - 2) }, *cells[] = { &cell };

	reset_model(&model, &arith_max_tables);
	model.out = NULL;
	range_encoder_init(&model.coder, stream, sizeof(stream));
	assert_int_equal(code_decision(&model, 1, 0, cells, 1).error, 32640);
	assert_int_equal(cell.logit, 128);
	assert_int_equal(cell.rate, 14337);
}

static void cell_never_stops_learning(void **state)
{
	struct cell cell = { 0, 0xff00 };

	for (unsigned int i = 0; i < 100000; i++)
		update_cell(&cell, 0, 1 << (PROBABILITY_BITS - 2));
	update_cell(&cell, 1 << (ERROR_BITS - 1), 0);
	assert_true(cell.logit > 0);
}

static void squash_is_never_certain(void **state)
{
	model.tables = &arith_max_tables;
	assert_int_equal(squash(&model, -1000000), 1);
	assert_int_equal(squash(&model, 1000000), BIT(PROBABILITY_BITS) - 1);
	/* 1 / (1 + e^-x) at the middle of the step that begins at 1. */
	assert_int_equal(squash(&model, 1 << LOGIT_BITS), 48011);
}

static void stored_squash_table_is_the_logistic_function(void **state)
{
	u16 table[SQUASH_STEPS];

	make_squash_table(table);
	assert_memory_equal(table, arith_max_tables.squash, sizeof(table));
}

static int plain_margin(unsigned int node, unsigned int place)
{
	int margin = 0;

	for (unsigned int i = 0; i < 2 * PREDICTORS; i++) {
		unsigned int child = (TREE_NODES + model.prediction.values[i]) >> place;

		if (child / 2 == node)
			margin += (child % 2 ? 1 : -1) * weights_of(&model, i / 2)[i % 2];
	}
	return margin;
}

static void bit_vote_agrees_with_plain_sums(void **state)
{
	static struct arith_max_tables tables;
	u8 *weights = (u8 *)tables.weights;
	u64 seed = 1;

	/* Many weights are the largest, because that is where a byte of the sums would overflow. */
	for (size_t i = 0; i < sizeof(tables.weights); i++)
		weights[i] = min_t(unsigned int, random_below(&seed, 4 * MAX_WEIGHT), MAX_WEIGHT);
	reset_model(&model, &tables);
	for (unsigned int round = 0; round < 2000; round++) {
		u8 byte = random_word(&seed), spread = round;
		unsigned int node = 1;
		struct bit_vote vote = { 0 };

		for (unsigned int i = 0; i < PREDICTORS; i++)
			set_prediction(&model, i, byte ^ (random_word(&seed) & spread),
				       byte ^ (random_word(&seed) & spread),
				       random_below(&seed, PREDICTOR_STATES));
		start_bit_vote(&model, &vote);
		for (int place = BYTE_BITS - 1; place >= 0; place--) {
			assert_int_equal(vote_margin(&model, &vote, place), plain_margin(node,
											 place));
			drop_wrong_values(&vote, byte >> place & 1);
			node = 2 * node + (byte >> place & 1);
		}
	}
}

static void trained_weights_fit_the_bit_vote(void **state)
{
	for (size_t i = 0; i < sizeof(arith_max_tables.weights); i++)
		assert_true(((const u8 *)arith_max_tables.weights)[i] <= MAX_WEIGHT);
}

static void finds_every_period(void **state)
{
	for (unsigned int size = 1; size <= MAX_PERIOD; size++) {
		struct period_finder finder = { 0 };
		unsigned int period = MAX_PERIOD + 1 - size;

		fill_noise(size * WORD_SIZE, ~0ULL, 0);
		for (unsigned int i = 0; i < size + 8; i++) {
			u64 word = load_word(data + i % size * WORD_SIZE);

			period = kcodec_arith_max_next_period(&finder, i, word, period);
		}
		assert_int_equal(period, size);
	}
}

static void fields_that_count_need_no_bytes(void **state)
{
	for (unsigned int i = 0; i < SECTION_WORDS; i++)
		store_word(data + i * WORD_SIZE, i % 2 ? POINTER + 24 * i : 1000 - i);
	assert_true(round_trip(PAGE) < 64);
	assert_true(seen.bytes < PAGE / 32);
}

static void near_pointers_need_only_their_lower_bytes(void **state)
{
	fill_noise(PAGE, BIT(LOWER_BITS) - 1, POINTER >> LOWER_BITS << LOWER_BITS);
	round_trip(PAGE);
	assert_int_equal(seen.bytes, WORD_SIZE + (SECTION_WORDS - 1) * LOWER_BYTES);
}

static void lexicons_know_words_that_the_input_has_not_shown(void **state)
{
	static const char text[] = "the function returns an error string for this object";
	unsigned int size = strlen(text), forwards;

	memcpy(data, text, size);
	forwards = round_trip(size);
	for (unsigned int at = 0; at < size; at++)
		data[at] = text[size - 1 - at];
	assert_true(forwards < round_trip(size) * 2 / 3);
}

/* The table of places holds only 16 bits of each. */
static void text_matches_across_64k(void **state)
{
	const unsigned int size = 65536 + PAGE, piece = 1001;
	unsigned int once;

	fill_noise(PAGE, EACH_BYTE(0x1f), EACH_BYTE(0x40));
	memset(data + piece, 0, size - piece);
	memmove(data + 64000, data, piece);
	memset(data, 0, piece);
	once = round_trip(size);
	memcpy(data + 66003, data + 64000, piece);
	assert_true(round_trip(size) < once + once / 10);
}

static void assert_work_is_bounded(unsigned int size)
{
	unsigned int sections = DIV_ROUND_UP(size, SECTION_SIZE);

	assert_in_range(seen.questions, 0, size / WORD_SIZE * QUESTIONS);
	assert_in_range(seen.bytes, 0, size);
	assert_in_range(seen.literal_bits, 0, sections * LITERAL_BUDGET * BYTE_BITS);
	assert_in_range(seen.literal_bits + seen.plain_bits, 0, size * BYTE_BITS);
}

static void assert_budget_is_spent(unsigned int sections)
{
	assert_work_is_bounded(sections * SECTION_SIZE);
	assert_int_equal(seen.literal_bits, sections * LITERAL_BUDGET * BYTE_BITS);
	assert_true(seen.plain_bits > 0);
}

static void each_section_has_the_same_budget_both_ways(void **state)
{
	for (unsigned int sections = 1; sections <= 3; sections++) {
		unsigned int size = sections * SECTION_SIZE;

		fill_slowest(size);
		encode(size);
		assert_budget_is_spent(sections);
		round_trip(size);
		assert_budget_is_spent(sections);

		fill_noise(size, EACH_BYTE(0x7f), 0);
		assert_true(round_trip(size) < size * 15 / 16);
		assert_budget_is_spent(sections);
	}
}

static void damaged_streams_keep_to_the_budget(void **state)
{
	unsigned int length, spent = 0;
	u64 seed = 1;

	fill_slowest(PAGE);
	length = encode(PAGE);
	for (unsigned int at = length - 1; at >= 200; at -= 200) {
		stream[at] ^= 1 + random_below(&seed, 255);
		decode(length, PAGE);
		assert_work_is_bounded(PAGE);
		spent += seen.plain_bits > 0;
	}
	assert_true(spent > 0);
}

static void noise_never_reaches_the_model(void **state)
{
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	memset(&seen, 0, sizeof(seen));
	assert_int_equal(assert_round_trip(kcodec_find("arith-max"), data, PAGE), PAGE + 1);
	assert_int_equal(seen.questions + seen.bytes, 0);

	/* The same call does reach this copy of the model with other data. */
	sample_fill(SAMPLE_HEAP, 1, data, PAGE);
	assert_round_trip(kcodec_find("arith-max"), data, PAGE);
	assert_true(seen.questions > 0);
}

static void decoder_stops_where_the_stream_does(void **state)
{
	fill_slowest(PAGE);
	encode(PAGE);
	assert_int_equal(decode(100, KCODEC_MAX_SIZE), -EBADMSG);
	assert_true(seen.bytes < 200);
}

static void refuses_every_other_length(void **state)
{
	const unsigned int size = 301;

	for (enum sample_kind kind = 0; kind < SAMPLE_NOISE; kind++) {
		unsigned int length;

		sample_fill(kind, 1, data, size);
		length = round_trip(size);
		memset(stream + length, 0, 8);
		for (unsigned int other = 1; other <= length + 8; other++)
			assert_int_equal(decode(other, size), other == length ? 0 : -EBADMSG);
	}
}

/* The data changes its statistics just when the model has grown sure of them. */
static void fill_alternating(unsigned int size)
{
	u64 seed = 1;

	for (unsigned int at = 0; at < size; at++)
		data[at] = random_below(&seed, 2 + at / 512 % 7) ^ (at / 3000 % 2 ? 0xff : 0x40);
}

static void assert_logits_stay_small(void)
{
	encode(KCODEC_MAX_SIZE);
	/* The upper limit is half of what a cell can hold. */
	assert_in_range(seen.largest_logit, 1 << LOGIT_BITS, 16 << LOGIT_BITS);
}

static void logits_do_not_run_away(void **state)
{
	memset(data, 0, sizeof(data));
	assert_logits_stay_small();
	fill_alternating(sizeof(data));
	assert_logits_stay_small();
	fill_noise(sizeof(data), 0x0000010203810ff8ULL, POINTER >> 44 << 44);
	assert_logits_stay_small();
	for (enum sample_kind kind = 0; is_thorough() && kind < SAMPLE_KINDS; kind++) {
		sample_fill(kind, 1, data, sizeof(data));
		assert_logits_stay_small();
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(slot_keeps_two_values_and_their_history),
		cmocka_unit_test(slot_is_emptied_for_another_context),
		cmocka_unit_test(cell_moves_by_rate_times_error),
		cmocka_unit_test(cell_never_stops_learning),
		cmocka_unit_test(squash_is_never_certain),
		cmocka_unit_test(stored_squash_table_is_the_logistic_function),
		cmocka_unit_test(bit_vote_agrees_with_plain_sums),
		cmocka_unit_test(trained_weights_fit_the_bit_vote),
		cmocka_unit_test(finds_every_period),
		cmocka_unit_test(fields_that_count_need_no_bytes),
		cmocka_unit_test(near_pointers_need_only_their_lower_bytes),
		cmocka_unit_test(lexicons_know_words_that_the_input_has_not_shown),
		cmocka_unit_test(text_matches_across_64k),
		cmocka_unit_test(each_section_has_the_same_budget_both_ways),
		cmocka_unit_test(damaged_streams_keep_to_the_budget),
		cmocka_unit_test(noise_never_reaches_the_model),
		cmocka_unit_test(decoder_stops_where_the_stream_does),
		cmocka_unit_test(refuses_every_other_length),
		cmocka_unit_test(logits_do_not_run_away),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
