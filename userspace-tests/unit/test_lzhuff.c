// SPDX-License-Identifier: GPL-2.0-only
/* These test the parser of lzhuff's mode 1, and hand-made blocks at the edge of each check. */
#include <stdio.h>

#include "codecs/lzhuff/lzhuff.h"
#include "modes/lanes/lanes.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE], body[KCODEC_MAX_SIZE];
static struct lanes_encoder work;
static struct lanes_block *const block = &work.block;

static void parse(size_t size)
{
	kcodec_lanes_parse_init(&work, data, size);
	kcodec_lanes_parse(&work, 0, size, CPU_PORTABLE);
}

#define assert_field(field, ...)						\
do {										\
	static const u8 expected[] = { __VA_ARGS__ };				\
										\
	assert_int_equal(block->counts[field], sizeof(expected));		\
	assert_memory_equal(field_symbols(block, field), expected, sizeof(expected)); \
} while (0)

/* This is the example in Documentation/algorithms/lzhuff.rst. */
static void parses_pointers_into_one_heap(void **state)
{
	static const u64 words[] = {
		0x00007f3a12c45670, 0x00007f3a12c456b0, 0x00007f3a12c456f0, 0x00007f3a12c45730,
	};

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		store_word(data + i * WORD_SIZE, words[i]);
	parse(sizeof(words));
	assert_field(FIELD_TOKENS, TOKEN(6, FROM_LAST), TOKEN(1, FROM_LAST), TOKEN(1, FROM_LAST),
		     TOKEN(2, FROM_LAST));
	assert_field(FIELD_LENGTHS, 8, 8, 8, 8);
	assert_field(FIELD_DIFFERENCES, 0x7f, 0x40, 0x40, 0x01);
	assert_field(FIELD_LITERALS, 0x70, 0x56, 0xc4, 0x12, 0x3a, 0x30);
	assert_int_equal(block->counts[FIELD_NUMBERS], 0);
}

/* The rows have 19 bytes: a header, a key that counts up, a date and two random bytes. */
static void fill_rows(size_t size)
{
	u64 seed = 1;

	for (unsigned int at = 0, key = 0; at < size; at += 19, key++) {
		sprintf((char *)data + at, "\x12\x04\x02!\x02  202%u-%02u-%02u",
			random_below(&seed, 4), 1 + random_below(&seed, 12),
			1 + random_below(&seed, 28));
		put_unaligned_be16(key, data + at + 5);
		put_unaligned_le16(random_word(&seed), data + at + 17);
	}
}

static void tells_heaps_records_and_text_apart(void **state)
{
	sample_fill(SAMPLE_HEAP, 0, data, PAGE);
	parse(PAGE);
	assert_true(block->origin_mask == origin_mask(true) && block->counts[FIELD_DIFFERENCES]);
	fill_rows(PAGE);
	parse(PAGE);
	assert_true(block->origin_mask == origin_mask(false) && block->counts[FIELD_DIFFERENCES]);
	sample_fill(SAMPLE_TEXT, 0, data, PAGE);
	parse(PAGE);
	assert_true(block->origin_mask == origin_mask(false) && !block->counts[FIELD_DIFFERENCES]);
}

static void every_number_is_in_its_class(void **state)
{
	for (u32 number = 1; number <= 0xffff; number++) {
		size_t symbol = class_of_number(number);
		const struct number_class *class = number_class(symbol);
		u32 extra = (number - class->base) >> class->shift;

		assert_that(symbol < NUMBER_CLASSES && class->bits <= MOST_EXTRA_BITS &&
			    extra < BIT(class->bits) &&
			    class->base + (extra << class->shift) == number,
			    "%u is not in class %zu", number, symbol);
		for (size_t book = 0; book < LANES_BOOKS; book++)
			assert_true(kcodec_lzhuff_lanes_tables.books[FIELD_NUMBERS][book]
					.codewords[symbol]);
	}
}

/* Starts a block whose literals are all 'x', and whose lengths count from the match's start. */
static void begin(size_t size, size_t literals)
{
	memset(block, 0, sizeof(*block));
	memset(block->literals, 'x', literals);
	block->size = size;
	block->counts[FIELD_LITERALS] = literals;
	block->origin_mask = origin_mask(false);
}

static void add(enum lanes_field field, u8 symbol)
{
	block->symbols[field][block->counts[field]++] = symbol;
}

static void add_number(u16 number)
{
	block->numbers[block->counts[FIELD_NUMBERS]] = number;
	add(FIELD_NUMBERS, class_of_number(number));
}

static void add_sequence(size_t count, enum offset_source source, u8 length)
{
	add(FIELD_TOKENS, TOKEN(count, source));
	add(FIELD_LENGTHS, length);
}

static int decode_body(const struct bit_writer *writer)
{
	static struct guard guard;
	struct codec_job job = {
		.src = body, .slen = bit_writer_finish(writer), .dst = out, .dlen = block->size,
		.workspace = guard_behind(&guard, sizeof(work)), .path = best_cpu_path(),
	};
	int result = kcodec_lanes_decode(&job);

	job.path = CPU_PORTABLE;
	assert_int_equal(kcodec_lanes_decode(&job), result);
	return result;
}

