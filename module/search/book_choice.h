/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An encoder chooses the cheapest of several trained codes, which are called
 * books. A symbol's price is a word that holds its length in each of eight
 * books, one to a byte. So a single addition prices the symbol in all eight.
 */
#ifndef KCODEC_BOOK_CHOICE_H
#define KCODEC_BOOK_CHOICE_H

#include "arch/cpu.h"
#include "coding/huffman.h"

/* The lengths of this many symbols add up within a byte. */
#define PRICE_BATCH	16

static_assert(PRICE_BATCH * HUFFMAN_MAX_LENGTH < 256);

/*
 * Each 16-bit lane counts the bits of up to 4096 symbols in one book. @even has
 * the books 0, 2, 4 and 6, and @odd has the others.
 */
struct book_costs {
	u64 even, odd;
};

static __always_inline void book_costs_add(struct book_costs *costs, u64 batch_price)
{
	costs->even += batch_price & 0x00ff00ff00ff00ffULL;
	costs->odd += batch_price >> 8 & 0x00ff00ff00ff00ffULL;
}

struct book_choice {
	unsigned int book;
	unsigned int bits;
};

static __always_inline struct book_choice cheapest_book(const struct book_costs *costs,
							unsigned int books)
{
	u32 best = ~0u;

	unroll_by(16)
	for (unsigned int book = 0; book < books; book++) {
		const struct book_costs *row = &costs[book / BOOKS_PER_PRICE];
		u16 bits = (book % 2 ? row->odd : row->even) >> book % BOOKS_PER_PRICE / 2 * 16;

		best = min_t(u32, best, bits << 8 | book);
	}
	return (struct book_choice){ .book = (u8)best, .bits = best >> 8 };
}

/*
 * Prices one batch in every @step, which is enough for choosing a book. Returns
 * the number of bytes that it has priced.
 */
size_t kcodec_cost_of_bytes(struct book_costs *costs, const u64 *prices, const u8 *bytes,
			    size_t count, size_t step);

#endif /* KCODEC_BOOK_CHOICE_H */
