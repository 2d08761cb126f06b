// SPDX-License-Identifier: GPL-2.0-only
/*
 * The symbols are the leaves of a binary tree. A leaf may own a power of two of the slots.
 * An inner node may own one slot, and is then a group, which serves all leaves below it
 * that own none and have no nearer group.
 *
 * If each slot has a rent, the cheapest choice follows from the leaves up by dynamic
 * programming. Bisection finds the lowest rent at which the slots suffice.
 */
#include "prefix_code.h"

/* The root is node 1, the children of node n are 2n and 2n + 1, and the leaves come last. */
#define LEAVES		ROW_SYMBOLS
#define DEPTH		8
#define NODES		(2 * LEAVES)

/* The weights are scaled to about this sum, and no symbol gets less than 1. */
#define TOTAL_WEIGHT	BIT_ULL(20)
#define IMPOSSIBLE	BIT_ULL(50)

static_assert(BIT(DEPTH) == LEAVES);

/* A node's cover is how many levels above it the nearest group is, or 0 if there is none. */
struct plan {
	size_t symbols;
	u64 weights[LEAVES], rent;
	u8 extra_bits[NODES];
	u64 costs[NODES][DEPTH + 1];
	u16 slots_if_taken[NODES];
	bool takes_slots[NODES][DEPTH + 1];
	u16 slots[NODES], groups[LEAVES];
};

static size_t leaves_below(size_t node)
{
	return LEAVES >> floor_log2(node);
}

static size_t first_leaf(size_t node)
{
	return node * leaves_below(node) - LEAVES;
}

static u64 cost_with_slots(struct plan *plan, size_t node)
{
	u64 best = IMPOSSIBLE;

	if (node < LEAVES) {
		plan->slots_if_taken[node] = 1;
		if (plan->extra_bits[node] == NO_GROUP)
			return IMPOSSIBLE;
		return plan->rent + plan->costs[2 * node][1] + plan->costs[2 * node + 1][1];
	}
	for (size_t length = SLOT_BITS; length; length--) {
		u64 cost = plan->weights[node - LEAVES] * (length + plan->extra_bits[node]) +
			   plan->rent * (SLOTS >> length);

		if (cost < best) {
			best = cost;
			plan->slots_if_taken[node] = SLOTS >> length;
		}
	}
	return best;
}

static u64 cost_without_slots(const struct plan *plan, size_t node, size_t cover)
{
	if (node < LEAVES)
		return plan->costs[2 * node][cover + !!cover] +
		       plan->costs[2 * node + 1][cover + !!cover];
	if (node - LEAVES >= plan->symbols)
		return 0;
	if (!cover)
		return IMPOSSIBLE;
	return plan->weights[node - LEAVES] * (SLOT_BITS + plan->extra_bits[node >> cover]);
}

/* Follows the choices down from @node. @group is the nearest one above it. Returns the slots. */
static size_t apply_choices(struct plan *plan, size_t node, size_t group)
{
	size_t cover = group ? floor_log2(node) - floor_log2(group) : 0;

	plan->slots[node] = plan->takes_slots[node][cover] ? plan->slots_if_taken[node] : 0;
	if (plan->slots[node])
		group = node;
	if (node >= LEAVES) {
		plan->groups[node - LEAVES] = group;
		return plan->slots[node];
	}
	return plan->slots[node] + apply_choices(plan, 2 * node, group) +
	       apply_choices(plan, 2 * node + 1, group);
}

/* Returns how many slots are taken at this @rent. */
static size_t plan_at(struct plan *plan, u64 rent)
{
	plan->rent = rent;
	for (size_t node = NODES - 1; node; node--) {
		u64 with = cost_with_slots(plan, node);

		for (size_t cover = 0; cover <= floor_log2(node); cover++) {
			u64 without = cost_without_slots(plan, node, cover);

			plan->takes_slots[node][cover] = with < without;
			plan->costs[node][cover] = min_t(u64, with, without);
		}
	}
	return apply_choices(plan, 1, 0);
}

/* Gives @spare slots, step by step, to the leaf that saves the most with each. */
static void spend_spare_slots(struct plan *plan, size_t spare)
{
	while (spare) {
		size_t best = 0, step = 0;
		u64 most = 0;

		for (size_t node = LEAVES; node < LEAVES + plan->symbols; node++) {
			size_t slots = plan->slots[node], group = plan->groups[node - LEAVES];
			size_t bits = slots ? 1 : plan->extra_bits[group] - plan->extra_bits[node];
			u64 saving = 1 + plan->weights[node - LEAVES] * bits * SLOTS / (slots ?: 1);

			if (slots <= spare && slots < SLOTS / 2 && saving > most) {
				most = saving;
				best = node;
				step = slots ?: 1;
			}
		}
		plan->slots[best] += step;
		plan->groups[best - LEAVES] = best;
		spare -= step;
	}
}

static u8 reverse_bits(u8 bits)
{
	u8 reversed = 0;

	for (size_t i = 0; i < SLOT_BITS; i++, bits >>= 1)
		reversed = reversed << 1 | (bits & 1);
	return reversed;
}

/* The codewords are canonical: the shorter come first. */
static void assign_codewords(const struct plan *plan, struct codeword *codewords)
{
	struct codeword of_node[NODES];
	size_t used = 0;

	for (size_t length = 1; length <= SLOT_BITS; length++) {
		for (size_t node = 1; node < NODES; node++) {
			if (plan->slots[node] != SLOTS >> length)
				continue;
			of_node[node] = (struct codeword){
				reverse_bits(used), length, first_leaf(node), leaves_below(node)
			};
			used += plan->slots[node];
		}
	}
	for (size_t s = 0; s < plan->symbols; s++)
		codewords[s] = of_node[plan->groups[s]];
}

/* A group whose leaves have all got slots of their own gives its slot back. */
static size_t drop_idle_groups(struct plan *plan)
{
	bool serves[NODES] = { false };
	size_t freed = 0;

	for (size_t s = 0; s < plan->symbols; s++)
		serves[plan->groups[s]] = true;
	for (size_t node = 1; node < LEAVES; node++) {
		if (!serves[node]) {
			freed += plan->slots[node];
			plan->slots[node] = 0;
		}
	}
	return freed;
}

void make_prefix_code(const u64 *counts, size_t symbols, extra_bits_fn *extra_bits,
		      struct codeword *codewords)
{
	static struct plan plan;
	u64 total = 1, too_low = 0, enough = TOTAL_WEIGHT;

	plan = (struct plan){ .symbols = symbols };
	for (size_t s = 0; s < symbols; s++)
		total += counts[s];
	for (size_t s = 0; s < symbols; s++)
		plan.weights[s] = 1 + counts[s] * TOTAL_WEIGHT / total;
	for (size_t node = 1; node < NODES; node++)
		if (first_leaf(node) < symbols)
			plan.extra_bits[node] = extra_bits(first_leaf(node), leaves_below(node));

	while (enough - too_low > 1) {
		u64 rent = (too_low + enough) / 2;

		if (plan_at(&plan, rent) > SLOTS)
			too_low = rent;
		else
			enough = rent;
	}
	for (size_t spare = SLOTS - plan_at(&plan, enough); spare; spare = drop_idle_groups(&plan))
		spend_spare_slots(&plan, spare);
	assign_codewords(&plan, codewords);
}
