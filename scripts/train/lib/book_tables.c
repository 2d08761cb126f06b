// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "book_tables.h"
#include "corpus.h"
#include "emit.h"

void make_codewords(const u8 *lengths, size_t symbols, u16 *codewords)
{
	huffman_by_length counts = { 0 };

	for (size_t symbol = 0; symbol < symbols; symbol++)
		counts[lengths[symbol]]++;
	kcodec_huffman_assign(lengths, symbols, counts, codewords);
	for (size_t symbol = 0; symbol < symbols; symbol++)
		if (!lengths[symbol])
			codewords[symbol] = 0;
}

void fill_table(u16 *table, unsigned int table_bits, u16 codeword, u16 entry)
{
	size_t span = BIT(table_bits - CODEWORD_LENGTH(codeword));

	for (size_t i = 0; i < span; i++)
		table[CODEWORD_VALUE(codeword) * span + i] = entry;
}

void make_code(const u8 *lengths, size_t symbols, u16 *codewords, u16 *table,
	       unsigned int table_bits)
{
	make_codewords(lengths, symbols, codewords);
	for (size_t symbol = 0; symbol < symbols; symbol++)
		if (lengths[symbol])
			fill_table(table, table_bits, codewords[symbol],
				   symbol << 8 | lengths[symbol]);
}

void make_prices(const struct book *books, size_t count, size_t symbols, u64 *prices)
{
	for (size_t book = 0; book < count; book++)
		for (size_t symbol = 0; symbol < symbols; symbol++)
			prices[book / BOOKS_PER_PRICE * symbols + symbol] |=
				(u64)books[book].lengths[symbol] << book % BOOKS_PER_PRICE * 8;
}

void train_byte_codes(const struct samples *samples, struct byte_code *codes, size_t count,
		      u64 *prices)
{
	static const struct book_layout layout = { { { 256, BYTE_CODE_BITS } } };
	struct book *books = allocate(count, sizeof(*books));

	train_books(samples, &layout, books, count);
	for (size_t i = 0; i < count; i++)
		make_code(books[i].lengths, 256, codes[i].codewords, codes[i].table,
			  BYTE_CODE_BITS);
	make_prices(books, count, 256, prices);
	free(books);
}

void emit_byte_codes(const char *name, const struct byte_code *codes, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		emit_open(".%s[%zu]", name, i);
		emit_array(&codes[i], codewords, u16, 256);
		emit_array(&codes[i], table, u16, BIT(BYTE_CODE_BITS));
		emit_close();
	}
}

void count_length_pairs(u64 *weights, const u8 *bytes, size_t count)
{
	static struct own_encoder own;

	if (!count)
		return;
	kcodec_own_code_count(&own, bytes, count);
	kcodec_own_code_build(&own);
	for (size_t i = 0, extent = kcodec_own_code_extent(&own); i < extent; i += 2)
		weights[LENGTH_PAIR(own.lengths[i], own.lengths[i + 1])]++;
}

void train_length_book(u64 *weights, struct length_book *book)
{
	u8 lengths[LENGTH_PAIRS];

	for (size_t first = 0; first < OWN_CODE_LENGTHS; first++)
		for (size_t second = 0; second < OWN_CODE_LENGTHS; second++)
			weights[LENGTH_PAIR(first, second)]++;
	optimal_lengths(weights, LENGTH_PAIRS, LENGTH_BOOK_BITS, lengths);
	make_code(lengths, LENGTH_PAIRS, book->codewords, book->table, LENGTH_BOOK_BITS);
}

void emit_length_book(const struct length_book *book)
{
	emit_open(".length_book");
	emit_array(book, codewords, u16, LENGTH_PAIRS);
	emit_array(book, table, u16, BIT(LENGTH_BOOK_BITS));
	emit_close();
}
