/* SPDX-License-Identifier: GPL-2.0-only */
/* A row holds what the pages have shown about the symbols in one context. */
#ifndef TRAIN_ROWS_H
#define TRAIN_ROWS_H

#include "port.h"

#define ROW_SYMBOLS	256

/* Counts are in units of 1 / COUNT_UNIT, so that smoothing can add fractions. */
#define COUNT_UNIT	256

/* The weight of each symbol, how many symbols came up, and the table that the context gets. */
struct row {
	u64 counts[ROW_SYMBOLS];
	u64 uses;
	unsigned int table;
};

/* Adds one program's @counts, and clears them. After the last program, call scale_to_uses(). */
void add_program(struct row *row, u32 *counts);
void scale_to_uses(struct row *row);

/* These make up for symbols that the pages lack by chance. The first takes similar contexts. */
void smooth_kind(struct row *first, struct row *end);
void smooth_evenly(struct row *row);

#endif /* TRAIN_ROWS_H */
