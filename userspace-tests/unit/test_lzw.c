// SPDX-License-Identifier: GPL-2.0-only
/* lzw against the textbook, the corners of the .Z format, and gzip and compress. */
#include <stdio.h>
#include <stdlib.h>

#include "codecs/lzw/lzw.h"
#include "lib/unit.h"

#define BLOCK_16	(LZW_BLOCK_MODE | 16)
#define PAIRS		(256 * 256)

#define CODES(...) (const u16[]){ __VA_ARGS__ }, ARRAY_SIZE(((const u16[]){ __VA_ARGS__ }))

static const struct kcodec *const lzw = &kcodec_lzw;
static u8 data[KCODEC_MAX_SIZE + 1];
static u8 stream[2 * MAX_STREAM];
static u8 out[2 * MAX_STREAM];
static u16 codes[KCODEC_MAX_SIZE + 1];

/* Lays out codes as the format says, a bit at a time. Returns the length of stream[]. */
static unsigned int write_codes(u8 flags, const u16 *list, unsigned int count)
{
	unsigned int first = flags & LZW_BLOCK_MODE ? LZW_FIRST_PHRASE : LZW_LITERALS;
	unsigned int max_width = max_t(unsigned int, flags & LZW_WIDTH_MASK, 10);
	unsigned int bit = 8 * LZW_HEADER_SIZE, width = 9, next = first, in_group = 0;

	memset(stream, 0, sizeof(stream));
	memcpy(stream, (u8[]){ 0x1f, 0x9d, flags }, LZW_HEADER_SIZE);
	for (unsigned int i = 0; i < count; i++) {
		bool clears = flags & LZW_BLOCK_MODE && list[i] == LZW_CLEAR;

		for (unsigned int b = 0; b < width; b++, bit++)
			stream[bit / 8] |= (list[i] >> b & 1) << bit % 8;
		in_group++;
		if (clears || (next++ >= BIT(width) && width < max_width)) {
			bit += -in_group % LZW_GROUP * width;
			in_group = 0;
			width = clears ? 9 : width + 1;
			next = clears ? first : next;
		}
	}
	return DIV_ROUND_UP(bit, 8);
}

static int decode_codes(u8 flags, const u16 *list, unsigned int count)
{
	return try_decompress(lzw, stream, write_codes(flags, list, count), out, KCODEC_MAX_SIZE);
}

/* Returns the length of what @command printed, which is in out[]. */
static unsigned int filter(const char *command, const u8 *input, unsigned int size)
{
	FILE *file = tmpfile(), *pipe;
	unsigned int length;
	char line[100];

	assert_non_null(file);
	assert_int_equal(fwrite(input, 1, size, file), size);
	assert_int_equal(fflush(file), 0);
	snprintf(line, sizeof(line), "%s </dev/fd/%d", command, fileno(file));
	pipe = popen(line, "r");
	assert_non_null(pipe);
	length = fread(out, 1, sizeof(out), pipe);
	assert_that(!pclose(pipe), "%s failed on %u bytes", command, size);
	fclose(file);
	return length;
}

static void assert_all_read(const u8 *z, unsigned int length, unsigned int size)
{
	assert_decodes_to(lzw, z, length, data, size);
	assert_int_equal(filter("gzip -dc", z, length), size);
	assert_memory_equal(out, data, size);
	assert_int_equal(filter("compress -dc", z, length), size);
	assert_memory_equal(out, data, size);
}

static unsigned int assert_all_read_ours(unsigned int size)
{
	unsigned int length = assert_round_trip(lzw, data, size);

	assert_all_read(last_stream, length, size);
	return length;
}

static void assert_we_read_theirs(unsigned int max_width, unsigned int size)
{
	char command[32];

	snprintf(command, sizeof(command), "compress -cf -b%u", max_width);
	assert_decodes_to(lzw, out, filter(command, data, size), data, size);
}

/* A de Bruijn sequence: no pair of bytes comes twice in a lap, so each byte takes a code. */
static void fill_without_repeats(void)
{
	unsigned int at = 0;

	for (unsigned int low = 0; low < 256; low++) {
		data[at++] = low;
		for (unsigned int high = low + 1; high < 256; high++) {
			data[at++] = low;
			data[at++] = high;
		}
	}
	memcpy(data + PAIRS, data, PAIRS);
}

