// SPDX-License-Identifier: GPL-2.0-only
/* canhuff's text mode: its encoder at each boundary, and hand-made blocks at each check. */
#include "codecs/canhuff/canhuff.h"
#include "codecs/canhuff/text_encoder.h"
#include "coding/stream.h"
#include "lib/unit.h"

#define LARGE	(2 * TEXT_BLOCK_SIZE)

static const struct kcodec_canhuff_text_tables *const tables = &kcodec_canhuff_text_tables;
static u8 data[KCODEC_MAX_SIZE], body[MAX_STREAM];
static const u8 *decoded;

/* Decodes @length bytes of the body on both paths, with every buffer against a guard page. */
static int decode(size_t length, size_t size)
{
	static struct guard guards[4];
	struct text_decoder *decoder = guard_behind(&guards[0], sizeof(*decoder));
	struct codec_job job = {
		.src = memcpy(guard_behind(&guards[1], length), body, length), .slen = length,
		.dst = guard_behind(&guards[2], size), .dlen = size, .path = best_cpu_path(),
	};
	int result;

	decoded = memset(job.dst, 0xee, size);
	result = kcodec_canhuff_read_text(decoder, &job);
	job.dst = guard_in_front(&guards[3], size);
	job.path = CPU_PORTABLE;
	assert_int_equal(kcodec_canhuff_read_text(decoder, &job), result);
	if (!result)
		assert_memory_equal(job.dst, decoded, size);
	return result;
}

/* This codes any data, also what canhuff would give to another mode. Returns the length. */
static size_t round_trip(size_t size)
{
	static struct guard guards[3];
	struct text_encoder *encoder = guard_behind(&guards[0], sizeof(*encoder));
	struct codec_job job = {
		.src = memcpy(guard_behind(&guards[1], size), data, size), .slen = size,
		.dst = body, .dlen = sizeof(body), .path = best_cpu_path(),
	};
	enum content content = size % 2 ? CONTENT_DIGITS : CONTENT_TEXT;
	int length = kcodec_canhuff_write_text(encoder, &job, content);

	job.src = memcpy(guard_in_front(&guards[2], size), data, size);
	job.dst = last_stream;
	job.path = CPU_PORTABLE;
	assert_int_equal(kcodec_canhuff_write_text(encoder, &job, content), length);
	assert_memory_equal(last_stream, body, length);
	assert_int_equal(decode(length, size), 0);
	assert_memory_equal(decoded, data, size);
	return length;
}

/* The decoder takes any bits for a literal, so each code must be complete. */
static void books_are_complete_and_match_their_prices(void **state)
{
	for (size_t book = 0; book < TEXT_BOOKS; book++) {
		size_t covered = 0;

		for (size_t byte = 0; byte < 256; byte++) {
			size_t codeword = tables->books[book].codewords[byte];
			size_t length = CODEWORD_LENGTH(codeword), span;
			u64 price = tables->prices[book / BOOKS_PER_PRICE][byte];

			assert_in_range(length, 1, BYTE_CODE_BITS);
			assert_int_equal((u8)(price >> book % BOOKS_PER_PRICE * 8), length);
			span = BIT(BYTE_CODE_BITS - length);
			for (size_t i = 0; i < span; i++, covered++)
				assert_int_equal(tables->books[book]
							.table[CODEWORD_VALUE(codeword) * span + i],
						 byte << 8 | length);
		}
		assert_int_equal(covered, BIT(BYTE_CODE_BITS));
	}
}

static void any_data_of_any_size_comes_back(void **state)
{
	static const size_t sizes[] = { 0, PAGE - 40, LARGE - 40, KCODEC_MAX_SIZE - 80 };

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
			sample_fill(kind, i, data, sizes[i] + 80);
			for (size_t more = 80; more; more -= sizes[i] > LARGE ? 40 : 1)
				round_trip(sizes[i] + more);
		}
	}
}

/* Each of these passes the ends of both layouts' fields, and of a number of one byte. */
static void counts_and_lengths_pass_each_boundary(void **state)
{
	for (size_t size = PAGE; size <= LARGE; size *= 2) {
		for (size_t n = 0; n < 420; n++) {
			memset(data, 0, size);
			sample_fill(SAMPLE_NOISE, 1, data, 1200);
			memcpy(data + 500, data + 20, n);
			round_trip(size);
			memset(data + 30, 'a', 40);
			memset(data + 70 + n, 'a', 40);
			round_trip(size);
		}
	}
}

