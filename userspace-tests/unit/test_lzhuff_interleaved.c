// SPDX-License-Identifier: GPL-2.0-only
/* lzhuff's mode 0 has no encoder, so these tests make streams at the edge of each check by hand. */
#include "codecs/lzhuff/retired/interleaved.h"
#include "lib/unit.h"

static const struct lzhuff_tables *const tables = &lzhuff_tables;
static u8 data[2 * PAGE], out[2 * PAGE];

static void the_released_tables_copy_the_classes(void **state)
{
	assert_memory_equal(&tables->counts, &kcodec_lzhuff_count_classes, sizeof(tables->counts));
	assert_memory_equal(&tables->offsets, &kcodec_lzhuff_offset_classes,
			    sizeof(tables->offsets));
	assert_memory_equal(&tables->lengths, &kcodec_lzhuff_length_classes,
			    sizeof(tables->lengths));
}

/* Returns the last class that holds @value. Where there are two, that is the narrower one. */
static size_t class_of(const struct value_classes *classes, size_t count, u32 value)
{
	while (count--) {
		u32 rest = value - classes->base[count];

		if (!(rest % classes->step[count]) &&
		    rest / classes->step[count] <= classes->mask[count])
			break;
	}
	assert_that(count != SIZE_MAX, "%u is in no class", value);
	return count;
}

/* The decoder finds the extra bits of a long length through this table. */
static void the_released_tables_give_each_length_its_class(void **state)
{
	for (u32 length = LEAST_LENGTH; length < LENGTH_KEYS; length++)
		assert_int_equal(tables->length_class[length],
				 class_of(&tables->lengths, LENGTH_CLASSES, length));
}

/* This is a block of @size bytes with one sequence, whose literals are all 'x'. */
struct forgery {
	unsigned int size, literal_count, book;
	u32 literals, length, offset;
};

static void write_extra(struct bit_writer *writer, const struct value_classes *classes,
			size_t class, u32 value)
{
	write_bits(writer, (value - classes->base[class]) / classes->step[class],
		   classes->bits[class]);
}

/* Runs the sequence byte by byte, as the format page has it, and compares the result. */
static void assert_forgery_was_decoded(struct forgery f)
{
	size_t start = f.literal_count == f.size ? f.size : f.literals;
	size_t end = match_origin(start, f.offset) + f.length;

	for (size_t at = 0; at < f.size; at++) {
		u8 copy = at < f.offset ? 0 : out[at - f.offset];

		assert_int_equal(out[at], at >= start && at < end ? copy : 'x');
	}
}

static int decode_forgery(struct forgery f)
{
	const u16 *codewords = tables->sequence_books[f.book % SEQUENCE_BOOKS].codewords;
	size_t count = class_of(&tables->counts, COUNT_CLASSES, f.literals);
	size_t offset = class_of(&tables->offsets, OFFSET_CLASSES, f.offset + 1);
	size_t length = class_of(&tables->lengths, LENGTH_CLASSES, f.length);
	static struct guard guard;
	static u8 body[2 * PAGE];
	struct bit_writer writer = bit_writer_at(body, sizeof(body));
	struct codec_job job = {
		.src = body, .dst = out, .dlen = f.size, .path = best_cpu_path(),
		.workspace = guard_behind(&guard, sizeof(struct interleaved_workspace)),
	};
	int result;

	write_bits(&writer, f.literal_count, bits_for(f.size));
	if (f.literal_count) {
		write_bits(&writer, 0, 1 + LITERAL_BOOK_BITS);
		kcodec_write_byte_streams(&writer, tables->literal_books[0].codewords,
					  memset(data, 'x', f.literal_count), f.literal_count,
					  job.path);
	}
	if (f.literal_count != f.size) {
		write_bits(&writer, f.book, SEQUENCE_BOOK_BITS);
		add_codeword(&writer, codewords[offset * COUNT_CLASSES + count]);
		write_extra(&writer, &tables->offsets, offset, f.offset + 1);
		write_extra(&writer, &tables->counts, count, f.literals);
		add_codeword(&writer, codewords[HEADS + length]);
		write_extra(&writer, &tables->lengths, length, f.length);
	}
	job.slen = bit_writer_finish(&writer);
	memset(out, 0xff, f.size);
	result = kcodec_lzhuff_interleaved_decode(&job);
	if (!result)
		assert_forgery_was_decoded(f);
	job.path = CPU_PORTABLE;
	assert_int_equal(kcodec_lzhuff_interleaved_decode(&job), result);
	/* Nothing may follow a valid body. */
	body[job.slen++] = 0;
	if (!result)
		assert_int_equal(kcodec_lzhuff_interleaved_decode(&job), -EBADMSG);
	return result;
}

