// SPDX-License-Identifier: GPL-2.0-only
/* Trains the tables of canhuff's modes 0 and 1: the pattern books and a book of code lengths. */
#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"
#include "lib/patterns.h"

#define PAGE_WORDS	(CORPUS_PAGE_SIZE / WORD_SIZE)
/* An odd number of words, so that the sample sees every field of a record. */
#define SAMPLE_STEP	9

static struct canhuff_tables tables;

/* A pattern costs at least a bit, which pays only on pages that have zeros. */
static bool suits_patterns(const u8 *page)
{
	size_t zeros = 0, sampled = 0;

	for (size_t i = 0; i < PAGE_WORDS; i += SAMPLE_STEP, sampled += WORD_SIZE)
		zeros += WORD_SIZE - sum_of_bytes(nonzero_bytes(load_word(page + i * WORD_SIZE)));
	return zeros > sampled / 32;
}

static void train(const struct corpus *corpus)
{
	u8 patterns[PAGE_WORDS], literals[CORPUS_PAGE_SIZE];
	u64 length_pairs[LENGTH_PAIRS] = { 0 };
	struct samples samples = { 0 };

	for (size_t i = 0; i < corpus->pages; i++) {
		const u8 *bytes = corpus_page(corpus, i);
		size_t count = CORPUS_PAGE_SIZE;

		if (suits_patterns(bytes)) {
			count = split_into_patterns(&tables, bytes, count, patterns, literals);
			bytes = literals;
			samples_add_bytes(&samples, patterns, PAGE_WORDS);
		}
		count_length_pairs(length_pairs, bytes, count);
	}
	train_byte_codes(&samples, tables.pattern_books, CANHUFF_BOOKS, tables.pattern_prices);
	train_length_book(length_pairs, &tables.length_book);
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	for (unsigned int pattern = 0; pattern < 256; pattern++)
		describe_pattern(&tables, pattern);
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