static int decode_block(void)
{
	struct bit_writer writer = bit_writer_at(body, sizeof(body));

	kcodec_lanes_write_block(&work, &writer, CPU_PORTABLE);
	return decode_body(&writer);
}

/* Decodes a block with one sequence. */
static int forge(size_t size, size_t literals, size_t count, size_t length, u16 offset)
{
	begin(size, literals);
	add_sequence(min_t(size_t, count, COUNT_IS_NUMBER), FROM_NUMBER,
		     length < BOOK_LENGTHS ? length : LENGTH_IS_NUMBER);
	add_number(offset);
	if (count >= COUNT_IS_NUMBER)
		add_number(count);
	if (length >= BOOK_LENGTHS)
		add_number(length);
	return decode_block();
}

static void matches_reach_into_the_zeros_and_no_further(void **state)
{
	assert_int_equal(forge(7, 2, 1, 5, MATCH_PREFIX + 1), 0);
	assert_memory_equal(out, "x\0\0\0\0\0x", 7);
	assert_int_equal(forge(7, 2, 1, 5, MATCH_PREFIX + 2), -EBADMSG);
	assert_int_equal(forge(7, 2, 1, 5, 0xffff), -EBADMSG);
}

static void a_difference_needs_a_byte_to_add_to(void **state)
{
	for (u16 offset = MATCH_PREFIX + 1; offset <= MATCH_PREFIX + 2; offset++) {
		begin(5, 1);
		add_sequence(2, FROM_NUMBER, 3);
		add_number(offset);
		add(FIELD_DIFFERENCES, 'y');
		assert_int_equal(decode_block(), offset == MATCH_PREFIX + 1 ? 0 : -EBADMSG);
		assert_memory_equal(out, "xy\0\0\0", 5);
	}
}

static void a_difference_comes_before_its_match(void **state)
{
	begin(9, 1);
	add_sequence(2, FROM_NUMBER, 3);
	add_number(1);
	add(FIELD_DIFFERENCES, 1);
	add_sequence(0, FROM_LAST, 1);
	add_sequence(1, FROM_LAST, 2);
	add(FIELD_DIFFERENCES, 0xfe);
	assert_int_equal(decode_block(), 0);
	assert_memory_equal(out, "xyyyyywww", 9);
}

static void matches_and_literals_fill_the_block_exactly(void **state)
{
	assert_int_equal(forge(100, 10, 10, 90, 1), 0);
	assert_int_equal(forge(100, 10, 10, 91, 1), -EBADMSG);
	assert_int_equal(forge(100, 10, 10, 89, 1), -EBADMSG);
	/* Enough is matched, but the token takes a literal that is not there. */
	assert_int_equal(forge(100, 9, 10, 90, 1), -EBADMSG);
	/* The match passes the end by just as much as the token takes too many literals. */
	assert_int_equal(forge(100, 9, 10, 91, 1), -EBADMSG);
	assert_int_equal(forge(100, 99, 99, 1, 1), 0);
}

/* The workspace ends at a guard page, which a copy of such a length would reach in a last block. */
static void long_copies_stay_in_the_workspace(void **state)
{
	for (size_t count = 1; count <= 0xffff; count += 0xfffe) {
		struct bit_writer writer = bit_writer_at(body, sizeof(body));

		for (size_t at = 0; at < KCODEC_MAX_SIZE; at += LANES_BLOCK_SIZE) {
			bool last = at + LANES_BLOCK_SIZE == KCODEC_MAX_SIZE;

			begin(LANES_BLOCK_SIZE, 1);
			add_sequence(COUNT_IS_NUMBER, FROM_LAST, LENGTH_IS_NUMBER);
			add_number(last ? count : 1);
			add_number(last ? 0xffff : LANES_BLOCK_SIZE - 1);
			kcodec_lanes_write_block(&work, &writer, CPU_PORTABLE);
		}
		block->size = KCODEC_MAX_SIZE;
		assert_int_equal(decode_body(&writer), -EBADMSG);
	}
}

static void a_match_ends_after_its_start(void **state)
{
	for (u8 length = 6; length <= 8; length++) {
		for (int as_number = 0; as_number < 2; as_number++) {
			begin(8, 7 + 8 - length);
			block->origin_mask = origin_mask(true);
			add_sequence(7, FROM_LAST, as_number ? LENGTH_IS_NUMBER : length);
			if (as_number)
				add_number(length);
			assert_int_equal(decode_block(), length == 8 ? 0 : -EBADMSG);
		}
	}
}

static void every_number_is_taken_once(void **state)
{
	for (size_t numbers = 0; numbers <= 4; numbers++) {
		/* One token takes three of these, and the other none. */
		begin(90, 30);
		add_sequence(COUNT_IS_NUMBER, FROM_NUMBER, LENGTH_IS_NUMBER);
		add_sequence(0, FROM_SECOND_LAST, 30);
		for (size_t i = 0; i < numbers; i++)
			add_number(30);
		assert_int_equal(decode_block(), numbers == 3 ? 0 : -EBADMSG);
	}
}

