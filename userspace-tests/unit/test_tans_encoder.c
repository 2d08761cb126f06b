// SPDX-License-Identifier: GPL-2.0-only
/* What tans's encoder must find, which mode it takes, and the edges of its tables and lists. */
#include <stdio.h>

#include "codecs/codec.h"
#include "codecs/tans/choice.h"
#include "codecs/tans/decoder.h"
#include "codecs/tans/tans.h"
#include "lib/unit.h"
#include "search/content.h"
#include "search/sample.h"

#define POINTER	0x00007f3a12c45670ULL

static u8 data[KCODEC_MAX_SIZE], body[2][MAX_STREAM], out[KCODEC_MAX_SIZE];

/* Forces the word mode, with junk in the workspace. Returns the length of the body. */
static size_t words_round_trip(size_t size)
{
	size_t lengths[2];

	for (size_t i = 0; i < 2; i++) {
		void *workspace = memset(workspace_of(&kcodec_tans), i ? 0xff : 1,
					 kcodec_tans.workspace_size);
		enum cpu_path path = i ? best_cpu_path() : CPU_PORTABLE;
		struct codec_job job = { data, size, body[i], MAX_STREAM, workspace, path };

		lengths[i] = kcodec_tans_encode(&job);
		job = (struct codec_job){ body[i], lengths[i], out, size, workspace, path };
		assert_int_equal(kcodec_tans_decode(&job), 0);
		assert_memory_equal(out, data, size);
	}
	assert_int_equal(lengths[0], lengths[1]);
	assert_memory_equal(body[0], body[1], lengths[0]);
	return lengths[0];
}

static unsigned int mode_for(size_t size)
{
	assert_round_trip(&kcodec_tans, data, size);
	assert_true(last_stream[0]);
	return last_stream[0] % STREAM_MAX_MODES;
}

static void set_word(size_t index, u64 word)
{
	store_word(data + WORD_SIZE * index, word);
}

/* The choice of mode hides most kinds of data from the word mode, but a sample can be wrong. */
static void the_word_mode_takes_any_data(void **state)
{
	static const unsigned int sizes[] = {
		1, 7, 8, 9, 100, PAGE - 1, PAGE, PAGE + 1, 2 * PAGE + 8, 5 * PAGE - 3,
	};

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (u64 seed = 0; seed < (is_thorough() ? 100 : 2); seed++) {
			for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
				sample_fill(kind, seed, data, sizes[i]);
				words_round_trip(sizes[i]);
			}
		}
		sample_fill(kind, 0, data, KCODEC_MAX_SIZE);
		words_round_trip(KCODEC_MAX_SIZE);
	}
}

static void records_that_count_up_cost_little(void **state)
{
	for (size_t i = 0; i < BLOCK_WORDS; i++) {
		u64 fields[] = { POINTER + 48 * (i / 4), POINTER + 48 * (i / 4) + 16, 7, i / 4 };

		set_word(i, fields[i % 4]);
	}
	assert_in_range(words_round_trip(PAGE), 1, 64);
}

static void finds_words_at_any_distance(void **state)
{
	for (size_t distance = 40; distance < MAX_WORDS; distance = 2 * distance + 1) {
		size_t words = min_t(size_t, distance + 40, MAX_WORDS), alone;
		u64 random = 0;

		memset(data, 0, WORD_SIZE * words);
		for (size_t i = 0; i < 40; i++)
			set_word(i, random_word(&random) >> 17);
		alone = words_round_trip(WORD_SIZE * words);
		memcpy(data + WORD_SIZE * (words - 40), data, WORD_SIZE * 40);
		assert_in_range(words_round_trip(WORD_SIZE * words), alone, alone + 24);
	}
}

static void runs_of_each_length(void **state)
{
	for (size_t length = 1; length < 80; length++) {
		size_t last = BLOCK_WORDS - length;

		for (size_t start = 1; start <= last; start += last - 1) {
			sample_fill(SAMPLE_HEAP, length, data, PAGE);
			memset(data + WORD_SIZE * start, 0, WORD_SIZE * length);
			words_round_trip(PAGE);
			for (size_t i = start; i < start + length; i++)
				set_word(i, POINTER + i % 2);
			words_round_trip(PAGE);
		}
	}
}