/* @textbook counts new phrases from 256, as a stream without block mode does. */
static void assert_example(const char *text, const u16 *textbook, unsigned int count)
{
	unsigned int size = strlen(text), length;

	memcpy(data, text, size);
	assert_all_read(stream, write_codes(16, textbook, count), size);

	for (unsigned int i = 0; i < count; i++)
		codes[i] = textbook[i] + (textbook[i] >= LZW_CLEAR);
	length = write_codes(BLOCK_16, codes, count);
	assert_int_equal(assert_all_read_ours(size), length);
	assert_memory_equal(last_stream, stream, length);
}

static void textbook_examples(void **state)
{
	assert_example("WYS*WYGWYS*WYSWYSG",
		       CODES(87, 89, 83, 42, 256, 71, 256, 258, 262, 262, 71));
	assert_example("ABACACBDACBDBDACBDAACD",
		       CODES(65, 66, 65, 67, 258, 66, 68, 260, 68, 261, 263, 65, 258, 68));
}

/* Our shortcuts must not change the parse. Until compress clears, both write the same bytes. */
static void writes_what_compress_writes(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (unsigned int size = PAGE / 4; size <= 16 * PAGE; size *= 4) {
			unsigned int length;

			sample_fill(kind, size, data, size);
			length = filter("compress -cf", data, size);
			assert_int_equal(assert_round_trip(lzw, data, size), length);
			assert_memory_equal(last_stream, out, length);
		}
	}
}

/* Long phrases take a loop of their own. A stray byte makes its shortcuts fail halfway. */
static void periodic_data_is_parsed_as_compress_does(void **state)
{
	static const unsigned int periods[] = { 1, 2, 3, 16, 55, 300 };
	u64 random = 0;

	for (size_t i = 0; i < 2 * ARRAY_SIZE(periods); i++) {
		unsigned int size = KCODEC_MAX_SIZE - i, length;

		for (unsigned int at = 0; at < size; at++)
			data[at] = at % periods[i / 2] + (i % 2 && !random_below(&random, 500));
		length = filter("compress -cf", data, size);
		assert_int_equal(assert_round_trip(lzw, data, size), length);
		assert_memory_equal(last_stream, out, length);
	}
}

static void gzip_and_compress_read_ours(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		sample_fill(kind, 1, data, KCODEC_MAX_SIZE);
		assert_all_read_ours(1);
		assert_all_read_ours(KCODEC_MAX_SIZE);
	}
}

static void reads_compress_at_every_width(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		sample_fill(kind, 2, data, KCODEC_MAX_SIZE);
		for (unsigned int max_width = 10; max_width <= 16; max_width++)
			assert_we_read_theirs(max_width, KCODEC_MAX_SIZE);
	}
	assert_we_read_theirs(16, 0);
}

/* The last of these edges is the encoder's clear code. */
static void ends_around_each_width_change(void **state)
{
	fill_without_repeats();
	for (unsigned int width = 9; width <= 16; width++) {
		unsigned int edge = BIT(width) - LZW_LITERALS;

		for (unsigned int size = edge - 2; size <= edge + 2; size++) {
			assert_int_equal(assert_all_read_ours(size), lzw->bound(size));
			assert_we_read_theirs(16, size);
		}
	}
}

static void worst_input_meets_the_bound(void **state)
{
	fill_without_repeats();
	for (unsigned int size = 1; size < 40; size++)
		assert_int_equal(assert_round_trip(lzw, data, size), lzw->bound(size));
	for (unsigned int size = PAGE; size <= KCODEC_MAX_SIZE; size *= 2)
		assert_int_equal(assert_all_read_ours(size), lzw->bound(size));
}

static void zeros_after_a_reset(void **state)
{
	fill_without_repeats();
	memset(data, 0, PAGE);
	memset(data + 2 * PAIRS - 8 * PAGE, 0, 8 * PAGE);
	assert_all_read_ours(KCODEC_MAX_SIZE);
}

/* Whichever loop fills the dictionary, the code before the clear code takes a run of zeros. */
static void dictionary_fills_within_a_run_of_zeros(void **state)
{
	unsigned int last_code = lzw->bound(65279) - sizeof(u16);

	fill_without_repeats();
	memset(data + 65000, 0, KCODEC_MAX_SIZE - 65000);
	assert_all_read_ours(KCODEC_MAX_SIZE);
	assert_true(get_unaligned_le16(last_stream + last_code) > LZW_CLEAR);
	assert_int_equal(get_unaligned_le16(last_stream + last_code + sizeof(u16)), LZW_CLEAR);
}

/* Appends "abababa", whose last code names the phrase being defined. */
static unsigned int append_abababa(unsigned int count, unsigned int size, unsigned int next)
{
	memcpy(codes + count, (u16[]){ 'a', 'b', next, next + 2 }, 4 * sizeof(u16));
	memcpy(data + size, "abababa", 7);
	return count + 4;
}

