// SPDX-License-Identifier: GPL-2.0-only
/* canhuff's patterns and its choice of mode. */
#include "codecs/canhuff/words.h"
#include "codecs/stream.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE];

/* The example in Documentation/algorithms/canhuff.rst, and the pattern that is taken. */
static void splits_words_into_patterns_and_literals(void **state)
{
	static const u64 words[] = {
		0x00007f3a12c45670, 0, 0x0105, 0x00007f3a12c456b0, 0x2200110000000000,
	};
	static const u8 patterns[] = { 0x3f, 0x00, 0x03, 0xa1, 0xb0 };
	static const u8 literals[] = {
		0x70, 0x56, 0xc4, 0x12, 0x3a, 0x7f, 0x05, 0x01, 0xb0, 0x00, 0x11, 0x22,
	};
	static struct canhuff_split split;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		store_word(data + i * WORD_SIZE, words[i]);
	assert_int_equal(split_words(&canhuff_tables, data, sizeof(words), &split, false),
			 sizeof(literals));
	assert_memory_equal(split.patterns, patterns, sizeof(patterns));
	assert_memory_equal(split.literals, literals, sizeof(literals));
}

static void every_zero_pattern_after_every_other(void **state)
{
	for (unsigned int before = 0; before < 256; before++) {
		for (unsigned int i = 0; i < PAGE; i++) {
			unsigned int word = i / WORD_SIZE, mask = word % 2 ? word / 2 : before;

			data[i] = mask & BIT(i % WORD_SIZE) ? 1 + i % WORD_SIZE : 0;
		}
		assert_round_trip(&kcodec_canhuff, data, PAGE);
		assert_int_equal(last_stream[0] % STREAM_MAX_MODES, CANHUFF_WORDS);
	}
}

static void text_has_no_patterns(void **state)
{
	sample_fill(SAMPLE_TEXT, 1, data, PAGE);
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, PAGE * 3 / 4);
	assert_int_equal(last_stream[0] % STREAM_MAX_MODES, CANHUFF_BYTES);
}

static void sparse_pages_go_below_one_bit_a_byte(void **state)
{
	memset(data, 0, PAGE);
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, PAGE / 8 / 4);
	for (unsigned int i = 0; i < PAGE; i += 97)
		data[i] = i;
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, PAGE / 8 / 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(splits_words_into_patterns_and_literals),
		cmocka_unit_test(every_zero_pattern_after_every_other),
		cmocka_unit_test(text_has_no_patterns),
		cmocka_unit_test(sparse_pages_go_below_one_bit_a_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
