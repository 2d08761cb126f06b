// SPDX-License-Identifier: GPL-2.0-only
/* What the rans encoder finds, and where it adapts or falls back. The array mode is left out. */
#include <math.h>

#include "codecs/rans/encoder.h"
#include "codecs/rans/rans.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE], body[MAX_STREAM], out[KCODEC_MAX_SIZE];
static struct encoder encoder;

/* Returns the length of the body. The encoder keeps the events of the last block. */
static size_t round_trip(size_t size)
{
	struct codec_job job = { data, size, body, sizeof(body), &encoder, best_cpu_path() };
	unsigned int mode;
	int length = kcodec_rans_encode(&job, &mode);

	assert_true(length > 0);
	job = (struct codec_job){ body, length, out, size, workspace_of(&kcodec_rans), job.path };
	assert_int_equal(kcodec_rans_decode(&job, mode), 0);
	assert_memory_equal(out, data, size);
	return length;
}

static size_t count_matches(enum source source)
{
	size_t count = 0;

	for (const u32 *event = encoder.text; event < encoder.text_end; event++)
		count += family_of(EVENT_CONTEXT(*event)) == FAMILY_CONTROLS &&
			 EVENT_SYMBOL(*event) / LENGTH_CODES == source;
	return count;
}

/* The example in Documentation/algorithms/rans.rst. */
static void later_records_need_only_their_differences(void **state)
{
	static const u64 words[] = {
		0x00007f3a12c45670, 7, 0x00007f3a12c456b0, 7, 0x00007f3a12c456f0, 7,
	};
	static const u8 digits[] = { 0x70, 0x56, 0xc4, 0x13, 0x3a, 0x7f, 0x07, 0x40 };

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		store_word(data + WORD_SIZE * i, words[i]);
	round_trip(sizeof(words));
	assert_int_equal(encoder.digit_count, sizeof(digits));
	assert_memory_equal(encoder.digits, digits, sizeof(digits));
}

static void finds_the_stride_of_records(void **state)
{
	for (size_t stride = 1; stride <= 32; stride++) {
		u64 random = stride;

		for (size_t i = 0; i < BLOCK_WORDS; i++)
			store_word(data + WORD_SIZE * i, i < stride ? random_word(&random) >> 17 :
				   load_word(data + WORD_SIZE * (i - stride)) + 48);
		assert_in_range(round_trip(PAGE), 1, 80 + 10 * stride);
	}
}

static void copies_words_from_every_class_of_distance(void **state)
{
	for (size_t distance = 8; distance < MAX_WORDS - 8; distance += 1 + distance / 7) {
		size_t size = WORD_SIZE * (distance + 8), alone;
		u64 random = distance;

		memset(data, 0, size);
		for (size_t i = 0; i < 8; i++)
			store_word(data + WORD_SIZE * i, random_word(&random) >> 17);
		alone = round_trip(size);
		memcpy(data + WORD_SIZE * distance, data, 8 * WORD_SIZE);
		assert_in_range(round_trip(size), 1, alone + 20);
	}
}

static void copies_text_from_every_class_of_offset(void **state)
{
	static const char text[] = "Zq7#xV!k9@Jw%3Lp&8Tb*5Ny^2Hd$6Gf";

	for (size_t offset = 64; offset < OFFSET_LIMIT + PAGE; offset += 1 + offset / 13) {
		size_t size = offset + sizeof(text) + WORD_SIZE;

		/* The copy must lie within one block, whose events are the last. */
		if (offset / BLOCK_BYTES != size / BLOCK_BYTES)
			continue;
		memset(data, 0, size);
		memcpy(data, text, sizeof(text));
		memset(data + offset - offset % WORD_SIZE, '=', WORD_SIZE);
		memcpy(data + offset, text, sizeof(text));
		round_trip(size);
		if (offset % WORD_SIZE && offset < OFFSET_LIMIT)
			assert_int_not_equal(count_matches(SOURCE_NEW), 0);
	}
}

static void finds_strings_in_the_dictionary(void **state)
{
	size_t size = 0, strings = 0;

	for (size_t entry = 0; entry < BIT(ENTRY_BITS) && size < PAGE - ENTRY_SIZE; entry += 16) {
		if (!TRAINED->dictionary[entry][ENTRY_SIZE - 1])
			continue;
		memcpy(data + size, TRAINED->dictionary[entry], ENTRY_SIZE);
		size += ENTRY_SIZE;
		strings++;
	}
	assert_true(strings >= 4);
	assert_in_range(round_trip(size), 1, 20 + 5 * strings);
	assert_true(count_matches(SOURCE_DICTIONARY) >= strings / 2);
}

static void a_block_lists_no_more_entries_than_it_can(void **state)
{
	size_t size = 0;

	for (size_t entry = 0; entry < BIT(ENTRY_BITS) && size <= PAGE - WORD_SIZE; entry++) {
		if (TRAINED->dictionary[entry][WORD_SIZE - 1]) {
			copy_word(data + size, TRAINED->dictionary[entry]);
			size += WORD_SIZE;
		}
	}
	round_trip(size);
	assert_int_equal(encoder.entry_count, MAX_ENTRIES);
}

static void odd_alphabets_come_near_their_entropy(void **state)
{
	for (unsigned int values = 12; values <= 192; values *= 2) {
		u64 random = values;

		/* CONTROL_BYTE is among them. */
		for (size_t i = 0; i < PAGE; i++)
			data[i] = CONTROL_BYTE + 37 * random_below(&random, values);
		assert_in_range(round_trip(PAGE), 1, PAGE * log2(values) / 8 * 1.03 + 100);
		assert_true(encoder.own.families & BIT(FAMILY_LITERALS));
	}
}

