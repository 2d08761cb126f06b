// SPDX-License-Identifier: GPL-2.0-only
/* Bit streams, the header of an own code, and bytes in four streams. */
#include "codecs/canhuff/canhuff.h"
#include "lib/unit.h"

static const struct length_book *const book = &canhuff_tables.length_book;
static struct own_encoder encoder;
static struct own_decoder decoder;
static u8 stream[PAGE], spare[WORD_SIZE];

static struct bit_reader reader_of(const struct bit_writer *writer)
{
	static struct guard guard;
	int size = bit_writer_finish(writer);

	assert_true(size > 0);
	return kcodec_bit_reader_at(memcpy(guard_behind(&guard, size), stream, size), size, spare);
}

/* Sends @lengths, whatever they are, and tells whether the decoder takes them. */
static bool header_is_accepted(const u8 *lengths, size_t symbols)
{
	struct bit_writer writer = bit_writer_at(stream, sizeof(stream));
	struct bit_reader reader;
	bool accepted;

	memset(&encoder, 0, sizeof(encoder));
	memcpy(encoder.lengths, lengths, symbols);
	for (size_t i = 0; i < symbols; i++)
		encoder.counts[lengths[i]]++;
	kcodec_own_code_write(&encoder, book, &writer);
	assert_int_equal(bits_written(&writer), kcodec_own_code_bits(&encoder, book));

	reader = reader_of(&writer);
	accepted = kcodec_own_code_read(&decoder, book, &reader);
	assert_int_equal(reader.position, bits_written(&writer));
	return accepted;
}

#define accepts(...) \
	header_is_accepted((const u8 []){ __VA_ARGS__ }, sizeof((const u8 []){ __VA_ARGS__ }))

static void takes_only_complete_codes(void **state)
{
	assert_true(accepts(1, 1));
	assert_true(accepts(1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10));
	assert_false(accepts(0));
	assert_false(accepts(1));
	assert_false(accepts(1, 2));
	assert_false(accepts(1, 2, 3, 4, 5, 6, 7, 8, 9, 10));
	assert_false(accepts(1, 1, 1));
	assert_false(accepts(1, 1, 1, 1));
	assert_false(accepts(1, 1, 10));
}

static void header_keeps_every_symbol(void **state)
{
	for (size_t symbol = 1; symbol < 256; symbol++) {
		u8 lengths[256] = { 1 };
		u64 window = BIT_ULL(63);

		lengths[symbol] = 1;
		assert_true(header_is_accepted(lengths, sizeof(lengths)));
		assert_int_equal(take_symbol(&window, decoder.table, BYTE_CODE_BITS), symbol);
		assert_int_equal(take_symbol(&window, decoder.table, BYTE_CODE_BITS), 0);
	}
}

/* Symbols are the letters from 'a'. */
static void assert_begins(const char *digits, const char *text)
{
	u64 window = 0;

	for (size_t i = 0; digits[i]; i++)
		window |= (u64)(digits[i] - '0') << (63 - i);
	for (; *text; text++)
		assert_int_equal('a' + take_symbol(&window, decoder.table, BYTE_CODE_BITS), *text);
}

static void decodes_the_textbook_bits(void **state)
{
	assert_true(accepts(3, 3, 2, 3, 3, 2));
	assert_begins("10001011011100", "cbe");
	assert_true(accepts(4, 4, 3, 3, 3, 2, 2));
	assert_begins("0001011010010", "bed");
	assert_true(accepts(4, 4, 3, 2, 2, 2));
	assert_begins("11001", "fc");
}

/* Symbol 0 is the all-zero codeword, of three bits. */
static void streams_end_at_every_bit(void **state)
{
	u8 bytes[100], back[sizeof(bytes)];
	u64 seed = 1;

	assert_true(accepts(3, 3, 2, 1));
	for (size_t count = 1; count <= sizeof(bytes); count++) {
		for (size_t lead = 0; lead < 8; lead++) {
			struct bit_writer writer = bit_writer_at(stream, sizeof(stream));
			struct bit_reader reader;

			for (size_t i = 0; i < count; i++)
				bytes[i] = i + 4 < count ? random_below(&seed, 4) : 0;
			write_bits(&writer, 0, lead);
			kcodec_write_byte_streams(&writer, encoder.codewords, bytes, count,
						  CPU_PORTABLE);

			reader = reader_of(&writer);
			reader.position = lead;
			assert_true(kcodec_read_byte_streams(&reader, decoder.table, back, count,
							     best_cpu_path()));
			assert_memory_equal(back, bytes, count);
			assert_true(bit_reader_ended(&reader, bit_writer_finish(&writer)));
		}
	}
}

static void refuses_a_wrong_stream_size(void **state)
{
	/* One round of one-bit codewords: three sizes of 5, in 6 bits each. */
	u8 bytes[20] = { 0 };

	assert_true(accepts(1, 1));
	for (size_t wrong = 0; wrong <= 3; wrong++) {
		struct bit_writer writer = bit_writer_at(stream, sizeof(stream));
		struct bit_reader reader;

		for (size_t i = 0; i < 3; i++)
			write_bits(&writer, 5 + (i == wrong), 6);
		write_bits(&writer, 0, sizeof(bytes));
		reader = reader_of(&writer);
		assert_int_equal(kcodec_read_byte_streams(&reader, decoder.table, bytes,
							  sizeof(bytes), CPU_PORTABLE), wrong == 3);
	}
}

static void a_stream_ends_in_its_last_byte_and_in_zeros(void **state)
{
	struct bit_reader reader = kcodec_bit_reader_at((const u8 []){ 0xff, 0xa0 }, 2, spare);

	for (reader.position = 0; reader.position < 200; reader.position++)
		assert_int_equal(bit_reader_ended(&reader, 2),
				 reader.position >= 11 && reader.position <= 16);
}

/* A decoder may peek at the same bits from two positions, so the results must agree. */
static void every_look_past_the_end_finds_zeros(void **state)
{
	u8 ones[2 * WORD_SIZE];

	memset(ones, 0xff, sizeof(ones));
	for (size_t size = 1; size <= sizeof(ones); size++) {
		struct bit_reader reader = kcodec_bit_reader_at(ones, size, spare);

		for (size_t position = 0; position < 400; position++)
			for (size_t i = 0; i < BITS_AT_ONCE; i++)
				assert_int_equal(peek_bits_at(&reader, position) << i >> 63,
						 position + i < 8 * size);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(takes_only_complete_codes),
		cmocka_unit_test(header_keeps_every_symbol),
		cmocka_unit_test(decodes_the_textbook_bits),
		cmocka_unit_test(streams_end_at_every_bit),
		cmocka_unit_test(refuses_a_wrong_stream_size),
		cmocka_unit_test(a_stream_ends_in_its_last_byte_and_in_zeros),
		cmocka_unit_test(every_look_past_the_end_finds_zeros),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
