// SPDX-License-Identifier: GPL-2.0-only
/* canhuff's choice of mode and of block kind, and its decoder for mode 1. */
#include "../../scripts/train/lib/patterns.h"
#include "codecs/canhuff/delta.h"
#include "coding/stream.h"
#include "lib/unit.h"

#define STORED		0

static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE];
static u8 stream[MAX_STREAM];

static unsigned int mode_of(unsigned int size)
{
	assert_round_trip(&kcodec_canhuff, data, size);
	assert_int_not_equal(last_stream[0], STORED);
	return last_stream[0] % STREAM_MAX_MODES;
}

static void fill_from_alphabet(u8 *bytes, unsigned int size, unsigned int values)
{
	u64 random = values;

	for (unsigned int i = 0; i < size; i++)
		bytes[i] = 1 + random_below(&random, values);
}

static void heaps_get_tokens(void **state)
{
	for (unsigned int size = PAGE / 4; size <= KCODEC_MAX_SIZE; size *= 2) {
		sample_fill(SAMPLE_HEAP, size, data, size);
		assert_int_equal(mode_of(size), CANHUFF_DELTA);
	}
}

/* Within 2% of the entropy, plus the code's lengths. */
static void bytes_without_matches_get_their_own_code(void **state)
{
	for (unsigned int bits = 2; bits <= 7; bits++) {
		for (unsigned int size = PAGE / 4; size <= KCODEC_MAX_SIZE; size *= 2) {
			fill_from_alphabet(data, size, BIT(bits));
			assert_in_range(assert_round_trip(&kcodec_canhuff, data, size), 1,
					size * bits / 8 * 51 / 50 + 100);
			assert_int_equal(last_stream[0] % STREAM_MAX_MODES, CANHUFF_BYTES);
		}
	}
}

/* The bytes alone would suit an own code. */
static void text_that_repeats_gets_tokens(void **state)
{
	fill_from_alphabet(data, 101, 32);
	for (unsigned int i = 101; i < PAGE; i++)
		data[i] = data[i - 101];
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, PAGE / 16);
}

/* The parser's sample sees none of the repeats, so the test for noise must. */
static void noise_is_stored_unless_it_repeats(void **state)
{
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	assert_int_equal(assert_round_trip(&kcodec_canhuff, data, PAGE), PAGE + 1);
	memcpy(data + PAGE / 2, data, PAGE / 2);
	assert_in_range(assert_round_trip(&kcodec_canhuff, data, PAGE), 1, PAGE * 3 / 4);
}

/* The last block is noise, and too short for tokens. */
static unsigned int fill_one_block_of_each_kind(void)
{
	fill_from_alphabet(data, PAGE, 16);
	sample_fill(SAMPLE_NOISE, 2, data + PAGE, PAGE);
	memset(data + 2 * PAGE, 0, PAGE);
	sample_fill(SAMPLE_NOISE, 3, data + 3 * PAGE, 9);
	return 3 * PAGE + 9;
}

static void each_block_gets_its_own_kind(void **state)
{
	unsigned int size = fill_one_block_of_each_kind();
	unsigned int length = assert_round_trip(&kcodec_canhuff, data, size);

	assert_int_equal(last_stream[0] % STREAM_MAX_MODES, CANHUFF_DELTA);
	assert_int_equal(last_stream[3], DELTA_BLOCK_OWN_CODE);
	assert_int_equal(last_stream[length - 10], DELTA_BLOCK_STORED);
	assert_in_range(length, PAGE / 2 + PAGE, PAGE / 2 + PAGE + 100);
}

static void blocks_of_each_kind_respect_both_ends(void **state)
{
	unsigned int size = fill_one_block_of_each_kind();
	unsigned int length = assert_round_trip(&kcodec_canhuff, data, size);

	memcpy(stream, last_stream, length);
	/* The first two blocks end near these places, and the others near the end. */
	for (unsigned int cut = PAGE / 2; cut < length; cut++) {
		if (cut == PAGE / 2 + 50)
			cut += PAGE - 50;
		assert_int_equal(try_decompress(&kcodec_canhuff, stream, cut, out, size), -EBADMSG);
		assert_int_equal(try_compress(&kcodec_canhuff, data, size, out, cut), -ENOSPC);
	}
	assert_int_equal(try_compress(&kcodec_canhuff, data, size, out, length), length);
	assert_int_equal(try_decompress(&kcodec_canhuff, stream, length + 1, out, size), -EBADMSG);

	/* The last block's noise is no own code. */
	stream[length - 10] = DELTA_BLOCK_OWN_CODE;
	assert_int_equal(try_decompress(&kcodec_canhuff, stream, length, out, size), -EBADMSG);
}

/* The shortcut for pages must refuse what the general checks refuse. */
static void a_page_is_never_longer_than_its_data(void **state)
{
	sample_fill(SAMPLE_NOISE, 5, data, PAGE);
	stream[0] = STREAM_PAGE_HEADER + CANHUFF_DELTA;
	stream[1] = DELTA_BLOCK_STORED;
	memcpy(stream + 2, data, PAGE);
	assert_int_equal(try_decompress(&kcodec_canhuff, stream, PAGE + 2, out, PAGE), -EBADMSG);
	assert_int_equal(try_decompress(&kcodec_canhuff, stream, 1, out, PAGE - 1), -EBADMSG);
}

