// SPDX-License-Identifier: GPL-2.0-only
/* The guess at the content, and what the encoders make of each sort. */
#include <stdio.h>

#include "codecs/codec.h"
#include "coding/word.h"
#include "lib/unit.h"
#include "search/content.h"

static u8 data[KCODEC_MAX_SIZE];

static struct content_guess guess(size_t size)
{
	static struct guard guard;

	return kcodec_guess_content(memcpy(guard_behind(&guard, size), data, size), size);
}

/* Moves each letter of some text to the script that starts at @first. */
static void fill_script(size_t size, u16 first, bool utf16)
{
	static u8 ascii[KCODEC_MAX_SIZE];
	size_t at = 0;

	sample_fill(SAMPLE_TEXT, first, ascii, size);
	for (size_t i = 0; at + 3 <= sizeof(data) && at < size; i++) {
		u16 c = ascii[i] >= 'a' ? first + (ascii[i] - 'a') % 26 : ascii[i];

		if (utf16) {
			put_unaligned_le16(c, data + at);
			at += 2;
		} else if (c < 0x80) {
			data[at++] = c;
		} else {
			if (c >= 0x800)
				data[at++] = 0xe0 | c >> 12;
			data[at++] = c >= 0x800 ? 0x80 | (c >> 6) % 64 : 0xc0 | c >> 6;
			data[at++] = 0x80 | c % 64;
		}
	}
}

/* Instructions of a few opcodes, whose other three bytes are random. */
static void fill_instructions(size_t size)
{
	static const u8 opcodes[] = { 0x91, 0x94, 0xa9, 0xaa, 0xb9, 0xd2, 0xf9, 0x97 };
	u64 seed = 1;

	for (size_t at = 0; at < size; at += 4) {
		u32 opcode = opcodes[random_below(&seed, ARRAY_SIZE(opcodes))];

		put_unaligned_le32(opcode << 24 | (random_word(&seed) & 0x0103ff), data + at);
	}
}

static void finds_text_in_any_script(void **state)
{
	/* These are Latin, Greek, Cyrillic, Devanagari, kana, ideographs and Hangul. */
	static const u16 scripts[] = { 'a', 0x3b1, 0x430, 0x905, 0x3041, 0x4e00, 0xac00 };

	for (size_t i = 0; i < ARRAY_SIZE(scripts); i++) {
		for (size_t size = PAGE / 4; size <= 4 * PAGE; size *= 4) {
			fill_script(size, scripts[i], false);
			assert_int_equal(guess(size).content, CONTENT_TEXT);
			fill_script(size, scripts[i], true);
			assert_int_equal(guess(size).content, CONTENT_UTF16);
		}
	}
}

static void finds_digits_and_instructions(void **state)
{
	u64 seed = 1;

	for (size_t at = 0; at < PAGE;)
		at += sprintf((char *)data + at, "%u.5,", random_below(&seed, 100000));
	assert_int_equal(guess(PAGE).content, CONTENT_DIGITS);
	fill_instructions(PAGE);
	assert_int_equal(guess(PAGE).content, CONTENT_RISC);
	sample_fill(SAMPLE_SKEWED, 1, data, PAGE);
	assert_int_equal(guess(PAGE).content, CONTENT_PACKED);
}

static void heaps_noise_and_numbers_are_no_text(void **state)
{
	for (u64 seed = 0; seed < 200; seed++) {
		sample_fill(SAMPLE_HEAP, seed, data, PAGE);
		assert_false(is_text(guess(PAGE).content));
		sample_fill(SAMPLE_NOISE, seed, data, PAGE);
		assert_false(is_text(guess(PAGE).content));
	}
	/* Each of these ramps of grey keeps to ASCII, or to the later bytes of a character. */
	for (size_t first = ' '; first <= 0x80; first += 0x30) {
		for (size_t i = 0; i < PAGE; i++)
			data[i] = first + (i % 80 < 40 ? i % 80 : 80 - i % 80);
		assert_false(is_text(guess(PAGE).content));
	}
	/* Each of these 16-bit numbers is a letter too. */
	for (size_t i = 0; i < PAGE / 2; i++)
		put_unaligned_le16(0x400 + i, data + 2 * i);
	assert_false(is_text(guess(PAGE).content));
}

static void finds_the_end_of_a_file(void **state)
{
	for (size_t used = 2 * WORD_SIZE; used < PAGE; used += 7) {
		memset(data, 0, PAGE);
		for (size_t i = 0; i < used; i++)
			data[i] = i % 3 ? 'x' : ' ';
		assert_int_equal(guess(PAGE).content, CONTENT_TEXT);
		assert_int_equal(guess(PAGE).size, DIV_ROUND_UP(used, WORD_SIZE) * WORD_SIZE);
	}
}

