// SPDX-License-Identifier: GPL-2.0-only
/* This program trains the books of lzhuff's mode 1 on what the parser makes of the pages. */
#include <stdio.h>

#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"
#include "modes/lanes/encoder.h"

/* Far offsets occur only in larger inputs, so one run of pages in so many is also taken as one. */
#define RUN_STEP		16
#define RUN_PAGES		(LANES_BLOCK_SIZE / CORPUS_PAGE_SIZE)
/* A field with fewer symbols seldom gets a code of its own. */
#define OWN_CODE_SYMBOLS	400

static struct kcodec_lzhuff_lanes_tables tables;

/* A field's books have codewords only for the symbols that the encoder can write. */
struct alphabet {
	size_t size;
	u8 symbols[256];
};

static struct alphabet alphabets[FIELDS];
static struct samples samples[FIELDS];
static u64 length_pairs[LENGTH_PAIRS];

static bool is_written(enum lanes_field field, size_t symbol)
{
	switch (field) {
	case FIELD_TOKENS:
		return TOKEN_COUNT(symbol) <= COUNT_IS_NUMBER &&
		       TOKEN_SOURCE(symbol) < OFFSET_SOURCES;
	case FIELD_LENGTHS:
		return symbol < BOOK_LENGTHS;
	case FIELD_NUMBERS:
		return number_class(symbol)->base;
	default:
		return true;
	}
}

static void list_alphabets(void)
{
	for (enum lanes_field field = 0; field < FIELDS; field++)
		for (size_t symbol = 0; symbol < 256; symbol++)
			if (is_written(field, symbol))
				alphabets[field].symbols[alphabets[field].size++] = symbol;
}

static void learn_field(enum lanes_field field, const u8 *symbols, size_t count)
{
	const struct alphabet *alphabet = &alphabets[field];
	u32 by_symbol[256] = { 0 }, counts[256] = { 0 };

	for (size_t i = 0; i < count; i++)
		by_symbol[symbols[i]]++;
	for (size_t i = 0; i < alphabet->size; i++)
		counts[i] = by_symbol[alphabet->symbols[i]];
	samples_add(&samples[field], counts, alphabet->size);
	if (count >= OWN_CODE_SYMBOLS)
		count_length_pairs(length_pairs, symbols, count);
}

static void learn_from(const u8 *data, size_t size)
{
	static struct lanes_encoder work;

	kcodec_lanes_parse_init(&work, data, size);
	kcodec_lanes_parse(&work, 0, size, CPU_PORTABLE);
	for (enum lanes_field field = 0; field < FIELDS; field++)
		if (work.block.counts[field])
			learn_field(field, field_symbols(&work.block, field),
				    work.block.counts[field]);
}

static void train_field(enum lanes_field field)
{
	const struct alphabet *alphabet = &alphabets[field];
	const struct book_layout layout = { { { alphabet->size, BYTE_CODE_BITS } } };
	struct book trained[LANES_BOOKS], books[LANES_BOOKS] = { 0 };

	train_books(&samples[field], &layout, trained, LANES_BOOKS);
	for (size_t i = 0; i < LANES_BOOKS; i++) {
		struct byte_code *code = &tables.books[field][i];

		for (size_t k = 0; k < alphabet->size; k++)
			books[i].lengths[alphabet->symbols[k]] = trained[i].lengths[k];
		make_code(books[i].lengths, 256, code->codewords, code->table, BYTE_CODE_BITS);
	}
	make_prices(books, LANES_BOOKS, 256, tables.prices[field]);
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	list_alphabets();
	for (size_t i = 0; i < corpus.pages; i++)
		learn_from(corpus_page(&corpus, i), CORPUS_PAGE_SIZE);
	for (size_t i = 0; i + RUN_PAGES <= corpus.pages; i += RUN_STEP * RUN_PAGES)
		learn_from(corpus_page(&corpus, i), LANES_BLOCK_SIZE);
	for (enum lanes_field field = 0; field < FIELDS; field++)
		train_field(field);
	train_length_book(length_pairs, &tables.length_book);

	emit_begin("kcodec_lzhuff_lanes", "codecs/lzhuff/lanes.h");
	for (enum lanes_field field = 0; field < FIELDS; field++) {
		char name[sizeof("books[0]")];

		snprintf(name, sizeof(name), "books[%u]", field);
		emit_byte_codes(name, tables.books[field], LANES_BOOKS);
	}
	emit_array(&tables, prices, u64, FIELDS, 256);
	emit_length_book(&tables.length_book);
	emit_end();
	return 0;
}