/* The encoder does not write mode 1, so the tests do. Returns the length of the stream. */
static unsigned int write_patterns(unsigned int size, unsigned int book)
{
	static u8 patterns[CANHUFF_BLOCK_SIZE / WORD_SIZE], literals[CANHUFF_BLOCK_SIZE];
	static struct own_encoder own;
	struct bit_writer writer = bit_writer_at(stream, sizeof(stream));

	write_bits(&writer, STREAM_PAGE_HEADER | 2 << 3 | CANHUFF_PATTERNS, 8);
	write_bits(&writer, swab16(size - 1), 16);
	for (unsigned int at = 0; at < size; at += CANHUFF_BLOCK_SIZE) {
		size_t block = min_t(size_t, size - at, CANHUFF_BLOCK_SIZE);
		size_t count = split_into_patterns(&canhuff_tables, data + at, block, patterns,
						   literals);

		write_bits(&writer, book, CANHUFF_BOOK_BITS);
		kcodec_write_byte_streams(&writer, canhuff_tables.pattern_books[book].codewords,
					  patterns, block / WORD_SIZE, CPU_PORTABLE);
		if (count)
			write_own_coded(&writer, &canhuff_tables.length_book, literals, count, &own,
					CPU_PORTABLE);
	}
	return bit_writer_finish(&writer);
}

static void words_split_into_patterns_and_literals(void **state)
{
	static const u64 words[] = {
		0x00007f3a12c45670, 0, 0x0105, 0x00007f3a12c456b0, 0x2200110000000000,
	};
	static const u8 patterns[] = { 0x3f, 0x00, 0x03, 0xa1, 0xb0 };
	static const u8 literals[] = {
		0x70, 0x56, 0xc4, 0x12, 0x3a, 0x7f, 0x05, 0x01, 0xb0, 0x00, 0x11, 0x22,
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		store_word(data + i * WORD_SIZE, words[i]);
	assert_int_equal(split_into_patterns(&canhuff_tables, data, sizeof(words), stream, out),
			 sizeof(literals));
	assert_memory_equal(stream, patterns, sizeof(patterns));
	assert_memory_equal(out, literals, sizeof(literals));
}

static void released_pattern_tables_follow_from_the_format(void **state)
{
	static struct canhuff_tables tables;
	size_t untrained = offsetof(struct canhuff_tables, listed);

	for (unsigned int pattern = 0; pattern < 256; pattern++)
		describe_pattern(&tables, pattern);
	assert_memory_equal(tables.listed, canhuff_tables.listed, sizeof(tables) - untrained);
}

static void every_pattern_after_every_other(void **state)
{
	unsigned int size = PAGE + 5;

	for (unsigned int before = 0; before < 256; before++) {
		for (unsigned int i = 0; i < size; i++) {
			unsigned int word = i / WORD_SIZE, mask = word % 2 ? word / 2 : before;

			data[i] = mask & BIT(i % WORD_SIZE) ? 1 + i % WORD_SIZE : 0;
		}
		assert_decodes_to(&kcodec_canhuff, stream,
				  write_patterns(size, before % CANHUFF_BOOKS), data, size);
	}
}

/* A block with no literals, and one in which every byte is a literal. */
static void blocks_of_patterns_at_both_extremes(void **state)
{
	unsigned int size = 2 * CANHUFF_BLOCK_SIZE;

	memset(data, 0, CANHUFF_BLOCK_SIZE);
	fill_from_alphabet(data + CANHUFF_BLOCK_SIZE, CANHUFF_BLOCK_SIZE, 255);
	assert_decodes_to(&kcodec_canhuff, stream, write_patterns(size, 0), data, size);
}

/* The calls check that both paths agree, and that nothing outside the buffers is touched. */
static void damaged_patterns_do_no_harm(void **state)
{
	unsigned int size = 803, length;

	sample_fill(SAMPLE_HEAP, 4, data, size);
	length = write_patterns(size, 1);
	for (unsigned int cut = 1; cut < length; cut++)
		assert_int_equal(try_decompress(&kcodec_canhuff, stream, cut, out, size), -EBADMSG);
	for (unsigned int bit = 8 * 3; bit < 8 * length; bit++) {
		int result;

		stream[bit / 8] ^= BIT(bit % 8);
		result = try_decompress(&kcodec_canhuff, stream, length, out, size);
		assert_true(result == -EBADMSG || result == size);
		stream[bit / 8] ^= BIT(bit % 8);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(heaps_get_tokens),
		cmocka_unit_test(bytes_without_matches_get_their_own_code),
		cmocka_unit_test(text_that_repeats_gets_tokens),
		cmocka_unit_test(noise_is_stored_unless_it_repeats),
		cmocka_unit_test(each_block_gets_its_own_kind),
		cmocka_unit_test(blocks_of_each_kind_respect_both_ends),
		cmocka_unit_test(a_page_is_never_longer_than_its_data),
		cmocka_unit_test(words_split_into_patterns_and_literals),
		cmocka_unit_test(released_pattern_tables_follow_from_the_format),
		cmocka_unit_test(every_pattern_after_every_other),
		cmocka_unit_test(blocks_of_patterns_at_both_extremes),
		cmocka_unit_test(damaged_patterns_do_no_harm),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
