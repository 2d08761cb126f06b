/* SPDX-License-Identifier: GPL-2.0-only */
/* These functions turn the lengths of trained books into the tables that the codecs read. */
#ifndef TRAIN_BOOK_TABLES_H
#define TRAIN_BOOK_TABLES_H

#include "books.h"

void make_codewords(const u8 *lengths, size_t symbols, u16 *codewords);

/* Sets the entries of a @table_bits table that begin with @codeword. */
void fill_table(u16 *table, unsigned int table_bits, u16 codeword, u16 entry);

/* Fills the codewords and the decoding table of a code with at most 256 symbols. */
void make_code(const u8 *lengths, size_t symbols, u16 *codewords, u16 *table,
	       unsigned int table_bits);

/* Takes @count books, a multiple of BOOKS_PER_PRICE, and fills a row of prices for each eight. */
void make_prices(const struct book *books, size_t count, size_t symbols, u64 *prices);

/* Trains @count byte codes on @samples, with their prices. */
void train_byte_codes(const struct samples *samples, struct byte_code *codes, size_t count,
		      u64 *prices);
void emit_byte_codes(const char *name, const struct byte_code *codes, size_t count);

/* Adds the pairs of lengths in the own code of @bytes to @weights[LENGTH_PAIRS]. */
void count_length_pairs(u64 *weights, const u8 *bytes, size_t count);
void train_length_book(u64 *weights, struct length_book *book);
void emit_length_book(const struct length_book *book);

#endif /* TRAIN_BOOK_TABLES_H */