#define forge(...) decode_forgery((struct forgery){ __VA_ARGS__ })

static void matches_reach_into_the_zeros_and_no_further(void **state)
{
	assert_int_equal(forge(7, 2, 0, 1, 5, MATCH_PREFIX + 1), 0);
	assert_memory_equal(out, "x\0\0\0\0\0x", 7);
	assert_int_equal(forge(7, 2, 0, 1, 5, MATCH_PREFIX + 2), -EBADMSG);
	assert_int_equal(forge(7, 2, 0, 1, 5, KCODEC_MAX_SIZE - 1), -EBADMSG);
}

static void matches_and_literals_fill_the_block_exactly(void **state)
{
	assert_int_equal(forge(100, 10, 0, 10, 90, 1), 0);
	assert_int_equal(forge(100, 10, 0, 10, 91, 1), -EBADMSG);
	/* Enough is matched, but it takes a literal that is not there. */
	assert_int_equal(forge(100, 10, 0, 11, 90, 1), -EBADMSG);
	/* The match fits, but leaves no room for the last literal. */
	assert_int_equal(forge(100, 10, 0, 9, 91, 1), -EBADMSG);
	assert_int_equal(forge(100, 101, 0, 10, 90, 1), -EBADMSG);
}

static void a_match_ends_after_its_start(void **state)
{
	assert_int_equal(forge(8, 7, 0, 7, 8, WORD_SIZE), 0);
	assert_int_equal(forge(8, 7, 0, 7, 7, WORD_SIZE), -EBADMSG);
	assert_int_equal(forge(8, 7, 0, 7, 3, WORD_SIZE), -EBADMSG);
}

static void knows_its_books(void **state)
{
	for (unsigned int book = 0; book < BIT(SEQUENCE_BOOK_BITS); book++)
		assert_int_equal(forge(PAGE, 60, book, 60, PAGE - 60, 3),
				 book < SEQUENCE_BOOKS ? 0 : -EBADMSG);
}

/* Whatever lies behind the books would pass for one with some of these bits. */
static void no_bits_are_valid_in_a_book_beyond_the_last(void **state)
{
	static struct interleaved_workspace work;
	u8 body[WORD_SIZE];
	u64 seed = 1;

	for (unsigned int i = 0; i < 20000; i++) {
		struct bit_writer writer = bit_writer_at(body, sizeof(body));
		struct codec_job job = {
			.src = body, .dst = out, .dlen = 1 + i % 31, .workspace = &work,
		};

		write_bits(&writer, 0, bits_for(job.dlen));
		write_bits(&writer, SEQUENCE_BOOKS, SEQUENCE_BOOK_BITS);
		write_bits(&writer, random_below(&seed, BIT(24)), 24);
		job.slen = bit_writer_finish(&writer);
		assert_int_equal(kcodec_lzhuff_interleaved_decode(&job), -EBADMSG);
	}
}

/* Long codewords, which take the slow way through the decoder, are among them. */
static void decodes_every_near_head_of_every_book(void **state)
{
	for (unsigned int book = 0; book < SEQUENCE_BOOKS; book++) {
		for (unsigned int head = 2 * COUNT_CLASSES; head < HEADS; head++) {
			u32 offset = tables->offsets.base[head / COUNT_CLASSES] - 1;
			u32 literals = tables->counts.base[head % COUNT_CLASSES];
			u32 size = match_origin(literals, offset) + 40;

			assert_int_equal(forge(size, literals, book, literals, 40, offset),
					 offset <= literals + MATCH_PREFIX ? 0 : -EBADMSG);
		}
	}
}

static void a_block_may_be_all_literals(void **state)
{
	assert_int_equal(forge(5, 5, 0, 0, LEAST_LENGTH, 1), 0);
	assert_memory_equal(out, "xxxxx", 5);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_released_tables_copy_the_classes),
		cmocka_unit_test(the_released_tables_give_each_length_its_class),
		cmocka_unit_test(matches_reach_into_the_zeros_and_no_further),
		cmocka_unit_test(matches_and_literals_fill_the_block_exactly),
		cmocka_unit_test(a_match_ends_after_its_start),
		cmocka_unit_test(knows_its_books),
		cmocka_unit_test(no_bits_are_valid_in_a_book_beyond_the_last),
		cmocka_unit_test(decodes_every_near_head_of_every_book),
		cmocka_unit_test(a_block_may_be_all_literals),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
