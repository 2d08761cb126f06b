// SPDX-License-Identifier: GPL-2.0-only
/* The tables and the encoder of canhuff's delta mode. */
#include "codecs/canhuff/delta_encoder.h"
#include "coding/stream.h"
#include "lib/unit.h"

static const struct kcodec_canhuff_delta_tables *const tables = &kcodec_canhuff_delta_tables;
static u8 data[KCODEC_MAX_SIZE];

static void tables_take_at_most_32_kib(void **state)
{
	assert_in_range(sizeof(*tables), 1, 32 * 1024);
}

/* The decoder's safety rests on literal_bytes and reach, and the rest on the masks' form. */
static void masks_are_as_the_format_says(void **state)
{
	static struct delta_masks derived;

	for (unsigned int i = 0; i < DELTA_MASKS; i++) {
		assert_true(delta_mask_is_valid(tables->masks.masks[i]));
		delta_set_mask(&derived, i, tables->masks.masks[i]);
	}
	assert_memory_equal(&derived, &tables->masks, sizeof(derived));
	assert_int_equal(derived.masks[0], 0);
	assert_int_equal(derived.masks[DELTA_TREND], 0);

	assert_true(delta_mask_is_valid(0x7f8));
	assert_true(delta_mask_is_valid(0xffff0000000000ff));
	assert_false(delta_mask_is_valid(0x7f0));
	assert_false(delta_mask_is_valid(0xff00ff00));
}

/* A decoder that takes any bits for a token needs the codes to be complete. */
static void books_are_complete_and_match_their_tables(void **state)
{
	for (const struct delta_book *book = tables->books; book < tables->books + DELTA_BOOKS;
	     book++) {
		size_t covered = 0;

		for (size_t token = 0; token < DELTA_TOKENS; token++) {
			size_t length = book->lengths[token], span;

			assert_in_range(length, 1, DELTA_CODE_BITS);
			span = BIT(DELTA_CODE_BITS - length);
			for (size_t i = 0; i < span; i++, covered++)
				assert_int_equal(book->table[book->codewords[token] * span + i],
						 token << 8 | length);
		}
		assert_int_equal(covered, ARRAY_SIZE(book->table));
	}
}

static void every_set_of_fields_has_a_mask_that_covers_it(void **state)
{
	for (size_t set = 0; set < BIT(DELTA_FIELDS); set++) {
		size_t mask = tables->mask_by_fields[set];
		u64 diff = 0;

		for (size_t bit = 0, field = 0; bit < 64; field += DELTA_FIELD_TOPS >> bit++ & 1)
			diff |= (u64)(set >> field & 1) << bit;
		assert_int_equal(mask_for(tables, diff, false), mask);
		assert_in_range(mask, 0, DELTA_TREND - 1);
		assert_int_equal(diff & ~tables->masks.masks[mask], 0);
	}
}

static struct delta_header code_page(void)
{
	assert_round_trip(&kcodec_canhuff, data, PAGE);
	assert_int_equal(last_stream[0] % STREAM_MAX_MODES, 2);
	return delta_get_header(last_stream + 1);
}

static void zero_words_cost_next_to_nothing(void **state)
{
	memset(data, 0, PAGE);
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, 17);
	store_word(data + 1000, 1);
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, 22);
}

static void first_word_sends_only_its_low_bytes(void **state)
{
	memset(data, 0, PAGE);
	for (unsigned int bit = 0; bit < 64; bit++) {
		store_word(data, BIT_ULL(bit));
		assert_int_equal(code_page().literals, bit / 8 + 1);
	}
}

/* Each pointer differs from the last in bits 3 to 10, which straddle two bytes. */
static void aligned_pointers_take_one_literal(void **state)
{
	u64 random = 0;

	for (unsigned int at = 0; at < PAGE; at += WORD_SIZE)
		store_word(data + at, 0x7f3a12c45000 + 8 * random_below(&random, 256));
	assert_in_range(code_page().literals, 1, 6 + DELTA_MAX_TOKENS);
}

/* Records of a class pointer, a pointer to the next record, and a falling counter. */
static void steady_steps_become_trends(void **state)
{
	struct delta_header header;

	for (unsigned int i = 0; i < DELTA_BLOCK_WORDS; i++) {
		const u64 fields[] = { 0x7f3b9c214000, 0x55d0c4a3e000 + 8 * i, 99999 - i };

		store_word(data + i * WORD_SIZE, fields[i % 3]);
	}
	header = code_page();
	assert_true(header.trends);
	assert_in_range(header.literals, 1, 64);
}

