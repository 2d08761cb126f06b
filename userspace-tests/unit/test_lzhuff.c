// SPDX-License-Identifier: GPL-2.0-only
/* lzhuff's parser, its classes, and hand-made streams at the edge of each check. */
#include "codecs/lzhuff/classes.h"
#include "lib/unit.h"

static const struct lzhuff_tables *const tables = &lzhuff_tables;
static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE];

/* The example in Documentation/algorithms/lzhuff.rst. */
static void parses_pointers_into_one_heap(void **state)
{
	static const u64 words[] = {
		0x00007f3a12c45670, 0x00007f3a12c456b0, 0x00007f3a12c45710,
	};
	static const struct sequence expected[] = {
		{ .literals = 9, .length = 8, .offset_name = OFFSET_LAST },
		{ .literals = 2, .length = 8, .offset_name = OFFSET_LAST },
	};
	static struct match_finder finder;

	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		store_word(data + i * WORD_SIZE, words[i]);
	kcodec_match_finder_init(&finder, data, sizeof(words));
	kcodec_match_finder_parse(&finder, 0, sizeof(words), CPU_PORTABLE);
	assert_int_equal(finder.sequence_count, ARRAY_SIZE(expected));
	assert_memory_equal(finder.sequences, expected, sizeof(expected));
	assert_int_equal(finder.literal_count, 11);
}

static u32 extra_of(const struct value_classes *classes, size_t class, u32 value)
{
	u32 extra = (value - classes->base[class]) >> classes->step_bits[class];

	assert_that(extra < BIT(classes->bits[class]) &&
		    classes->base[class] + extra * classes->step[class] == value,
		    "%u is not in class %zu", value, class);
	return extra;
}

static void every_value_is_in_its_class(void **state)
{
	struct sequence s;

	for (s.literals = 0; s.literals <= MATCH_BLOCK_SIZE; s.literals++)
		extra_of(&tables->counts, count_class(tables, &s), s.literals);
	for (s.length = MATCH_MIN_LENGTH; s.length < MATCH_BLOCK_SIZE + WORD_SIZE; s.length++)
		extra_of(&tables->lengths, length_class(tables, &s), s.length);
	for (s.offset_name = 0; s.offset_name <= MATCH_WINDOW_SIZE; s.offset_name++)
		extra_of(&tables->offsets, offset_class(tables, &s), s.offset_name);
}

static void the_released_tables_copy_the_classes(void **state)
{
	assert_memory_equal(&tables->counts, &kcodec_lzhuff_count_classes, sizeof(tables->counts));
	assert_memory_equal(&tables->offsets, &kcodec_lzhuff_offset_classes,
			    sizeof(tables->offsets));
	assert_memory_equal(&tables->lengths, &kcodec_lzhuff_length_classes,
			    sizeof(tables->lengths));
}

/* A block of @size bytes with one sequence, whose literals are all 'x'. */
struct forgery {
	unsigned int size, literal_count, book;
	struct sequence sequence;
};

static void write_extra(struct bit_writer *writer, const struct value_classes *classes,
			size_t class, u32 value)
{
	write_bits(writer, extra_of(classes, class, value), classes->bits[class]);
}

static int decode_forgery(struct forgery f)
{
	const u16 *codewords = tables->sequence_books[f.book % SEQUENCE_BOOKS].codewords;
	size_t count = count_class(tables, &f.sequence), offset = offset_class(tables, &f.sequence);
	size_t length = length_class(tables, &f.sequence);
	static struct guard guard;
	static u8 body[2 * PAGE];
	struct bit_writer writer = bit_writer_at(body, sizeof(body));
	struct codec_job job = {
		.src = body, .dst = out, .dlen = f.size, .path = best_cpu_path(),
		.workspace = guard_behind(&guard, sizeof(struct lzhuff_decoder)),
	};

	write_bits(&writer, f.literal_count, bits_for(f.size));
	if (f.literal_count) {
		write_bits(&writer, 0, 1 + LITERAL_BOOK_BITS);
		kcodec_write_byte_streams(&writer, tables->literal_books[0].codewords,
					  memset(data, 'x', f.literal_count), f.literal_count,
					  job.path);
	}
	write_bits(&writer, f.book, SEQUENCE_BOOK_BITS);
	add_codeword(&writer, codewords[head_symbol(offset, count)]);
	write_extra(&writer, &tables->offsets, offset, f.sequence.offset_name);
	write_extra(&writer, &tables->counts, count, f.sequence.literals);
	add_codeword(&writer, codewords[HEADS + length]);
	write_extra(&writer, &tables->lengths, length, f.sequence.length);
	job.slen = bit_writer_finish(&writer);
	return kcodec_lzhuff_decode(&job, LZHUFF_BLOCKS);
}

#define forge(size, literal_count, book, literals, length, offset) \
	decode_forgery((struct forgery){ size, literal_count, book, \
					 { literals, length, (offset) + 1 } })

static void matches_reach_into_the_zeros_and_no_further(void **state)
{
	assert_int_equal(forge(7, 2, 0, 1, 5, MATCH_PREFIX + 1), 0);
	assert_memory_equal(out, "x\0\0\0\0\0x", 7);
	assert_int_equal(forge(7, 2, 0, 1, 5, MATCH_PREFIX + 2), -EBADMSG);
	assert_int_equal(forge(7, 2, 0, 1, 5, MATCH_WINDOW_SIZE - 1), -EBADMSG);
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

static void offsets_reach_across_the_largest_input(void **state)
{
	unsigned int alone;

	memset(data, 0, sizeof(data));
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	alone = assert_round_trip(&kcodec_lzhuff, data, sizeof(data));
	memcpy(data + sizeof(data) - PAGE, data, PAGE);
	assert_in_range(assert_round_trip(&kcodec_lzhuff, data, sizeof(data)), 1, alone + PAGE / 8);
}

/* No trained book expects these sixteen bytes, so four bits each take an own code. */
static void sends_an_own_code_where_the_books_fit_badly(void **state)
{
	u64 seed = 1;

	for (unsigned int i = 0; i < PAGE; i++)
		data[i] = 0xa3 + 6 * random_below(&seed, 16);
	assert_in_range(assert_round_trip(&kcodec_lzhuff, data, PAGE), 1, PAGE / 2 + PAGE / 16);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(parses_pointers_into_one_heap),
		cmocka_unit_test(every_value_is_in_its_class),
		cmocka_unit_test(the_released_tables_copy_the_classes),
		cmocka_unit_test(matches_reach_into_the_zeros_and_no_further),
		cmocka_unit_test(matches_and_literals_fill_the_block_exactly),
		cmocka_unit_test(a_match_ends_after_its_start),
		cmocka_unit_test(knows_its_books),
		cmocka_unit_test(decodes_every_near_head_of_every_book),
		cmocka_unit_test(offsets_reach_across_the_largest_input),
		cmocka_unit_test(sends_an_own_code_where_the_books_fit_badly),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
