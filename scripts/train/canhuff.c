// SPDX-License-Identifier: GPL-2.0-only
/* Trains canhuff's pattern books and its book of code lengths. */
#include "codecs/canhuff/words.h"
#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"

static struct canhuff_tables tables;

static u64 byte_mask(unsigned int byte)
{
	return 0xffULL << 8 * byte;
}

/* A literal moves down by the number of gaps below it, one bit of that number at a time. */
static void describe_pattern(unsigned int pattern)
{
	bool near = (pattern & PATTERN_HIGH) == PATTERN_NEAR;
	unsigned int listed = near ? pattern & ~PATTERN_HIGH : pattern;

	for (unsigned int byte = 0; byte < WORD_SIZE; byte++) {
		unsigned int gaps = byte - tables.literal_count[pattern], at = byte;

		if (!(listed & BIT(byte)))
			continue;
		tables.listed[pattern] |= byte_mask(byte);
		tables.literal_count[pattern]++;
		for (unsigned int move = 0; move < PATTERN_MOVES; move++) {
			if (gaps & BIT(move)) {
				tables.moved[move][pattern] |= byte_mask(at);
				at -= BIT(move);
			}
		}
	}
	tables.inherited[pattern] = near ? ~tables.listed[pattern] : 0;
	tables.pattern_for[pattern][false] = near ? pattern | PATTERN_NOT_NEAR : pattern;
	tables.pattern_for[pattern][true] = pattern & PATTERN_HIGH ? 0 : pattern | PATTERN_NEAR;
}

static void train(const struct corpus *corpus)
{
	static struct canhuff_split split;
	u64 length_pairs[LENGTH_PAIRS] = { 0 };
	struct samples patterns = { 0 };

	for (size_t i = 0; i < corpus->pages; i++) {
		const u8 *bytes = corpus_page(corpus, i);
		size_t count = CORPUS_PAGE_SIZE;

		if (canhuff_choose_mode(bytes, count) == CANHUFF_WORDS) {
			count = split_words(&tables, bytes, count, &split, false);
			bytes = split.literals;
			samples_add_bytes(&patterns, split.patterns, CORPUS_PAGE_SIZE / WORD_SIZE);
		}
		count_length_pairs(length_pairs, bytes, count);
	}
	train_byte_codes(&patterns, tables.pattern_books, CANHUFF_BOOKS, tables.pattern_prices);
	train_length_book(length_pairs, &tables.length_book);
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	for (unsigned int pattern = 0; pattern < 256; pattern++)
		describe_pattern(pattern);
	train(&corpus);

	emit_begin("canhuff", "codecs/canhuff/canhuff.h");
	emit_byte_codes("pattern_books", tables.pattern_books, CANHUFF_BOOKS);
	emit_array(&tables, pattern_prices, u64, 256);
	emit_length_book(&tables.length_book);
	emit_array(&tables, listed, u64, 256);
	emit_array(&tables, inherited, u64, 256);
	emit_array(&tables, moved, u64, PATTERN_MOVES, 256);
	emit_array(&tables, literal_count, u8, 256);
	emit_array(&tables, pattern_for, u8, 256, 2);
	emit_end();
	return 0;
}
