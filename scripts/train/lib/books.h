/* SPDX-License-Identifier: GPL-2.0-only */
/* These functions train a set of Huffman books, so that every sample finds one that fits. */
#ifndef TRAIN_BOOKS_H
#define TRAIN_BOOKS_H

#include "coding/own_code.h"
#include "search/book_choice.h"

#define BOOK_MAX_SYMBOLS	1024
#define BOOK_MAX_CODES		2

/* A book is one or more codes, whose symbols are numbered on from one to the next. */
struct book_layout {
	struct {
		size_t symbols;
		unsigned int limit;
	} codes[BOOK_MAX_CODES];
};

struct book {
	u8 lengths[BOOK_MAX_SYMBOLS];
};

struct samples {
	struct sample *items;
	size_t count;
};

/* Adds a sample: the count of each symbol in a piece of data that chooses one book. */
void samples_add(struct samples *samples, const u32 *counts, size_t symbols);
void samples_add_bytes(struct samples *samples, const u8 *bytes, size_t count);

/* Every symbol gets a codeword in every book. */
void train_books(const struct samples *samples, const struct book_layout *layout,
		 struct book *books, size_t count);

/* Finds the best lengths, of at most @limit bits, for the symbols whose weight is not zero. */
void optimal_lengths(const u64 *weights, size_t symbols, unsigned int limit, u8 *lengths);

#endif /* TRAIN_BOOKS_H */
