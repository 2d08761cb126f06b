// SPDX-License-Identifier: GPL-2.0-only
/* One block as an array: every shape, every kind of plane, and hand-made blocks at each check. */
#include "modes/arrays/block.h"
#include "lib/unit.h"

#define assert_refused(size, bits)	assert_false(read_bit_string(size, bits))
#define assert_accepted(size, bits)	assert_true(read_bit_string(size, bits))

/* The start of a block of one plane and no lags, without and with a bitmap. */
#define PLAIN	"000 00 0 00000000 "
#define SPARSE	"000 00 1 00000000 "

static u8 data[ARRAY_BLOCK_SIZE], stream[4 * ARRAY_BLOCK_SIZE];
static const u8 *decoded;

/* Everything that the reader touches ends at a guard page. */
static bool read_block(size_t length, size_t size, enum cpu_path path)
{
	static struct guard source, destination, workspace;
	u8 *src = memcpy(guard_behind(&source, length), stream, length), spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(src, length, spare);
	u8 *dst = guard_behind(&destination, size);

	decoded = dst;
	return kcodec_read_array(&reader, dst, size,
				 guard_behind(&workspace, sizeof(struct array_decoder)), path) &&
	       bit_reader_ended(&reader, length);
}

/* Returns the block's length. */
static size_t assert_block_round_trip(size_t size, struct array_shape shape)
{
	static struct array_encoder encoder;
	static struct guard source;
	const u8 *src = memcpy(guard_behind(&source, size), data, size);
	struct bit_writer writer = bit_writer_at(stream, sizeof(stream));

	kcodec_write_array(&writer, src, size, &shape, &encoder, best_cpu_path());
	assert_false(writer.pending || bit_writer_overflowed(&writer));
	for (int best = 0; best < 2; best++)
		assert_that(read_block(writer.done, size, best ? best_cpu_path() : CPU_PORTABLE) &&
			    !memcmp(decoded, data, size),
			    "%zu bytes, skip %u, lags %u %u %u %u, %u planes", size, shape.skip,
			    shape.lags[0], shape.lags[1], shape.lags[2], shape.lags[3],
			    shape.planes);
	return writer.done;
}

/* @bits are the characters 0 and 1, and spaces. Zeros fill the last byte. */
static bool read_bit_string(size_t size, const char *bits)
{
	struct bit_writer writer = bit_writer_at(stream, sizeof(stream));

	for (; *bits; bits++)
		if (*bits != ' ')
			write_bits(&writer, *bits - '0', 1);
	return read_block(bit_writer_finish(&writer), size, best_cpu_path());
}

static void zigzag_orders_digits_by_size(void **state)
{
	for (int digit = -128; digit < 128; digit++) {
		u64 zigzagged = EACH_BYTE(digit < 0 ? -2 * digit - 1 : 2 * digit);

		assert_int_equal(zigzag(EACH_BYTE(digit + 128)), zigzagged);
		assert_int_equal(unzigzag(zigzagged), EACH_BYTE(digit + 128));
	}
}

/* The example in Documentation/algorithms/arrays.rst. */
static void a_borrow_does_not_reach_the_next_element(void **state)
{
	static const u16 samples[] = { 0, 0, 0, 1000, 1002, 999, 1299, 1298 };
	static const u8 expected[] = { 4, 0, 5, 0, 88, 2, 1, 0 };
	static const u8 lags[MAX_LAGS] = { 2 };
	u8 differences[sizeof(samples)];

	for (size_t i = 0; i < ARRAY_SIZE(samples); i++)
		put_unaligned_le16(samples[i], data + 2 * i);
	kcodec_take_differences(data, differences, 2, lags);
	assert_memory_equal(differences + WORD_SIZE, expected, WORD_SIZE);
}

static void books_are_complete_and_in_order(void **state)
{
	unsigned int symbols = 1;

	for (const struct plane_book *book = kcodec_plane_books;
	     book < kcodec_plane_books + PLANE_BOOKS; book++) {
		huffman_by_length counts = { 0 }, first;
		unsigned int sum = 0;

		for (size_t i = 0; i < BYTE_CODE_BITS; i++) {
			counts[i + 1] = book->counts[i];
			sum += book->counts[i];
		}
		assert_true(kcodec_huffman_first_codewords(counts, first));
		assert_int_equal(sum, book->symbols);
		assert_true(sum == symbols || sum == 2 * symbols);
		symbols = sum;
	}
	assert_int_equal(symbols, 256);
}

/* The books are part of the format, and golden streams use only some. This is their FNV-1a. */
static void books_never_change(void **state)
{
	u32 hash = 0x811c9dc5;

	for (size_t book = 0; book < PLANE_BOOKS; book++)
		for (size_t i = 0; i < BYTE_CODE_BITS; i++)
			hash = (hash ^ kcodec_plane_books[book].counts[i]) * 0x01000193;
	assert_int_equal(hash, 0xee8435f);
}