/* The symbols that stand for 0 are only in own codes. So many of them make the encoder send one. */
static void an_offset_is_never_zero(void **state)
{
	for (int zero = 0; zero < 2; zero++) {
		begin(PAGE, 0);
		for (size_t i = 0; i < PAGE / 2; i++) {
			add_sequence(0, FROM_NUMBER, 2);
			add_number(7);
		}
		if (zero) {
			block->symbols[FIELD_NUMBERS][PAGE / 2 - 1] = NUMBER_CLASSES;
			block->numbers[PAGE / 2 - 1] = 0;
		}
		assert_int_equal(decode_block(), zero ? -EBADMSG : 0);
	}
}

static void counts_are_limited_by_the_size(void **state)
{
	for (size_t sequences = 4; sequences <= 5; sequences++) {
		begin(8, 0);
		for (size_t i = 1; i < sequences; i++)
			add_sequence(0, FROM_LAST, 1);
		add_sequence(0, FROM_LAST, 9 - sequences);
		assert_int_equal(decode_block(), sequences == 4 ? 0 : -EBADMSG);
	}
	for (size_t size = 3; size <= 4; size++) {
		begin(size, 0);
		add_sequence(0, FROM_NUMBER, LENGTH_IS_NUMBER);
		add_number(1);
		add_number(size);
		assert_int_equal(decode_block(), size == 4 ? 0 : -EBADMSG);
	}
	assert_int_equal(forge(100, 101, 10, 90, 1), -EBADMSG);
}

static void offsets_reach_almost_64_kib_back(void **state)
{
	const size_t distance = 0xffff;
	unsigned int alone;

	memset(data, 0, sizeof(data));
	sample_fill(SAMPLE_NOISE, 1, data + PAGE, 512);
	alone = assert_round_trip(&kcodec_lzhuff, data, sizeof(data));
	memcpy(data + PAGE + distance, data + PAGE, 512);
	assert_in_range(assert_round_trip(&kcodec_lzhuff, data, sizeof(data)), 1, alone + 256);
}

/* The tables hold positions modulo 2^16, so such a repeat must not become an offset of 0. */
static void survives_a_repeat_after_exactly_64_kib(void **state)
{
	for (enum sample_kind kind = SAMPLE_HEAP; kind <= SAMPLE_TEXT; kind++) {
		memset(data, kind == SAMPLE_TEXT ? ' ' : 0, sizeof(data));
		for (size_t at = 0; at < sizeof(data); at += BIT(15))
			sample_fill(kind, at % BIT(16), data + at, 300);
		assert_round_trip(&kcodec_lzhuff, data, sizeof(data));
	}
}

/* No trained book expects these sixteen bytes, so only an own code gives them four bits each. */
static void sends_an_own_code_where_the_books_fit_badly(void **state)
{
	u64 seed = 1;

	for (unsigned int i = 0; i < PAGE; i++)
		data[i] = 0xa3 + 6 * random_below(&seed, 16);
	assert_in_range(assert_round_trip(&kcodec_lzhuff, data, PAGE), 1, PAGE / 2 + PAGE / 8);
}

/* Each key differs from the last by 3, which takes a bit, as its token and its length do. */
static void keys_that_count_up_take_under_a_byte(void **state)
{
	const size_t rows = 4 * PAGE / 11;
	struct codec_job job = { data, 4 * PAGE, body, sizeof(body), &work, best_cpu_path() };

	for (size_t row = 0; row <= rows; row++) {
		memcpy(data + 11 * row, "\x0a\x03  \x02status", 11);
		put_unaligned_be16(3 * row, data + 11 * row + 2);
	}
	assert_in_range(kcodec_lanes_encode(&job), 1, rows * 3 / 4);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(parses_pointers_into_one_heap),
		cmocka_unit_test(tells_heaps_records_and_text_apart),
		cmocka_unit_test(every_number_is_in_its_class),
		cmocka_unit_test(matches_reach_into_the_zeros_and_no_further),
		cmocka_unit_test(a_difference_needs_a_byte_to_add_to),
		cmocka_unit_test(a_difference_comes_before_its_match),
		cmocka_unit_test(matches_and_literals_fill_the_block_exactly),
		cmocka_unit_test(long_copies_stay_in_the_workspace),
		cmocka_unit_test(a_match_ends_after_its_start),
		cmocka_unit_test(every_number_is_taken_once),
		cmocka_unit_test(an_offset_is_never_zero),
		cmocka_unit_test(counts_are_limited_by_the_size),
		cmocka_unit_test(offsets_reach_almost_64_kib_back),
		cmocka_unit_test(survives_a_repeat_after_exactly_64_kib),
		cmocka_unit_test(sends_an_own_code_where_the_books_fit_badly),
		cmocka_unit_test(keys_that_count_up_take_under_a_byte),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
