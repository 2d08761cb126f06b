/* SPDX-License-Identifier: GPL-2.0-only */
/* Sharing a few rANS tables among many contexts. */
#ifndef TRAIN_RANS_CLUSTER_H
#define TRAIN_RANS_CLUSTER_H

#include "coding/rans.h"

/* Counts are in units of 1 / COUNT_UNIT, so that smoothing can add fractions. */
#define COUNT_UNIT	256

/* One context: the weight of each symbol, how many symbols came up, and the table it gets. */
struct row {
	u64 counts[RANS_SYMBOLS];
	u64 uses;
	unsigned int table;
};

/*
 * Fills @tables, and gives each row the one that codes it best. This is k-means
 * with the coded size as the distance. Every table can code every symbol.
 */
void cluster_rows(struct row *rows, size_t row_count, struct rans_table *tables, size_t table_count,
		  unsigned int iterations);

#endif /* TRAIN_RANS_CLUSTER_H */