static void finds_strings_in_the_dictionary(void **state)
{
	size_t size = 0;

	for (size_t entry = 0; entry < BIT(ENTRY_BITS) && size < PAGE; entry += 4) {
		const u8 *string = kcodec_dictionary.entries + ENTRY_SIZE * entry;

		if (!string[ENTRY_SIZE - 1])
			continue;
		memcpy(data + size, string, ENTRY_SIZE);
		size += ENTRY_SIZE;
	}
	assert_true(size >= 8 * ENTRY_SIZE);
	assert_in_range(words_round_trip(size), 1, size / 4);
}

static void a_text_may_hold_the_bytes_of_the_marks(void **state)
{
	for (size_t at = 0; at < 64; at++) {
		sample_fill(SAMPLE_TEXT, 0, data, 256);
		data[at] = MARK;
		data[100 + at] = MARK_END;
		words_round_trip(256);
	}
}

static void texts_end_at_each_byte_of_a_word(void **state)
{
	for (size_t length = 1; length < 200; length++) {
		memset(data, 0, 1024);
		sample_fill(SAMPLE_TEXT, length, data, length);
		set_word(32, POINTER);
		memcpy(data + 33 * WORD_SIZE, data, length);
		words_round_trip(1024);
		words_round_trip(33 * WORD_SIZE + length);
	}
}

static void utf8_is_text(void **state)
{
	static const char phrase[] = "Größe, καιρός, 压缩; ";

	for (size_t at = 0; at < PAGE; at++)
		data[at] = phrase[at % (sizeof(phrase) - 1)];
	assert_in_range(words_round_trip(PAGE), 1, 100);
}

/* Positions have 16 bits, so the hash table starts afresh after 64 KiB of text. */
static void finds_repeats_in_a_long_text(void **state)
{
	u64 random = 0;

	for (size_t at = 0; at < KCODEC_MAX_SIZE; at++)
		data[at] = at % 2000 < 1001 ? 'a' + random_below(&random, 26) : data[at - 1001];
	assert_in_range(words_round_trip(KCODEC_MAX_SIZE), 1, KCODEC_MAX_SIZE * 9 / 20);
}

/* The noise has a string and a repeat, which would change the texts and distances if coded. */
static void a_stored_block_leaves_no_trace(void **state)
{
	for (u64 seed = 0; seed < 20; seed++) {
		sample_fill(SAMPLE_HEAP, seed, data, 3 * PAGE);
		sample_fill(SAMPLE_NOISE, seed, data + PAGE, PAGE);
		memcpy(data + PAGE + 64, "one string twice, one string twice", 32);
		memcpy(data + PAGE + 880, data + PAGE + 800, 3 * WORD_SIZE);
		memcpy(data + 2 * PAGE, data + PAGE + 64, 32);
		words_round_trip(3 * PAGE);
		assert_int_equal(get_unaligned_le16(body[0] + BLOCK_HEADER_SIZE +
						    get_unaligned_le16(body[0])), PAGE);
	}
}

static void heaps_and_prose_take_the_word_mode(void **state)
{
	for (u64 seed = 0; seed < 8; seed++) {
		sample_fill(SAMPLE_HEAP, seed, data, 4 * PAGE);
		assert_int_equal(mode_for(PAGE), TANS_WORDS);
		assert_int_equal(mode_for(4 * PAGE), TANS_WORDS);
	}
	for (size_t at = 0, entry = 0; at < PAGE; entry += 7)
		at += sprintf((char *)data + at, "%.16s ",
			      kcodec_dictionary.entries + ENTRY_SIZE * (entry % BIT(ENTRY_BITS)));
	assert_int_equal(mode_for(PAGE), TANS_WORDS);
}

static void assert_no_worse_than_lzhuff(const char *name, size_t size)
{
	unsigned int peer = assert_round_trip(&kcodec_lzhuff, data, size);
	unsigned int length = assert_round_trip(&kcodec_tans, data, size);

	assert_that(length <= peer + peer / 100, "%zu bytes of %s take %u, and %u with lzhuff",
		    size, name, length, peer);
}

static void fill_letters(const char *letters, size_t size)
{
	u64 random = 0;

	for (size_t at = 0; at < size; at++)
		data[at] = letters[random_below(&random, strlen(letters))];
}

/* Rows of 29 bytes, with a counter and a name. */
static void fill_rows(size_t size)
{
	static const char *const names[] = { "\3\1pending order", "\2\5shipped today" };
	u64 random = 0;

	for (size_t at = 0; at + 29 <= size; at += 29) {
		memset(data + at, 0x81, 29);
		put_unaligned_be32(70000 + at / 29, data + at);
		memcpy(data + at + 6, names[random_below(&random, 2)], 15);
		put_unaligned_le16(random_word(&random), data + at + 24);
	}
}