/* The guess looks at only some of the zeros, so no encoder may trust it. */
static void a_stray_byte_behind_a_file_comes_back(void **state)
{
	for (size_t stray = 1000; stray < PAGE + 5; stray += stray < PAGE - 40 ? 97 : 1) {
		memset(data, 0, PAGE + 5);
		sample_fill(SAMPLE_TEXT, stray, data, 990);
		data[stray] = 1;
		assert_round_trip(&kcodec_canhuff, data, PAGE + 5);
		assert_in_range(assert_round_trip(&kcodec_lzhuff, data, PAGE + 5), 1, 600);
	}
}

static void tells_a_heaps_strings_from_rows(void **state)
{
	sample_fill(SAMPLE_TEXT, 1, data, PAGE);
	assert_false(kcodec_is_string_pool(data, PAGE));
	for (size_t at = 0; at < PAGE; at += 53)
		data[at] = 0;
	assert_true(kcodec_is_string_pool(data, PAGE));
	for (size_t at = 0; at < PAGE; at += 53)
		memcpy(data + at, "\4\0\1", 3);
	assert_false(kcodec_is_string_pool(data, PAGE));
}

static void dense_strings_are_text_and_sparse_ones_are_not(void **state)
{
	sample_fill(SAMPLE_TEXT, 1, data, PAGE);
	for (size_t at = 0; at < PAGE; at++)
		data[at] = data[at] == '\n' ? 0 : data[at] == ' ' ? '_' : data[at];
	for (size_t at = 0; at < PAGE; at += 19)
		data[at] = 0;
	assert_int_equal(guess(PAGE).content, CONTENT_TEXT);
	sample_fill(SAMPLE_TEXT, 1, data, PAGE);
	for (size_t at = 0; at < PAGE; at += 256)
		memset(data + at, 0, 128);
	assert_false(is_made_of_bytes(guess(PAGE).content));
}

/* Neither of canhuff's modes is good at both. */
static void canhuff_packs_both_sorts_of_table(void **state)
{
	u64 seed = 1;

	for (unsigned int at = 0, hour = 0; at < PAGE; hour++)
		at += sprintf((char *)data + at, "2010/01/%02u %02u:00:00,39.%u\n", 1 + hour / 24,
			      hour % 24, random_below(&seed, 10));
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, 700);
	for (size_t at = 0; at < PAGE;)
		at += sprintf((char *)data + at, "0.%u,", random_below(&seed, 100000));
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, 2200);
}

static void reads_only_the_data_at_any_size(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		sample_fill(kind, 1, data, 2 * PAGE);
		for (size_t size = 1; size <= 2 * PAGE; size++)
			assert_in_range(guess(size).size, 1, size);
	}
}

/* The parsers of the lanes keep their tables from block to block, whatever lies between. */
static void every_sort_may_follow_every_other(void **state)
{
	static u8 sorts[6][4 * PAGE], mixed[KCODEC_MAX_SIZE];
	u64 seed = 1;

	sample_fill(SAMPLE_HEAP, 1, sorts[0], 4 * PAGE);
	sample_fill(SAMPLE_SKEWED, 1, sorts[1], 4 * PAGE);
	sample_fill(SAMPLE_TEXT, 1, sorts[2], PAGE);
	fill_script(4 * PAGE, 0x430, true);
	memcpy(sorts[3], data, 4 * PAGE);
	fill_instructions(4 * PAGE);
	memcpy(sorts[4], data, 4 * PAGE);
	for (size_t at = 0; at < 4 * PAGE - 20;)
		at += sprintf((char *)sorts[5] + at, "\3\1%08u\x81", random_below(&seed, 1 << 24));

	for (size_t round = 0; round < 12; round++) {
		for (size_t at = 0; at < sizeof(mixed); at += 4 * PAGE)
			memcpy(mixed + at, sorts[random_below(&seed, 6)], 4 * PAGE);
		assert_round_trip(&kcodec_lzhuff, mixed, sizeof(mixed) - round);
		assert_round_trip(&kcodec_canhuff, mixed, sizeof(mixed) - round);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(finds_text_in_any_script),
		cmocka_unit_test(finds_digits_and_instructions),
		cmocka_unit_test(heaps_noise_and_numbers_are_no_text),
		cmocka_unit_test(finds_the_end_of_a_file),
		cmocka_unit_test(a_stray_byte_behind_a_file_comes_back),
		cmocka_unit_test(tells_a_heaps_strings_from_rows),
		cmocka_unit_test(dense_strings_are_text_and_sparse_ones_are_not),
		cmocka_unit_test(canhuff_packs_both_sorts_of_table),
		cmocka_unit_test(reads_only_the_data_at_any_size),
		cmocka_unit_test(every_sort_may_follow_every_other),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