static void a_few_pointers_at_random_get_a_table_of_tokens(void **state)
{
	u64 random = 6, pointers[6];

	for (size_t i = 0; i < ARRAY_SIZE(pointers); i++)
		pointers[i] = 0x00007f0012340000 + 16 * random_below(&random, 100000);
	for (size_t i = 0; i < BLOCK_WORDS; i++)
		store_word(data + WORD_SIZE * i, pointers[random_below(&random, 6)]);
	assert_in_range(round_trip(PAGE), 1, BLOCK_WORDS * 6 / 8);
	assert_true(encoder.own.families & BIT(FAMILY_TOKENS));
}

static void odd_steps_get_a_table_of_digits(void **state)
{
	u64 random = 7, word = 0x00007f0012340000;

	for (size_t i = 0; i < BLOCK_WORDS; i++) {
		word += 0x5b3d + 0x1106 * random_below(&random, 3) + 6 * random_below(&random, 4);
		store_word(data + WORD_SIZE * i, word);
	}
	round_trip(PAGE);
	assert_true(encoder.own.families & BIT(FAMILY_DIGITS));
}

static void scattered_bytes_are_coded_as_text(void **state)
{
	u64 random = 3;

	for (size_t i = 0; i < PAGE; i++)
		data[i] = random_below(&random, 2) ? random_word(&random) : 0;
	/* A byte takes one bit, and half of them take eight more. */
	assert_in_range(round_trip(PAGE), 1, PAGE * 5 / 8 * 1.06);
	assert_int_equal(encoder.digit_count, 0);
}

static void rising_rows_get_a_table_of_differences(void **state)
{
	static const char row[] = "?first field?second field";
	u64 random = 4;

	for (size_t i = 0; i < PAGE; i++) {
		size_t column = i % sizeof(row);

		data[i] = row[column];
		if (row[column] == '?' && i >= sizeof(row))
			data[i] = data[i - sizeof(row)] + 1 + random_below(&random, 2);
	}
	/* As plain literals, the changing bytes alone would take two bytes a row. */
	assert_in_range(round_trip(PAGE), 1, PAGE / sizeof(row) * 3 / 2);
	assert_true(encoder.own.families & BIT(FAMILY_DIFFERENCES));
}

static void every_byte_has_its_own_difference(void **state)
{
	for (unsigned int expected = 0; expected < 256; expected++) {
		for (unsigned int byte = 0; byte < 256; byte++) {
			u8 symbol = difference_symbol(byte, expected);

			assert_int_equal(difference_byte(symbol, expected), byte);
			assert_int_equal(symbol == CONTROL_BYTE, byte == CONTROL_BYTE);
		}
	}
}

static void a_block_of_noise_is_stored_among_coded_ones(void **state)
{
	for (u64 seed = 0; seed < 8; seed++) {
		size_t before;

		sample_fill(SAMPLE_HEAP, seed, data, 3 * PAGE);
		sample_fill(SAMPLE_NOISE, seed, data + PAGE, PAGE);
		/* These move a distance and an offset, which the decoder never hears of. */
		memcpy(data + PAGE + 800, data + PAGE + 80, WORD_SIZE);
		memcpy(data + PAGE + 1001, data + PAGE + 300, 10);
		before = round_trip(2 * PAGE) - STORED_MARK_SIZE - PAGE;
		assert_int_equal(get_unaligned_le16(body + before), 0);
		assert_memory_equal(body + before + STORED_MARK_SIZE, data + PAGE, PAGE);
		round_trip(3 * PAGE);
	}
}

static void noise_is_refused_before_it_is_parsed(void **state)
{
	struct codec_job job = { data, PAGE, body, sizeof(body), &encoder, best_cpu_path() };
	unsigned int mode;

	sample_fill(SAMPLE_NOISE, 0, data, PAGE);
	encoder.tokens_end = NULL;
	assert_int_equal(kcodec_rans_encode(&job, &mode), -ENOSPC);
	assert_null(encoder.tokens_end);
}

/* Nearly every byte of such text starts a match that does not pay. */
static void searches_are_bounded(void **state)
{
	u64 random = 5;

	for (size_t i = 0; i < PAGE; i++)
		data[i] = 0x91 + 19 * random_below(&random, 4);
	assert_in_range(round_trip(PAGE), 1, PAGE / 4 * 1.1);
	assert_in_range(encoder.searches, 1, PAGE / 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(later_records_need_only_their_differences),
		cmocka_unit_test(finds_the_stride_of_records),
		cmocka_unit_test(copies_words_from_every_class_of_distance),
		cmocka_unit_test(copies_text_from_every_class_of_offset),
		cmocka_unit_test(finds_strings_in_the_dictionary),
		cmocka_unit_test(a_block_lists_no_more_entries_than_it_can),
		cmocka_unit_test(odd_alphabets_come_near_their_entropy),
		cmocka_unit_test(a_few_pointers_at_random_get_a_table_of_tokens),
		cmocka_unit_test(odd_steps_get_a_table_of_digits),
		cmocka_unit_test(scattered_bytes_are_coded_as_text),
		cmocka_unit_test(rising_rows_get_a_table_of_differences),
		cmocka_unit_test(every_byte_has_its_own_difference),
		cmocka_unit_test(a_block_of_noise_is_stored_among_coded_ones),
		cmocka_unit_test(noise_is_refused_before_it_is_parsed),
		cmocka_unit_test(searches_are_bounded),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
