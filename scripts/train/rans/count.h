/* SPDX-License-Identifier: GPL-2.0-only */
/* Counting the symbols that the encoder sends in each context. */
#ifndef TRAIN_RANS_COUNT_H
#define TRAIN_RANS_COUNT_H

/* The encoder's own parsers run in the trainer, on the tables in the making. */
#define TRAINED (&draft)
extern struct kcodec_rans_tables draft;

#include "../lib/corpus.h"
#include "../lib/rows.h"
#include "codecs/rans/tables.h"

/* There is a row for each context, and then one for each digit of each token. */
#define DIGIT_ROW(token, rank)	(CONTEXTS + WORD_SIZE * (token) + (rank))
#define ROWS			DIGIT_ROW(RANS_SYMBOLS, 0)

/* Fills the counts of @rows from one page in every @step, the first being @phase. */
void count_symbols(const struct corpus *corpus, size_t step, size_t phase, struct row *rows);

#endif /* TRAIN_RANS_COUNT_H */
