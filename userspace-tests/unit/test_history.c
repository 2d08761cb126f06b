// SPDX-License-Identifier: GPL-2.0-only
/* What the word models share: following, and the guesses at an input's layout. */
#include "coding/history.h"
#include "search/layout.h"
#include "lib/unit.h"

#define POINTER 0x00007f3a12c45670ULL

static u8 page[PAGE];
static u8 scratch[STRIDE_SCRATCH_SIZE];
static struct guard guard;

static void assert_follows(const u64 *words, const unsigned int *distances, unsigned int count)
{
	static struct follower follower;
	u8 *data = guard_in_front(&guard, count * WORD_SIZE);
	unsigned int distance = 1;
	u32 shapes = 0;

	memset(&follower, 0, sizeof(follower));
	for (unsigned int i = 0; i < count; i++) {
		distance = follow(&follower, data, i, distance, shapes);
		assert_that(distance == distances[i], "word %u follows at %u", i, distance);
		store_word(data + i * WORD_SIZE, words[i]);
		shapes = push_shape(shapes, words[i]);
	}
}

static void follows_the_last_equal_word(void **state)
{
	static const u64 words[] = { 1, 0x200, 0x30000, 1, 0x200, 0x30000, 1 };
	static const unsigned int distances[] = { 1, 1, 1, 1, 3, 3, 3 };

	assert_follows(words, distances, ARRAY_SIZE(words));
}

static void follows_equal_shapes_when_no_word_repeats(void **state)
{
	static const u64 words[] = { 1, 0x200, 0x30000, 4, 0x500, 0x60000, 7, 0x800 };
	static const unsigned int distances[] = { 1, 1, 1, 1, 1, 1, 3, 3 };

	assert_follows(words, distances, ARRAY_SIZE(words));
}

/* Each field keeps its upper bytes from record to record, and its lower ones are noise. */
static void finds_every_stride(void **state)
{
	for (unsigned int stride = 1; stride <= MAX_STRIDE; stride++) {
		u64 seed = stride;

		for (unsigned int i = 0; i < LAYOUT_WORDS; i++)
			store_word(page + i * WORD_SIZE,
				   (u64)(i % stride + 1) << 32 | random_word(&seed) >> 48 | 0x100);
		assert_int_equal(kcodec_find_stride(page, LAYOUT_WORDS, scratch), stride);
	}
}

static void short_inputs_get_a_valid_stride(void **state)
{
	for (unsigned int words = 0; words <= 2 * MAX_STRIDE + WORD_SIZE; words++) {
		u8 *data = guard_behind(&guard, words * WORD_SIZE);

		sample_fill(SAMPLE_HEAP, words, data, words * WORD_SIZE);
		assert_in_range(kcodec_find_stride(data, words, scratch), 1, MAX_STRIDE);
	}
}

static void tells_byte_streams_from_words(void **state)
{
	sample_fill(SAMPLE_TEXT, 1, page, PAGE);
	assert_true(kcodec_is_byte_stream(page, LAYOUT_WORDS));

	for (unsigned int i = 0; i < LAYOUT_WORDS; i++)
		store_word(page + i * WORD_SIZE, i % 2 ? POINTER + 16 * i : i);
	assert_false(kcodec_is_byte_stream(page, LAYOUT_WORDS));

	/* Pointers that are off their boundaries can only be coded as bytes. */
	for (unsigned int i = 0; i < LAYOUT_WORDS; i++)
		store_word(page + i * WORD_SIZE, POINTER + 0x1230 * i);
	assert_false(kcodec_is_byte_stream(page, LAYOUT_WORDS));
	assert_true(kcodec_is_byte_stream(page + 2, LAYOUT_WORDS - 1));
}

/* A database's page in its cache is records of bytes behind a header with pointers. */
static void a_few_pointers_leave_it_a_byte_stream(void **state)
{
	sample_fill(SAMPLE_TEXT, 1, page, PAGE);
	for (unsigned int i = 0; i < 16; i++)
		store_word(page + i * WORD_SIZE, POINTER + 0x1000 * i);
	assert_true(kcodec_is_byte_stream(page, LAYOUT_WORDS));
}

static void measurements_are_no_byte_stream(void **state)
{
	u64 seed = 1;

	/* These are doubles near 1, with noise in their lower 48 bits. */
	for (unsigned int i = 0; i < LAYOUT_WORDS; i++)
		store_word(page + i * WORD_SIZE, 0x3ff0ULL << 48 | random_word(&seed) >> 16);
	assert_false(kcodec_is_byte_stream(page, LAYOUT_WORDS));
}

static void tells_text_from_numbers(void **state)
{
	assert_true(looks_like_text(load_word("a string"), false));
	assert_true(looks_like_text(load_word("new\nline"), false));
	assert_true(looks_like_text(load_word("\0\0\0\0head"), false));
	assert_true(looks_like_text(load_word("end\0\0\0\0"), true));
	assert_false(looks_like_text(load_word("end\0\0\0\0"), false));
	assert_false(looks_like_text(POINTER, true));
	assert_false(looks_like_text(0x0000555555654320, false));
	assert_false(looks_like_text(0, true));
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(follows_the_last_equal_word),
		cmocka_unit_test(follows_equal_shapes_when_no_word_repeats),
		cmocka_unit_test(finds_every_stride),
		cmocka_unit_test(short_inputs_get_a_valid_stride),
		cmocka_unit_test(tells_byte_streams_from_words),
		cmocka_unit_test(a_few_pointers_leave_it_a_byte_stream),
		cmocka_unit_test(measurements_are_no_byte_stream),
		cmocka_unit_test(tells_text_from_numbers),
	};

	return cmocka_run_group_tests_name("history", tests, NULL, NULL);
}