static void fill_with_literals(unsigned int count)
{
	sample_fill(SAMPLE_NOISE, count, data, count);
	for (unsigned int i = 0; i < count; i++)
		codes[i] = data[i];
}

static void clear_code_at_each_place_in_a_group(void **state)
{
	for (unsigned int size = 246; size < 266; size++) {
		unsigned int count;

		fill_with_literals(size);
		codes[size] = LZW_CLEAR;
		assert_all_read(stream, write_codes(BLOCK_16, codes, size + 1), size);
		count = append_abababa(size + 1, size, LZW_FIRST_PHRASE);
		assert_all_read(stream, write_codes(BLOCK_16, codes, count), size + 7);
	}
}

/* Here the first width has 257 codes, so that padding follows. */
static void reads_streams_without_block_mode(void **state)
{
	for (unsigned int size = 250; size < 260; size++) {
		unsigned int count;

		fill_with_literals(size);
		/* At the start, the highest literal has the number of the newest phrase. */
		data[0] = 0xff - size % 2;
		codes[0] = data[0];
		assert_all_read(stream, write_codes(16, codes, size), size);
		count = append_abababa(size, size, LZW_LITERALS + size);
		assert_all_read(stream, write_codes(16, codes, count), size + 7);
	}
}

static void full_dictionary_keeps_its_last_phrase(void **state)
{
	for (unsigned int width = 9; width <= 16; width++) {
		for (unsigned int block = 0; block <= 1; block++) {
			unsigned int place = BIT(width) - 1 - LZW_LITERALS - block;
			unsigned int size = place + 20;

			fill_with_literals(size);
			codes[size] = BIT(width) - 1;
			memcpy(data + size, data + place, 2);
			assert_all_read(stream, write_codes(block * LZW_BLOCK_MODE | width, codes,
							    size + 1), size + 2);
		}
	}
}

static void refuses_undefined_codes(void **state)
{
	assert_int_equal(decode_codes(BLOCK_16, CODES(257)), -EBADMSG);
	assert_int_equal(decode_codes(BLOCK_16, CODES(LZW_CLEAR, 'a')), -EBADMSG);
	assert_int_equal(decode_codes(16, CODES(256)), -EBADMSG);
	assert_int_equal(decode_codes(BLOCK_16, CODES('a', 257)), 3);
	assert_int_equal(decode_codes(BLOCK_16, CODES('a', 258)), -EBADMSG);
	assert_int_equal(decode_codes(BLOCK_16, CODES('a', 'b', LZW_CLEAR, 257)), -EBADMSG);
	assert_int_equal(decode_codes(BLOCK_16, CODES('a', LZW_CLEAR, LZW_CLEAR)), -EBADMSG);

	fill_with_literals(300);
	codes[300] = 512;
	assert_int_equal(decode_codes(LZW_BLOCK_MODE | 9, codes, 301), -EBADMSG);
}

static void refuses_other_headers(void **state)
{
	for (unsigned int flags = 0; flags < 256; flags++) {
		unsigned int width = flags & ~LZW_BLOCK_MODE;

		assert_int_equal(decode_codes(flags, CODES('a')),
				 width >= 9 && width <= 16 ? 1 : -EBADMSG);
	}
	assert_int_equal(try_decompress(lzw, (const u8 *)"\x1f\x9d", 2, out, 1), -EBADMSG);
	assert_int_equal(try_decompress(lzw, (const u8 *)"\x1f\x8b\x90z", 5, out, 1), -EBADMSG);
}

static void refuses_a_partial_code(void **state)
{
	unsigned int length = write_codes(BLOCK_16, CODES('a', 'b', 'c'));

	assert_int_equal(try_decompress(lzw, stream, length - 1, out, PAGE), -EBADMSG);
	assert_int_equal(try_decompress(lzw, stream, LZW_HEADER_SIZE + 1, out, PAGE), -EBADMSG);
}

/* The decoder counts bits in an unsigned int, so it must not read on without limit. */
static void stops_reading_a_huge_stream(void **state)
{
	static const u8 byte_and_clear[9] = { 'a', 0, LZW_CLEAR >> 7 };
	static u8 huge[GUARD_MAX_SIZE];

	memcpy(huge, stream, write_codes(BLOCK_16, NULL, 0));
	for (size_t at = LZW_HEADER_SIZE; at < sizeof(huge); at++)
		huge[at] = byte_and_clear[(at - LZW_HEADER_SIZE) % sizeof(byte_and_clear)];
	assert_int_equal(try_decompress(lzw, huge, sizeof(huge), out, MAX_STREAM), -EMSGSIZE);
}

