/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Choosing among trained books. A symbol's price is a word that holds its
 * length in each of eight books, a byte each, so one addition prices it in all.
 */
#ifndef KCODEC_BOOK_CHOICE_H
#define KCODEC_BOOK_CHOICE_H

#include "coding/cpu.h"
#include "coding/huffman.h"

#define BOOKS_PER_PRICE	8
/* As many symbols as can be added up in a byte. */
#define PRICE_BATCH	16

static_assert(PRICE_BATCH * HUFFMAN_MAX_LENGTH < 256);

/* The bits of 4096 symbols at most, in 16-bit lanes: of books 0, 2, 4, 6 and of the others. */
struct book_costs {
	u64 even, odd;
};

static __always_inline void book_costs_add(struct book_costs *bill, u64 batch_price)
{
	bill->even += batch_price & 0x00ff00ff00ff00ffULL;
	bill->odd += batch_price >> 8 & 0x00ff00ff00ff00ffULL;
}

struct book_choice {
	unsigned int book;
	unsigned int bits;
};

static __always_inline struct book_choice cheapest_book(const struct book_costs *bills,
							unsigned int books)
{
	u32 best = ~0u;

	unroll_by(16)
	for (unsigned int book = 0; book < books; book++) {
		const struct book_costs *bill = &bills[book / BOOKS_PER_PRICE];
		u16 bits = (book % 2 ? bill->odd : bill->even) >> book % BOOKS_PER_PRICE / 2 * 16;

		best = min_t(u32, best, bits << 8 | book);
	}
	return (struct book_choice){ .book = (u8)best, .bits = best >> 8 };
}

/* Bills one batch in every @step, which is as good for choosing. Returns the bytes billed. */
size_t kcodec_cost_of_bytes(struct book_costs *bill, const u64 *prices, const u8 *bytes,
			    size_t count, size_t step);

#endif /* KCODEC_BOOK_CHOICE_H */
