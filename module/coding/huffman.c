// SPDX-License-Identifier: GPL-2.0-only
/*
 * A code may be built for every page. One mispredicted branch for each symbol
 * would then cost more than all the rest, so the steps avoid branches that
 * depend on the data.
 */
#include "arch/cpu.h"
#include "coding/huffman.h"

#define HEAVIEST	0xffffffu	/* marks the end of the queue of leaves */

/* The largest weight has the class 8 * (17 - 4) + 15, and is lighter than the end marker. */
static_assert(HUFFMAN_MAX_WEIGHT < BIT(17) && 8 * (17 - 4) + 15 < HUFFMAN_WEIGHT_CLASSES);
static_assert(HUFFMAN_MAX_WEIGHT < HEAVIEST);

/* A leaf is weight << 8 | symbol, so equal weights sort by symbol. */
static u32 make_leaf(u32 weight, unsigned int symbol)
{
	return weight << 8 | symbol;
}

static u32 leaf_weight(u32 leaf)
{
	return leaf >> 8;
}

static size_t collect_leaves(const u32 *weights, size_t symbols, u32 *used)
{
	size_t count = 0;

	unroll_by(4)
	for (size_t symbol = 0; symbol < symbols; symbol++) {
		used[count] = make_leaf(weights[symbol], symbol);
		count += weights[symbol] != 0;
	}
	if (count == 1)
		used[count++] = make_leaf(0, !(u8)used[0]);
	return count;
}

/* Returns the weight as a tiny float, exact below 16 and then with 8 steps a doubling. */
static unsigned int weight_class(u32 weight)
{
	unsigned int shift = 60 - leading_zeros(weight | 8);

	return 8 * shift + (weight >> shift);
}

/* A counting sort by class leaves little for the insertion sort that follows. */
static void sort_leaves(struct huffman_scratch *s, size_t count)
{
	size_t inexact;

	memset(s->class_start, 0, sizeof(s->class_start));
	for (size_t i = 0; i < count; i++) {
		unsigned int class = weight_class(leaf_weight(s->used[i]));

		s->class_of[i] = class;
		s->class_start[class]++;
	}
	for (size_t class = 0, start = 0; start < count; class++) {
		size_t members = s->class_start[class];

		s->class_start[class] = start;
		start += members;
	}
	for (size_t i = 0; i < count; i++)
		s->leaves[s->class_start[s->class_of[i]]++] = s->used[i];

	/*
	 * Each class's start has moved to its end. Classes up to 15 hold one
	 * weight each, so only the leaves after them may be out of order.
	 */
	inexact = s->class_start[15] ? : 1;
	for (size_t i = inexact; i < count; i++) {
		u32 leaf = s->leaves[i];
		size_t at = i;

		for (; at && s->leaves[at - 1] > leaf; at--)
			s->leaves[at] = s->leaves[at - 1];
		s->leaves[at] = leaf;
	}
}

/*
 * This is Huffman's algorithm with two queues, which works because nodes are
 * made in order of weight. Comparing the first two leaves crosswise with the
 * first two nodes finds the lightest two of all. A leaf wins a tie, because it
 * is older. The only record of the tree is how many nodes had been merged when
 * each node was made.
 */
static void merge_leaves(struct huffman_scratch *s, size_t count)
{
	size_t leaf = 0, node = 0;

	s->leaves[count] = make_leaf(HEAVIEST, 0);
	s->leaves[count + 1] = make_leaf(HEAVIEST, 0);
	s->nodes[0] = ~0u;
	for (size_t made = 0; made < count - 1; made++) {
		u32 leaf0, leaf1, node0, node1;
		size_t nodes_taken;

		s->nodes[made + 1] = ~0u;
		leaf0 = leaf_weight(s->leaves[leaf]);
		leaf1 = leaf_weight(s->leaves[leaf + 1]);
		node0 = s->nodes[node];
		node1 = s->nodes[node + 1];
		nodes_taken = (node1 < leaf0) + (node0 < leaf1);

		s->nodes_merged[made] = node;
		s->nodes[made] = min_t(u32, leaf0, node1) + min_t(u32, leaf1, node0);
		node += nodes_taken;
		leaf += 2 - nodes_taken;
	}
}

/*
 * Walks down from the root. The nodes of one depth are neighbours, and so are
 * their children. Subtrees are cut off at @limit. For each leaf that is lost
 * that way, the longest codeword below the limit is split in two.
 */
static void count_lengths(const struct huffman_scratch *s, size_t count, unsigned int limit,
			  huffman_by_length counts)
{
	size_t first = count - 2, nodes = 1, lost = count;

	memset(counts, 0, sizeof(huffman_by_length));
	for (unsigned int depth = 1; nodes; depth++) {
		size_t below = depth < limit ? first - s->nodes_merged[first] : 0;

		counts[depth] = 2 * nodes - below;
		lost -= counts[depth];
		first -= below;
		nodes = below;
	}
	for (; lost; lost--) {
		unsigned int length = limit - 1;

		while (!counts[length])
			length--;
		counts[length]--;
		counts[length + 1] += 2;
	}
}

void kcodec_huffman_build(const u32 *weights, unsigned int symbols, unsigned int limit, u8 *lengths,
			  huffman_by_length counts, struct huffman_scratch *scratch)
{
	size_t count = collect_leaves(weights, symbols, scratch->used);
	const u32 *leaf = scratch->leaves;

	sort_leaves(scratch, count);
	merge_leaves(scratch, count);
	count_lengths(scratch, count, limit, counts);

	memset(lengths, 0, symbols);
	for (unsigned int length = limit; length; length--)
		for (unsigned int left = counts[length]; left; left--)
			lengths[(u8)*leaf++] = length;
}

bool kcodec_huffman_first_codewords(const huffman_by_length counts, huffman_by_length first)
{
	unsigned int nodes = 0, unpaired = 0;

	for (unsigned int length = HUFFMAN_MAX_LENGTH; length; length--) {
		first[length] = nodes;
		nodes += counts[length];
		unpaired |= nodes % 2;
		nodes /= 2;
	}
	first[0] = 0;
	return nodes == 1 && !unpaired;
}

void kcodec_huffman_assign(const u8 *lengths, unsigned int symbols, const huffman_by_length counts,
			   u16 *codewords)
{
	huffman_by_length next;

	kcodec_huffman_first_codewords(counts, next);
	unroll_by(4)
	for (size_t symbol = 0; symbol < symbols; symbol++) {
		size_t length = lengths[symbol];

		codewords[symbol] = CODEWORD(next[length]++, length);
	}
}