static void every_lag_round_trips(void **state)
{
	sample_fill(SAMPLE_NUMBERS, 1, data, 600);
	for (unsigned int lag = 1; lag < 256; lag++) {
		assert_block_round_trip(600, (struct array_shape){ 0, { lag }, 1 });
		assert_block_round_trip(600, (struct array_shape){ 0, { lag, lag % 11 }, 2 });
		assert_block_round_trip(600, (struct array_shape){ 0, { 1 + lag % 11, lag }, 4 });
	}
}

static void any_shape_suits_any_data(void **state)
{
	u64 seed = 1;

	for (unsigned int i = 0; i < (is_thorough() ? 200000 : 3000); i++) {
		struct array_shape shape = { .skip = random_below(&seed, 8) };
		size_t least, size;

		shape.planes = 1 << random_below(&seed, 4);
		for (size_t k = 0, order = random_below(&seed, MAX_LAGS + 1); k < order; k++)
			shape.lags[k] = 1 + random_below(&seed, i % 4 ? 10 : 255);
		least = shape.skip + (head_words(shape.lags) + 1) * WORD_SIZE;
		size = i % 3 ? least + random_below(&seed, i % 3 == 1 ? 80 : PAGE - least) : PAGE;
		sample_fill(i / 12 % SAMPLE_KINDS, i, data, size);
		assert_block_round_trip(size, shape);
	}
}

/* Codes the data as one plane, and returns the kind that the plane got. */
static unsigned int kind_of_plane(size_t longest)
{
	size_t length = assert_block_round_trip(PAGE, (struct array_shape){ .planes = 1 });

	assert_in_range(length, 1, longest);
	return get_unaligned_be32(stream) >> (32 - 14 - PLANE_KIND_BITS) & 7;
}

static void each_plane_gets_the_kind_that_suits_it(void **state)
{
	u64 seed = 1;

	memset(data, 7, PAGE);
	assert_int_equal(kind_of_plane(4), PLANE_CONSTANT);
	for (size_t i = 0; i < PAGE; i += 100)
		data[i] = 9;
	assert_int_equal(kind_of_plane(60), PLANE_RUNS);
	for (size_t i = 0; i < PAGE; i++)
		data[i] = random_below(&seed, 4);
	assert_int_equal(kind_of_plane(PAGE / 4 + 10), PLANE_BOOK);
	for (size_t i = 0; i < PAGE; i++)
		data[i] = 0x3f + 0x30 * data[i];
	assert_int_equal(kind_of_plane(PAGE / 4 + 30), PLANE_OWN_CODE);
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	assert_int_equal(kind_of_plane(PAGE + 3), PLANE_RAW);
}

/* The sample is small, and may miss the one byte that differs, or that a book lacks. */
static void one_stray_byte_is_kept_wherever_it_is(void **state)
{
	u64 seed = 1;

	for (size_t at = 0; at < PAGE; at += at < 600 || at > PAGE - 80 ? 1 : 61) {
		for (size_t i = 0; i < PAGE; i++)
			data[i] = at % 2 ? 1 : 1 + random_below(&seed, 3);
		data[at] = 200;
		assert_block_round_trip(PAGE, (struct array_shape){ .planes = 1 });
	}
}

/* Only the sample has a common byte, so that there are nearly as many runs as bytes. */
static void a_misleading_sample_does_no_harm(void **state)
{
	size_t step = (PAGE - WORD_SIZE) / (PLANE_SAMPLE_SIZE / WORD_SIZE - 1);

	for (u64 values = 1; values <= 0x0202020201010101; values += 0x0202020201010100) {
		sample_fill(SAMPLE_NOISE, 1, data, PAGE);
		for (size_t at = 0; at + WORD_SIZE <= PAGE; at += step)
			store_word(data + at, values);
		assert_block_round_trip(PAGE, (struct array_shape){ .planes = 1 });
	}
}

#define LAG_2		"000 00 0 00000010 00000000 "
#define FOUR_ONES	"00000001 00000000 00000001 00000000 00000001 00000000 00000001 00000000"

static void the_lags_leave_a_word(void **state)
{
	assert_accepted(16, LAG_2 "000 00000000 0000000" FOUR_ONES);
	assert_memory_equal(decoded, "\1\0\1\0\1\0\1\0\1\0\1\0\1\0\1\0", 16);
	assert_refused(8, LAG_2 "00" FOUR_ONES);
	assert_refused(8, LAG_2 "000 00000000 0000000" FOUR_ONES);
	assert_refused(8, "000 00 0 11111111 11111111 11111111 11111111 000 00000000");
	assert_accepted(8, PLAIN "000 00000101");
	assert_refused(7, PLAIN "000 00000101");
	assert_refused(8, "001 00 0 00000000  000 00000101 0000000 00000000");
}