/* A head holds only the low bits of a position, so a repeat may seem to have the offset 0. */
static void offsets_reach_almost_32_kib_back(void **state)
{
	for (size_t offset = BIT(15) - 1; offset <= BIT(15) + 1; offset++) {
		size_t length;

		memset(data, 0, sizeof(data));
		sample_fill(SAMPLE_NOISE, 2, data + 100, 1000);
		memcpy(data + 100 + offset, data + 100, 1000);
		length = round_trip(offset + PAGE);
		assert_int_equal(length < 1500, offset < BIT(15));
	}
}

static void the_most_records_fit_their_buffer(void **state)
{
	u64 seed = 1;

	for (size_t letters = 2; letters <= 4; letters++) {
		for (size_t i = 0; i < sizeof(data); i++)
			data[i] = 'a' + random_below(&seed, letters);
		round_trip(PAGE);
		round_trip(sizeof(data));
	}
}

static void the_zeros_behind_a_file_cost_nothing(void **state)
{
	size_t alone;

	memset(data, 0, PAGE);
	sample_fill(SAMPLE_TEXT, 1, data, 1000);
	alone = round_trip(1000);
	assert_in_range(round_trip(PAGE), 1, alone);
	assert_round_trip(&kcodec_canhuff, data, PAGE);
	assert_int_equal(last_stream[0], STREAM_PAGE_HEADER + CANHUFF_TEXT);
}

static void only_literals_that_a_book_suits_are_coded(void **state)
{
	sample_fill(SAMPLE_NOISE, 3, data, PAGE);
	round_trip(PAGE);
	assert_int_equal(text_get_header(body).rounds, 0);
	for (size_t i = 0; i < PAGE; i++)
		data[i] = 'a' + data[i] % 20;
	assert_in_range(round_trip(PAGE), 1, PAGE * 7 / 8);
	assert_true(text_get_header(body).rounds && text_get_header(body).raw >= TEXT_ROUND);
}

static void every_capacity_is_respected(void **state)
{
	unsigned int length;

	sample_fill(SAMPLE_TEXT, 2, data, PAGE + 700);
	length = assert_round_trip(&kcodec_canhuff, data, PAGE + 700);
	assert_int_equal(last_stream[0] % STREAM_MAX_MODES, CANHUFF_TEXT);
	for (unsigned int capacity = 1; capacity < length; capacity++)
		assert_int_equal(try_compress(&kcodec_canhuff, data, PAGE + 700, body, capacity),
				 -ENOSPC);
}

/* Makes a block of these records, and of raw literals that count up from 1. Returns its length. */
static size_t forge_block(const u8 *records, size_t size, size_t literals)
{
	text_put_header((struct text_header){ .raw = literals, .records = size }, body);
	memcpy(body + TEXT_HEADER_SIZE, records, size);
	for (size_t i = 0; i < literals; i++)
		body[TEXT_HEADER_SIZE + size + i] = 1 + i;
	return TEXT_HEADER_SIZE + size + literals;
}

/* These are the three bytes of a record in data of one block. */
#define RECORD(count, length, offset) \
	(u8)((count) | ((length) - TEXT_SHORTEST) << 5), \
	(u8)(((length) - TEXT_SHORTEST) >> 3 | (offset) << 4), (u8)((offset) >> 4)

#define forge(size, literals, ...)						\
({										\
	const u8 records[] = { __VA_ARGS__ };					\
										\
	decode(forge_block(records, sizeof(records), literals), size);		\
})

/* The sizes take the usual path, the careful one with slack, and that without. */
static void a_match_starts_within_the_data(void **state)
{
	for (size_t count = 0; count <= 20; count++) {
		for (size_t size = count + 8; size < 100; size += 45) {
			assert_int_equal(forge(size, count, RECORD(count, 8, 0)), -EBADMSG);
			assert_int_equal(forge(size, count, RECORD(count, 8, count + 1)), -EBADMSG);
			for (size_t offset = 1; offset <= count; offset++) {
				assert_int_equal(forge(size, count, RECORD(count, 8, offset)), 0);
				for (size_t i = 0; i < 8; i++)
					assert_int_equal(decoded[count + i],
							 1 + count - offset + i % offset);
			}
		}
	}
}

static void a_sequence_ends_within_its_block(void **state)
{
	for (size_t count = 1; count <= 18; count++)
		for (size_t length = TEXT_SHORTEST; length <= 70; length += length < 34 ? 1 : 9)
			for (size_t size = count + length - 1; size < count + length + 50; size++)
				assert_int_equal(forge(size, count, RECORD(count, length, count)),
						 size < count + length ? -EBADMSG : 0);
}