static void what_the_books_do_not_suit_costs_no_more_than_in_lzhuff(void **state)
{
	for (size_t size = PAGE; size <= 16 * PAGE; size *= 4) {
		fill_letters("ACGT", size);
		assert_no_worse_than_lzhuff("DNA", size);
		fill_letters("0123456789.,", size);
		assert_no_worse_than_lzhuff("numbers", size);
		fill_letters("qzjx{}|~^`QZJX#@", size);
		assert_no_worse_than_lzhuff("rare letters", size);
		fill_rows(size);
		assert_no_worse_than_lzhuff("rows", size);
		sample_fill(SAMPLE_SKEWED, 0, data, size);
		assert_no_worse_than_lzhuff("skewed bytes", size);
	}
}

/* The same binary field comes at any byte of a word, so only the lanes see that it repeats. */
static void text_with_binary_fields_takes_the_lanes(void **state)
{
	u64 random = 0;

	sample_fill(SAMPLE_TEXT, 0, data, PAGE);
	for (size_t at = 0; at < PAGE; at += 260 + random_below(&random, 30))
		sample_fill(SAMPLE_NOISE, 0, data + at, 40);
	assert_true(kcodec_tans_words_may_win(data, PAGE));
	assert_int_equal(mode_for(PAGE), TANS_LANES);
}

/* Rows of seven bytes have no narrow word, but every seventh word is a trend. */
static void unaligned_rows_that_count_take_the_word_mode(void **state)
{
	for (unsigned int at = 0, id = 9000; at < PAGE; at += 7, id--) {
		memcpy(data + at, "\6\3\10\3\1", 5);
		put_unaligned_be16(id, data + at + 5);
	}
	assert_false(kcodec_tans_words_may_win(data, PAGE));
	assert_int_equal(mode_for(PAGE), TANS_WORDS);
	for (size_t size = 1; size <= PAGE; size++) {
		static struct guard guard;
		const u8 *copy = memcpy(guard_behind(&guard, size), data, size);

		assert_true(kcodec_tans_has_counters(copy, size) || size < PAGE / 4);
	}
	sample_fill(SAMPLE_TEXT, 0, data, PAGE);
	assert_false(kcodec_tans_has_counters(data, PAGE));
}

/* The lanes' trial stream has less room than the largest input. */
static void a_large_input_that_hardly_shrinks_takes_the_lanes(void **state)
{
	size_t step = odd_sample_step(MAX_WORDS, CONTENT_SAMPLES);

	/* The zeros mislead the sample. Only the lanes can find a repeat at an odd offset. */
	sample_fill(SAMPLE_NOISE, 0, data, KCODEC_MAX_SIZE);
	memcpy(data + KCODEC_MAX_SIZE - 9000, data + KCODEC_MAX_SIZE - 18001, 9000);
	for (size_t i = 0; i < CONTENT_SAMPLES; i++)
		store_word(data + i * step, 0);
	assert_true(kcodec_tans_words_may_win(data, KCODEC_MAX_SIZE));
	assert_true(words_round_trip(KCODEC_MAX_SIZE) > KCODEC_MAX_SIZE - 100);
	assert_int_equal(mode_for(KCODEC_MAX_SIZE), TANS_LANES);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_word_mode_takes_any_data),
		cmocka_unit_test(records_that_count_up_cost_little),
		cmocka_unit_test(finds_words_at_any_distance),
		cmocka_unit_test(runs_of_each_length),
		cmocka_unit_test(finds_strings_in_the_dictionary),
		cmocka_unit_test(a_text_may_hold_the_bytes_of_the_marks),
		cmocka_unit_test(texts_end_at_each_byte_of_a_word),
		cmocka_unit_test(utf8_is_text),
		cmocka_unit_test(finds_repeats_in_a_long_text),
		cmocka_unit_test(a_stored_block_leaves_no_trace),
		cmocka_unit_test(heaps_and_prose_take_the_word_mode),
		cmocka_unit_test(what_the_books_do_not_suit_costs_no_more_than_in_lzhuff),
		cmocka_unit_test(text_with_binary_fields_takes_the_lanes),
		cmocka_unit_test(unaligned_rows_that_count_take_the_word_mode),
		cmocka_unit_test(a_large_input_that_hardly_shrinks_takes_the_lanes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