static void raw_bytes_are_there_and_follow_zeros(void **state)
{
	assert_accepted(9, PLAIN "000 00000101 0000000 11110000");
	assert_memory_equal(decoded, "\5\5\5\5\5\5\5\5\xf0", 9);
	assert_refused(9, PLAIN "000 00000101 0000001 11110000");
	assert_refused(9, PLAIN "000 00000101 0000000");
	assert_refused(PAGE, PLAIN "001 0000000 11110000");
	for (size_t size = 8; size <= 64; size++) {
		size_t length;

		sample_fill(SAMPLE_NOISE, 1, data, size);
		length = assert_block_round_trip(size, (struct array_shape){ .planes = 1 });
		assert_false(read_block(length - 1, size, CPU_PORTABLE));
	}
}

static void only_five_kinds_exist(void **state)
{
	assert_refused(8, PLAIN "101 00000000");
	assert_refused(8, PLAIN "110 00000000");
	assert_refused(8, PLAIN "111 00000000");
}

#define ZEROS " 000 00000000"

static void runs_stay_in_their_plane(void **state)
{
	/* The common byte is 5. Two runs have the same gap, and end in 9. */
	assert_accepted(8, PLAIN "100 00000101 0010  000 00000011  000 00001001");
	assert_memory_equal(decoded, "\5\5\5\11\5\5\5\11", 8);
	assert_refused(8, PLAIN "100 00000101 0010  000 00000100  000 00001001");
	assert_refused(8, PLAIN "100 00000101 0001  000 00001000  000 00001001");
	assert_accepted(8, PLAIN "100 00000101 1000  000 00000000  000 00001001");
	assert_refused(8, PLAIN "100 00000101 1001  000 00000000  000 00001001");
	assert_refused(8, PLAIN "100 00000101 0000  000 00000000  000 00001001");
	assert_refused(PAGE, PLAIN "100 00000101 1111111111111  000 00000000  000 00001001");
	/* Runs do not nest. */
	assert_refused(8, PLAIN "100 00000101 0001  100 00000000 1" ZEROS ZEROS ZEROS);
}

#define ONE_ROW		PLAIN "011 10000000 00000000 00000000 00000000 "
#define TWO_ROWS	PLAIN "011 11000000 00000000 00000000 00000000 "
#define ONE_TO_EIGHT	"0001 0010 0011 0100 0101 0110 0111 1000 "

static void an_own_code_is_complete_and_short(void **state)
{
	assert_accepted(8, ONE_ROW "0000 0001 0000 0001 0000 0000 0000 0000 01100001");
	assert_memory_equal(decoded, "\1\3\3\1\1\1\1\3", 8);
	assert_refused(8, ONE_ROW "0000 0001 0000 0010 0000 0000 0000 0000 11111111");
	assert_refused(8, ONE_ROW "0001 0001 0000 0001 0000 0000 0000 0000 11111111");
	assert_refused(8, PLAIN "011 00000000 00000000 00000000 00000000 11111111");
	/* Both of these codes are complete, but the second has codewords of 11 bits. */
	assert_accepted(8, TWO_ROWS ONE_TO_EIGHT "1001 1010 1010 0000 0000000000000000 11111111");
	assert_refused(8, TWO_ROWS ONE_TO_EIGHT "1001 1010 1011 1011 0000000000000000 11111111");
}

static void the_bitmap_ends_with_the_words(void **state)
{
	assert_accepted(16, SPARSE "000 01000000  000 00000101");
	assert_memory_equal(decoded, "\0\0\0\0\0\0\0\0\5\5\5\5\5\5\5\5", 16);
	assert_refused(16, SPARSE "000 00100000  000 00000101");
	assert_accepted(16, SPARSE "000 00000000");
	assert_refused(16, SPARSE "111 00000000");
	assert_refused(16, SPARSE "000 01000000  111 00000101");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(zigzag_orders_digits_by_size),
		cmocka_unit_test(a_borrow_does_not_reach_the_next_element),
		cmocka_unit_test(books_are_complete_and_in_order),
		cmocka_unit_test(books_never_change),
		cmocka_unit_test(every_lag_round_trips),
		cmocka_unit_test(any_shape_suits_any_data),
		cmocka_unit_test(each_plane_gets_the_kind_that_suits_it),
		cmocka_unit_test(one_stray_byte_is_kept_wherever_it_is),
		cmocka_unit_test(a_misleading_sample_does_no_harm),
		cmocka_unit_test(the_lags_leave_a_word),
		cmocka_unit_test(raw_bytes_are_there_and_follow_zeros),
		cmocka_unit_test(only_five_kinds_exist),
		cmocka_unit_test(runs_stay_in_their_plane),
		cmocka_unit_test(an_own_code_is_complete_and_short),
		cmocka_unit_test(the_bitmap_ends_with_the_words),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
