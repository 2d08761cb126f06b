// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most bytes are the one that most opinions expect, and cost one decision. The
 * others are literals, and cost eight more.
 */
#include "codecs/arith_max/byte.h"

#define PAIRS_PER_WORD	(WORD_SIZE / 2)
#define VOTE_STEP_BITS	5
#define GAIN_RATE_BITS	9
/* The pull is at most 2 * OPINIONS * MAX_WEIGHT, below 2^10, so times a gain it fits an int. */
#define MAX_GAIN	(256 << GAIN_BITS)

/* Sets the guess and returns its votes. Among equals, the largest value wins. */
static __always_inline unsigned int vote(struct model *m)
{
	struct forecast *forecast = &m->forecast;
	const u8 (*trust)[OPINION_STATES] = m->tables->trust[forecast->role];
	unsigned int best = 0;

	unroll_by(16)
	for (unsigned int i = 0; i < OPINIONS; i++) {
		unsigned int value = forecast->values[2 * i];
		unsigned int votes = m->votes[value] + trust[i][forecast->states[i]];

		m->votes[value] = votes;
		best = max_t(unsigned int, best, votes << BYTE_BITS | value);
	}
	unroll_by(16)
	for (unsigned int i = 0; i < OPINIONS; i++)
		m->votes[forecast->values[2 * i]] = 0;
	forecast->guess = best;
	return best >> BYTE_BITS;
}

static __always_inline const s8 *byte_stance(const struct model *m, unsigned int opinion)
{
	const struct forecast *forecast = &m->forecast;

	return &m->tables->byte_stances[forecast->role][opinion][forecast->states[opinion]]
				       [stance_on_guess(forecast, opinion)];
}

bool kcodec_arith_max_code_guess(struct model *m, u8 byte)
{
	struct forecast *forecast = &m->forecast;
	unsigned int votes = min_t(unsigned int, vote(m) >> VOTE_STEP_BITS, VOTE_LEVELS - 1);
	bool is_text = forecast->role >= ROLE_TEXT;
	struct cell *const cells[] = {
		&m->cells.guess_path[is_text][forecast->path],
		&m->cells.guess_value[is_text][forecast->guess],
		&m->cells.guess_votes[forecast->role][votes],
		hashed_row(m, HASHED_PATH, 2 * m->word.shapes + is_text) + forecast->path,
		hashed_row(m, HASHED_GUESS, forecast->guess_context) + forecast->guess,
	};
	struct outcome hit;
	int stances = 0;

	unroll_by(16)
	for (unsigned int i = 0; i < OPINIONS; i++)
		stances += *byte_stance(m, i);
	hit = decide(m, byte == forecast->guess, logit_of_stances(stances), cells,
		     ARRAY_SIZE(cells));
	for (unsigned int i = 0; i < OPINIONS; i++)
		observe_stance(m, byte_stance(m, i), hit.error);
	forecast->path = 2 * forecast->path + hit.bit;
	return hit.bit;
}

/*
 * Each value of the forecast pulls the next bit towards its own, until a bit
 * has gone against it. With a byte for each value's weight, that takes a few
 * operations for eight values at a time.
 */
struct tug {
	u64 weights[VALUE_WORDS];
	u64 for_one[VALUE_WORDS];
	unsigned int total;
	unsigned int total_for_one;
};

static __always_inline const u8 *weights_of(const struct model *m, unsigned int opinion)
{
	const struct forecast *forecast = &m->forecast;

	return m->tables->weights[forecast->role][opinion][forecast->states[opinion]]
				 [stance_on_guess(forecast, opinion)];
}

static __always_inline void start_tug(const struct model *m, struct tug *tug)
{
	unroll_by(16)
	for (unsigned int i = 0; i < OPINIONS; i++) {
		u64 pair = get_unaligned_le16(weights_of(m, i));

		tug->weights[i / PAIRS_PER_WORD] |= pair << 2 * BYTE_BITS * (i % PAIRS_PER_WORD);
	}
	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++)
		tug->total += sum_of_bytes(tug->weights[i]);
}

/* The weight for a 1 in bit @place, less that for a 0. */
static __always_inline int pull_on_bit(const struct model *m, struct tug *tug, unsigned int place)
{
	tug->total_for_one = 0;
	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++) {
		u64 ones = load_word(m->forecast.values + i * WORD_SIZE) >> place & EACH_BYTE(1);

		tug->for_one[i] = tug->weights[i] & ones * 0xff;
		tug->total_for_one += sum_of_bytes(tug->for_one[i]);
	}
	return (int)(2 * tug->total_for_one) - (int)tug->total;
}

static __always_inline void drop_losers(struct tug *tug, unsigned int bit)
{
	u64 if_zero = (u64)bit - 1;

	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++)
		tug->weights[i] = tug->for_one[i] ^ (tug->weights[i] & if_zero);
	tug->total = select_equal(bit, 0, tug->total - tug->total_for_one, tug->total_for_one);
}

/* Where @anchor lies from @node: 3 and 4 are its two children, 0 and 7 are far off. */
static __always_inline unsigned int nearness(u8 anchor, unsigned int node, unsigned int place)
{
	int offset = ((TREE_NODES + anchor) >> place) - 2 * (int)node;

	return clamp_t(int, offset + 3, 0, NEARNESSES - 1);
}

/* The upper nibble has nodes 1 to 15, and the lower one 17 to 31. */
static __always_inline unsigned int nibble_node(unsigned int node, unsigned int place)
{
	return place >= 4 ? node : 16 + (8 >> place) + (node & 7 >> place);
}

static __always_inline unsigned int code_bit(struct model *m, unsigned int bit, unsigned int node,
					     unsigned int place, int pull)
{
	const struct literal_view *view = &m->view;
	const struct forecast *forecast = &m->forecast;
	struct cell *const cells[] = {
		&view->trees[0][node],
		&view->trees[1][node],
		&view->trees[2][node],
		&view->nibbles[nibble_node(node, place)],
		&m->cells.near_guess[forecast->role][place][nearness(forecast->guess, node, place)],
		&view->near[0][place][nearness(view->anchors[0], node, place)],
		&view->near[1][place][nearness(view->anchors[1], node, place)],
		&view->near[2][place][nearness(view->anchors[2], node, place)],
	};
	s32 *gain = &view->gains[place];
	struct outcome outcome;

	outcome = decide(m, bit, *gain * pull >> GAIN_BITS, cells, ARRAY_SIZE(cells));
	observe_pull(m, node, place, pull, outcome.error);
	*gain = clamp_t(int, *gain + (pull * outcome.error >> GAIN_RATE_BITS), 0, MAX_GAIN);
	return outcome.bit;
}

/* Once the budget is spent: one cell for each bit, and no opinions. */
static noinline u8 code_plain_literal(struct model *m, u8 byte)
{
	unsigned int node = 1;

	for (int place = BYTE_BITS - 1; place >= 0; place--) {
		struct cell *cell = &m->cells.plain_tree[node];

		node = 2 * node + decide(m, byte >> place & 1, 0, &cell, 1).bit;
	}
	return node;
}

u8 kcodec_arith_max_code_literal(struct model *m, u8 byte)
{
	struct tug tug = { 0 };
	unsigned int node = 1;

	if (!m->literals_left)
		return code_plain_literal(m, byte);
	m->literals_left--;

	start_tug(m, &tug);
	for (int place = BYTE_BITS - 1; place >= 0; place--) {
		int pull = pull_on_bit(m, &tug, place);
		unsigned int bit = code_bit(m, byte >> place & 1, node, place, pull);

		drop_losers(&tug, bit);
		node = 2 * node + bit;
	}
	return node;
}
