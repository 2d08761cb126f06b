// SPDX-License-Identifier: GPL-2.0-only
#include "rows.h"
#include "square_root.h"

/* A context gets this many symbols more, spread like those of all contexts of its kind. */
#define SMOOTHING_SYMBOLS	16
/* A symbol with less than this share of its kind gets none of them. */
#define SMOOTHING_SHARE_DIVISOR	400
/* A context that has no kind gets this count more of every symbol. */
#define EVEN_SMOOTHING		(COUNT_UNIT / 32)

/*
 * The tables are for other programs than these. So a program has a say in a
 * context by the square root of how much it uses it, which keeps one program's
 * habit from filling a table. That makes other programs' pages 0.6% smaller.
 */
void add_program(struct row *row, u32 *counts)
{
	u64 total = 0, weight;

	for (size_t s = 0; s < ROW_SYMBOLS; s++)
		total += counts[s];
	if (!total)
		return;
	weight = square_root(total << 16) << 8;
	for (size_t s = 0; s < ROW_SYMBOLS; s++)
		row->counts[s] += weight * counts[s] / total;
	row->uses += total;
	memset(counts, 0, ROW_SYMBOLS * sizeof(*counts));
}

/* Between contexts, the true number of uses decides. */
void scale_to_uses(struct row *row)
{
	u64 sum = 0;

	for (size_t s = 0; s < ROW_SYMBOLS; s++)
		sum += row->counts[s];
	for (size_t s = 0; sum && s < ROW_SYMBOLS; s++)
		row->counts[s] = row->counts[s] * row->uses / (sum / COUNT_UNIT);
}

void smooth_kind(struct row *first, struct row *end)
{
	u64 shares[ROW_SYMBOLS] = { 0 }, total = 0;

	for (const struct row *row = first; row < end; row++)
		for (size_t s = 0; s < ROW_SYMBOLS; s++)
			shares[s] += square_root(row->counts[s]);
	for (size_t s = 0; s < ROW_SYMBOLS; s++)
		total += shares[s];
	for (size_t s = 0; s < ROW_SYMBOLS; s++) {
		if (shares[s] <= total / SMOOTHING_SHARE_DIVISOR)
			continue;
		for (struct row *row = first; row < end; row++)
			row->counts[s] += SMOOTHING_SYMBOLS * COUNT_UNIT * shares[s] / total;
	}
}

void smooth_evenly(struct row *row)
{
	for (size_t s = 0; s < ROW_SYMBOLS; s++)
		row->counts[s] += EVEN_SMOOTHING;
}