/* Tells whether a record costs less at @offset if the data has begun with it. */
static bool repeat_is_found(unsigned int offset, u64 seed)
{
	unsigned int size = DIV_ROUND_UP(offset + 32, PAGE) * PAGE, fresh;

	memset(data, 0, size);
	sample_fill(SAMPLE_NOISE, seed, data, 32);
	sample_fill(SAMPLE_NOISE, ~seed, data + offset, 32);
	fresh = try_compress(&kcodec_canhuff, data, size, last_stream, size);
	memcpy(data + offset, data, 32);
	return assert_round_trip(&kcodec_canhuff, data, size) < fresh;
}

/*
 * A record is found again at each distance, up to the whole window. A rare one is
 * lost to collisions in the hash table, and then another must do at that distance.
 */
static void repeats_at_every_offset(void **state)
{
	unsigned int lost = 0;

	for (unsigned int offset = 32; offset + 32 < DELTA_WINDOW_SIZE;
	     offset += offset < PAGE || is_thorough() ? 1 : 251) {
		if (repeat_is_found(offset, offset))
			continue;
		lost++;
		assert_that(repeat_is_found(offset, DELTA_WINDOW_SIZE + offset),
			    "no gain at offset %u", offset);
	}
	assert_in_range(lost, 0, 4);
}

/* The lengths around a block, a window and the largest input, with and without trends. */
static void every_kind_of_last_block(void **state)
{
	static const unsigned int ends[] = { 80, PAGE, DELTA_WINDOW_SIZE, KCODEC_MAX_SIZE - 72 };

	for (size_t i = 0; i < ARRAY_SIZE(ends); i++) {
		unsigned int step = ends[i] > PAGE && !is_thorough() ? 9 : 1;

		for (unsigned int size = ends[i] - 72; size <= ends[i] + 72; size += step) {
			sample_fill(SAMPLE_HEAP, size, data, size);
			assert_round_trip(&kcodec_canhuff, data, size);
			for (unsigned int at = 0; at < size; at += WORD_SIZE)
				store_word(data + at, EACH_BYTE(at + 1));
			assert_round_trip(&kcodec_canhuff, data, size);
		}
	}
}

/* The writer has no checks, so each of its parts is driven to its longest against a guard page. */
static void writer_stays_within_its_bound(void **state)
{
	static struct delta_encoder encoder;
	static struct guard guard;
	u64 random = 0;

	for (unsigned int round = 0; round < 200; round++) {
		size_t bound;
		int length;

		/* Noise, in which ever more words get a far match, or else become zero. */
		sample_fill(SAMPLE_NOISE, round, data, PAGE);
		for (unsigned int at = 64; at < PAGE; at += WORD_SIZE) {
			if (random_below(&random, 100) >= round / 2)
				continue;
			if (round % 2)
				store_word(data + at, 0);
			else
				memcpy(data + at, data + random_below(&random, at - 8), 4);
		}
		kcodec_delta_begin(&encoder, data, 0, PAGE);
		kcodec_delta_parse(&encoder, encoder.word_count);
		bound = delta_write_bound(&encoder);
		length = kcodec_delta_write(&encoder, guard_behind(&guard, bound), bound,
					    round & 2 ? best_cpu_path() : CPU_PORTABLE);
		assert_in_range(length, 1, min_t(size_t, bound, DELTA_MAX_BOUND) - WORD_SIZE);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(tables_take_at_most_32_kib),
		cmocka_unit_test(masks_are_as_the_format_says),
		cmocka_unit_test(books_are_complete_and_match_their_tables),
		cmocka_unit_test(every_set_of_fields_has_a_mask_that_covers_it),
		cmocka_unit_test(zero_words_cost_next_to_nothing),
		cmocka_unit_test(first_word_sends_only_its_low_bytes),
		cmocka_unit_test(aligned_pointers_take_one_literal),
		cmocka_unit_test(steady_steps_become_trends),
		cmocka_unit_test(repeats_at_every_offset),
		cmocka_unit_test(every_kind_of_last_block),
		cmocka_unit_test(writer_stays_within_its_bound),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
