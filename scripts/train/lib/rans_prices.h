/* SPDX-License-Identifier: GPL-2.0-only */
/* Tells what each symbol costs in a rANS table, for an encoder that weighs alternatives. */
#ifndef TRAIN_RANS_PRICES_H
#define TRAIN_RANS_PRICES_H

#include "coding/rans.h"
#include "search/entropy.h"

static inline u32 price_of_slots(u32 slots)
{
	return ((fine_log2(RANS_SLOTS) - fine_log2(slots)) * RANS_BIT_PRICE + LOG2_UNIT / 2) /
	       LOG2_UNIT;
}

static inline void rans_get_prices(const struct rans_table *table, u8 *prices)
{
	u32 escape_slots = max_t(u32, RANS_SLOTS - table->starts[RANS_SYMBOLS], 1);
	u32 escape_price = price_of_slots(escape_slots) + 8 * RANS_BIT_PRICE;

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		u32 slots = table->starts[s + 1] - table->starts[s];

		prices[s] = slots ? price_of_slots(slots) : escape_price;
	}
}

#endif /* TRAIN_RANS_PRICES_H */
