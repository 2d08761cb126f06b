/* SPDX-License-Identifier: GPL-2.0-only */
/* Each of these is a fit_fn, which makes one book in the draft for both directions. */
#ifndef TRAIN_TANS_FIT_H
#define TRAIN_TANS_FIT_H

#include "count.h"

/* @token_costs gets a copy of @costs, in rows of TOKEN_SYMBOLS. */
void fit_token_book(void *token_costs, size_t book, const u64 *counts, u16 *costs);
void fit_number_book(void *unused, size_t book, const u64 *counts, u16 *costs);

/* Books of bytes lie one after another from these places on. No slot names a next book yet. */
struct byte_books {
	u16 *slots;
	struct byte_codeword *codewords;
};

void fit_byte_book(void *byte_books, size_t book, const u64 *counts, u16 *costs);

#endif /* TRAIN_TANS_FIT_H */
