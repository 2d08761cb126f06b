/* SPDX-License-Identifier: GPL-2.0-only */
/* Sharing a few tables among many contexts. */
#ifndef TRAIN_CLUSTER_H
#define TRAIN_CLUSTER_H

#include "rows.h"

/* Makes table @index for these @counts, and tells each symbol's cost in 1 / LOG2_UNIT bits. */
typedef void fit_fn(void *tables, size_t index, const u64 *counts, u16 *costs);

/*
 * Has @fit make @table_count tables, and gives each row the one that codes it best.
 * This is k-means with the coded size as the distance.
 */
void cluster_rows(struct row *rows, size_t row_count, size_t table_count, unsigned int iterations,
		  fit_fn *fit, void *tables);

#endif /* TRAIN_CLUSTER_H */
