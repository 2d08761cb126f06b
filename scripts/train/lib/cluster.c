// SPDX-License-Identifier: GPL-2.0-only
/* All of the arithmetic is in integers, so every machine makes the same tables. */
#include <stdlib.h>

#include "cluster.h"
#include "corpus.h"
#include "search/entropy.h"

#define BIT_COST	LOG2_UNIT

/* A table of one row's own would fit its counts by chance, by about this much a symbol. */
#define CHANCE_COST	(3 * BIT_COST * COUNT_UNIT)

/* A row's counts without the zeros, and its cost in the best table so far. */
struct member {
	struct row *row;
	unsigned int used;
	u8 symbols[ROW_SYMBOLS];
	u64 counts[ROW_SYMBOLS];
	u64 total;
	s64 cost, own_cost;
};

struct clusters {
	struct member *members;
	size_t member_count;
	fit_fn *fit;
	void *tables;
	u16 (*costs)[ROW_SYMBOLS];
};

static u32 log2_of_count(u64 count)
{
	unsigned int shift = count >> 32 ? 32 - leading_zeros(count) : 0;

	return BIT_COST * shift + fine_log2(count >> shift);
}

static void add_member(struct clusters *clusters, struct row *row)
{
	struct member *member = &clusters->members[clusters->member_count];

	for (size_t s = 0; s < ROW_SYMBOLS; s++) {
		if (!row->counts[s])
			continue;
		member->symbols[member->used] = s;
		member->counts[member->used++] = row->counts[s];
		member->total += row->counts[s];
	}
	row->table = 0;
	if (!member->used)
		return;
	for (size_t k = 0; k < member->used; k++)
		member->own_cost += CHANCE_COST + member->counts[k] *
			(log2_of_count(member->total) - log2_of_count(member->counts[k]));
	member->row = row;
	member->cost = INT64_MAX;
	clusters->member_count++;
}

static void make_table(struct clusters *clusters, size_t index, const u64 *counts)
{
	clusters->fit(clusters->tables, index, counts, clusters->costs[index]);
}

static void offer_table(struct clusters *clusters, struct member *member, size_t index)
{
	s64 cost = 0;

	for (size_t k = 0; k < member->used; k++)
		cost += member->counts[k] * clusters->costs[index][member->symbols[k]];
	if (cost < member->cost) {
		member->cost = cost;
		member->row->table = index;
	}
}

/* Makes table @index for the row that has most to gain from a table of its own. */
static void seed_table(struct clusters *clusters, size_t index)
{
	struct member *members = clusters->members, *neediest = members;

	for (struct member *m = members; m < members + clusters->member_count; m++)
		if (m->cost - m->own_cost > neediest->cost - neediest->own_cost)
			neediest = m;
	make_table(clusters, index, neediest->row->counts);
	neediest->own_cost = INT64_MAX;
	for (size_t i = 0; i < clusters->member_count; i++)
		offer_table(clusters, &members[i], index);
}

static void refit_tables(struct clusters *clusters, size_t table_count)
{
	u64 (*sums)[ROW_SYMBOLS] = allocate(table_count, sizeof(*sums));

	for (size_t i = 0; i < clusters->member_count; i++) {
		const struct member *member = &clusters->members[i];

		for (size_t k = 0; k < member->used; k++)
			sums[member->row->table][member->symbols[k]] += member->counts[k];
	}
	for (size_t t = 0; t < table_count; t++)
		make_table(clusters, t, sums[t]);
	free(sums);
}

void cluster_rows(struct row *rows, size_t row_count, size_t table_count, unsigned int iterations,
		  fit_fn *fit, void *tables)
{
	struct clusters clusters = {
		.members = allocate(row_count, sizeof(*clusters.members)),
		.fit = fit,
		.tables = tables,
		.costs = allocate(table_count, sizeof(*clusters.costs)),
	};

	for (size_t i = 0; i < row_count; i++)
		add_member(&clusters, &rows[i]);
	for (size_t t = 0; t < table_count; t++)
		seed_table(&clusters, t);

	while (iterations--) {
		refit_tables(&clusters, table_count);
		for (size_t i = 0; i < clusters.member_count; i++) {
			clusters.members[i].cost = INT64_MAX;
			for (size_t t = 0; t < table_count; t++)
				offer_table(&clusters, &clusters.members[i], t);
		}
	}
	refit_tables(&clusters, table_count);
	free(clusters.costs);
	free(clusters.members);
}