static void the_last_literals_and_then_zeros_end_a_block(void **state)
{
	assert_int_equal(forge(10, 4, RECORD(2, 4, 2)), 0);
	assert_memory_equal(decoded, "\1\2\1\2\1\2\3\4\0\0", 10);
	assert_int_equal(forge(10, 6, RECORD(2, 4, 2)), 0);
	assert_int_equal(forge(10, 7, RECORD(2, 4, 2)), -EBADMSG);
	assert_int_equal(forge(10, 1, RECORD(2, 4, 2)), -EBADMSG);
	assert_int_equal(decode(forge_block(body, 0, PAGE), PAGE), 0);
	assert_int_equal(decode(forge_block(body, 0, 2 * PAGE), PAGE), -EBADMSG);
}

static void numbers_end_within_the_records(void **state)
{
	assert_int_equal(forge(40, 36, RECORD(31, 4, 1), 5), 0);
	assert_int_equal(forge(40, 36, RECORD(31, 4, 1), 255, 5, 0), 0);
	assert_int_equal(forge(PAGE, 1, RECORD(1, 131, 1), 255, 0x7c, 0x0f), 0);
	assert_int_equal(decoded[PAGE - 1], 1);
	assert_int_equal(forge(PAGE, 1, RECORD(1, 131, 1), 255, 0x7d, 0x0f), -EBADMSG);
	/* With no literals, the body ends where each of these numbers is cut. */
	assert_int_equal(forge(PAGE, 0, RECORD(31, 4, 1)), -EBADMSG);
	assert_int_equal(forge(PAGE, 0, RECORD(1, 131, 1)), -EBADMSG);
	assert_int_equal(forge(PAGE, 0, RECORD(1, 131, 1), 255, 0), -EBADMSG);
	/* What is left is too short for a record. */
	assert_int_equal(forge(40, 2, RECORD(2, 4, 1), 0, 0), -EBADMSG);
}

static void a_body_has_exactly_its_blocks(void **state)
{
	size_t length;

	sample_fill(SAMPLE_TEXT, 3, data, PAGE + 300);
	length = round_trip(PAGE + 300);
	for (size_t cut = 1; cut < length; cut++)
		assert_int_equal(decode(cut, PAGE + 300), -EBADMSG);
	body[length] = 0;
	assert_int_equal(decode(length + 1, PAGE + 300), -EBADMSG);
}

static void coded_literals_end_in_zero_bits(void **state)
{
	const u16 *codewords = tables->books[0].codewords;
	struct bit_writer writer;
	u8 byte = 'a';

	do {
		writer = bit_writer_at(body + TEXT_HEADER_SIZE, PAGE);
		kcodec_write_byte_streams(&writer, codewords, memset(data, byte++, TEXT_ROUND),
					  TEXT_ROUND, CPU_PORTABLE);
	} while (!writer.pending);
	text_put_header((struct text_header){ .rounds = 1 }, body);
	assert_int_equal(decode(TEXT_HEADER_SIZE + writer.done + 1, TEXT_ROUND), 0);
	assert_memory_equal(decoded, data, TEXT_ROUND);
	body[TEXT_HEADER_SIZE + writer.done] |= 1;
	assert_int_equal(decode(TEXT_HEADER_SIZE + writer.done + 1, TEXT_ROUND), -EBADMSG);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(books_are_complete_and_match_their_prices),
		cmocka_unit_test(any_data_of_any_size_comes_back),
		cmocka_unit_test(counts_and_lengths_pass_each_boundary),
		cmocka_unit_test(offsets_reach_almost_32_kib_back),
		cmocka_unit_test(the_most_records_fit_their_buffer),
		cmocka_unit_test(the_zeros_behind_a_file_cost_nothing),
		cmocka_unit_test(only_literals_that_a_book_suits_are_coded),
		cmocka_unit_test(every_capacity_is_respected),
		cmocka_unit_test(a_match_starts_within_the_data),
		cmocka_unit_test(a_sequence_ends_within_its_block),
		cmocka_unit_test(the_last_literals_and_then_zeros_end_a_block),
		cmocka_unit_test(numbers_end_within_the_records),
		cmocka_unit_test(a_body_has_exactly_its_blocks),
		cmocka_unit_test(coded_literals_end_in_zero_bits),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