static void refuses_data_above_the_limit(void **state)
{
	unsigned int length;

	memset(data, 'a', sizeof(data));
	length = filter("compress -c", data, KCODEC_MAX_SIZE + 1);
	assert_int_equal(try_decompress(lzw, out, length, stream, MAX_STREAM), -EMSGSIZE);
	assert_int_equal(try_decompress(lzw, out, length, stream, PAGE), -ENOSPC);
}

/* Without fresh keys, an input could be chosen whose phrases all share a bucket. */
static void hash_keys_differ_but_streams_do_not(void **state)
{
	static u8 first_workspace[LZW_WORKSPACE_SIZE];

	for (unsigned int size = PAGE; size <= KCODEC_MAX_SIZE; size *= 32) {
		int length;

		sample_fill(SAMPLE_MIXED, 3, data, size);
		length = try_compress(lzw, data, size, stream, MAX_STREAM);
		assert_true(length > 0);
		memcpy(first_workspace, workspace_of(lzw), LZW_WORKSPACE_SIZE);
		assert_int_equal(try_compress(lzw, data, size, out, MAX_STREAM), length);
		assert_memory_equal(out, stream, length);
		assert_memory_not_equal(workspace_of(lzw) + PAGE, first_workspace + PAGE,
					LZW_WORKSPACE_SIZE - PAGE);
	}
}

/* Returns the length of stream[]. The last part is empty if @part divides the size. */
static unsigned int encode_in_parts(unsigned int size, unsigned int part)
{
	unsigned int length = 0;

	for (unsigned int at = 0; at <= size; at += part) {
		struct codec_job job = { data + at, min_t(unsigned int, part, size - at),
					 stream + length, MAX_STREAM, workspace_of(lzw),
					 CPU_PORTABLE };
		int written = kcodec_lzw_encode_part(&job, (at ? 0 : LZW_FIRST_PART) |
							   (job.slen < part ? LZW_LAST_PART : 0));

		assert_true(written >= 0);
		length += written;
	}
	return length;
}

/* With the last two sizes of part, one ends just before and one at a full dictionary. */
static void parts_give_the_same_stream(void **state)
{
	static const unsigned int parts[] = { 1, 9, PAGE, 65278, 65279 };

	for (int kind = 0; kind <= SAMPLE_KINDS + 1; kind++) {
		unsigned int length;

		if (kind < SAMPLE_KINDS)
			sample_fill(kind, 4, data, KCODEC_MAX_SIZE);
		else if (kind == SAMPLE_KINDS)
			fill_without_repeats();
		else
			memset(data + PAGE, 'a', KCODEC_MAX_SIZE - 2 * PAGE);
		length = assert_round_trip(lzw, data, KCODEC_MAX_SIZE);
		for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
			assert_int_equal(encode_in_parts(KCODEC_MAX_SIZE, parts[i]), length);
			assert_memory_equal(stream, last_stream, length);
		}
	}
	assert_int_equal(encode_in_parts(0, PAGE), LZW_HEADER_SIZE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(textbook_examples),
		cmocka_unit_test(writes_what_compress_writes),
		cmocka_unit_test(periodic_data_is_parsed_as_compress_does),
		cmocka_unit_test(gzip_and_compress_read_ours),
		cmocka_unit_test(reads_compress_at_every_width),
		cmocka_unit_test(ends_around_each_width_change),
		cmocka_unit_test(worst_input_meets_the_bound),
		cmocka_unit_test(zeros_after_a_reset),
		cmocka_unit_test(dictionary_fills_within_a_run_of_zeros),
		cmocka_unit_test(clear_code_at_each_place_in_a_group),
		cmocka_unit_test(reads_streams_without_block_mode),
		cmocka_unit_test(full_dictionary_keeps_its_last_phrase),
		cmocka_unit_test(refuses_undefined_codes),
		cmocka_unit_test(refuses_other_headers),
		cmocka_unit_test(refuses_a_partial_code),
		cmocka_unit_test(stops_reading_a_huge_stream),
		cmocka_unit_test(refuses_data_above_the_limit),
		cmocka_unit_test(hash_keys_differ_but_streams_do_not),
		cmocka_unit_test(parts_give_the_same_stream),
	};

	return cmocka_run_group_tests_name("lzw", tests, NULL, NULL);
}
