// SPDX-License-Identifier: GPL-2.0-only
#include "search/book_choice.h"

size_t kcodec_cost_of_bytes(struct book_costs *costs, const u64 *prices, const u8 *bytes,
			    size_t count, size_t step)
{
	struct book_costs sum = { 0 };
	size_t priced = 0, at;
	u64 batch;

	for (at = 0; at + PRICE_BATCH <= count; at += step * PRICE_BATCH) {
		batch = 0;
		unroll_by(PRICE_BATCH)
		for (size_t i = 0; i < PRICE_BATCH; i++)
			batch += prices[bytes[at + i]];
		book_costs_add(&sum, batch);
		priced += PRICE_BATCH;
	}
	for (batch = 0; at < count; at++, priced++)
		batch += prices[bytes[at]];
	book_costs_add(&sum, batch);
	*costs = sum;
	return priced;
}
