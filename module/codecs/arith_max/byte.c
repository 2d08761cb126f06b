// SPDX-License-Identifier: GPL-2.0-only
/*
 * The predictors vote on a guess. Most bytes equal it, and cost one binary
 * decision. The others are literals, and cost eight more decisions.
 */
#include "codecs/arith_max/byte.h"

#define PAIRS_PER_WORD	(WORD_SIZE / 2)
#define VOTE_STEP_BITS	5
#define GAIN_RATE_BITS	9
/* A vote's margin times a gain must fit an int. */
#define MAX_GAIN	(256 << GAIN_BITS)

static_assert(2ULL * PREDICTORS * MAX_WEIGHT * MAX_GAIN < BIT_ULL(31));

/* Sets the guess and returns its votes. In a tie, the largest value wins. */
static __always_inline unsigned int vote_on_guess(struct model *m)
{
	struct byte_prediction *prediction = &m->prediction;
	const u8 (*confidence)[PREDICTOR_STATES] = m->tables->confidence[prediction->role];
	unsigned int best = 0;

	unroll_by(16)
	for (unsigned int i = 0; i < PREDICTORS; i++) {
		unsigned int value = prediction->values[2 * i];
		unsigned int votes = m->votes[value] + confidence[i][prediction->states[i]];

		m->votes[value] = votes;
		best = max_t(unsigned int, best, votes << BYTE_BITS | value);
	}
	unroll_by(16)
	for (unsigned int i = 0; i < PREDICTORS; i++)
		m->votes[prediction->values[2 * i]] = 0;
	prediction->guess = best;
	return best >> BYTE_BITS;
}

static __always_inline const s8 *guess_logit(const struct model *m, unsigned int predictor)
{
	const struct byte_prediction *prediction = &m->prediction;

	return &m->tables->guess_logits[prediction->role][predictor][prediction->states[predictor]]
				       [agreement_with_guess(prediction, predictor)];
}

bool kcodec_arith_max_code_guess(struct model *m, u8 byte)
{
	struct byte_prediction *prediction = &m->prediction;
	unsigned int votes = min_t(unsigned int, vote_on_guess(m) >> VOTE_STEP_BITS,
				   VOTE_LEVELS - 1);
	bool is_text = prediction->role >= ROLE_TEXT;
	struct cell *const cells[] = {
		&m->cells.guess_path[is_text][prediction->path],
		&m->cells.guess_value[is_text][prediction->guess],
		&m->cells.guess_votes[prediction->role][votes],
		hashed_row(m, HASHED_PATH, 2 * m->word.shapes + is_text) + prediction->path,
		hashed_row(m, HASHED_GUESS, prediction->guess_context) + prediction->guess,
	};
	struct outcome hit;
	int logits = 0;

	unroll_by(16)
	for (unsigned int i = 0; i < PREDICTORS; i++)
		logits += *guess_logit(m, i);
	hit = code_decision(m, byte == prediction->guess, scale_static_logits(logits), cells,
			    ARRAY_SIZE(cells));
	for (unsigned int i = 0; i < PREDICTORS; i++)
		observe_static_logit(m, guess_logit(m, i), hit.error);
	prediction->path = 2 * prediction->path + hit.bit;
	return hit.bit;
}

/*
 * Each predicted value votes on the next bit of a literal, until one of its
 * bits has been wrong. Each weight takes a byte, so a few operations count the
 * votes of eight values.
 */
struct bit_vote {
	u64 weights[VALUE_WORDS];
	u64 for_one[VALUE_WORDS];
	unsigned int total;
	unsigned int total_for_one;
};

static __always_inline const u8 *weights_of(const struct model *m, unsigned int predictor)
{
	const struct byte_prediction *prediction = &m->prediction;

	return m->tables->weights[prediction->role][predictor][prediction->states[predictor]]
				 [agreement_with_guess(prediction, predictor)];
}

static __always_inline void start_bit_vote(const struct model *m, struct bit_vote *vote)
{
	unroll_by(16)
	for (unsigned int i = 0; i < PREDICTORS; i++) {
		u64 pair = get_unaligned_le16(weights_of(m, i));

		vote->weights[i / PAIRS_PER_WORD] |= pair << 2 * BYTE_BITS * (i % PAIRS_PER_WORD);
	}
	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++)
		vote->total += sum_of_bytes(vote->weights[i]);
}

/* Returns the weight of the votes for a 1 in bit @place, less that of those for a 0. */
static __always_inline int vote_margin(const struct model *m, struct bit_vote *vote,
				       unsigned int place)
{
	vote->total_for_one = 0;
	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++) {
		u64 ones = load_word(m->prediction.values + i * WORD_SIZE) >> place & EACH_BYTE(1);

		vote->for_one[i] = vote->weights[i] & ones * 0xff;
		vote->total_for_one += sum_of_bytes(vote->for_one[i]);
	}
	return (int)(2 * vote->total_for_one) - (int)vote->total;
}

static __always_inline void drop_wrong_values(struct bit_vote *vote, unsigned int bit)
{
	u64 if_zero = (u64)bit - 1;

	unroll_by(4)
	for (unsigned int i = 0; i < VALUE_WORDS; i++)
		vote->weights[i] = vote->for_one[i] ^ (vote->weights[i] & if_zero);
	vote->total = select_equal(bit, 0, vote->total - vote->total_for_one, vote->total_for_one);
}

/* Tells where @anchor lies from @node: 3 and 4 are its children, 0 and 7 are far off. */
static __always_inline unsigned int offset_bucket(u8 anchor, unsigned int node, unsigned int place)
{
	int offset = ((TREE_NODES + anchor) >> place) - 2 * (int)node;

	return clamp_t(int, offset + 3, 0, OFFSET_BUCKETS - 1);
}

/* The upper nibble has nodes 1 to 15, and the lower one 17 to 31. */
static __always_inline unsigned int nibble_node(unsigned int node, unsigned int place)
{
	return place >= 4 ? node : 16 + (8 >> place) + (node & 7 >> place);
}

static __always_inline unsigned int code_bit(struct model *m, unsigned int bit, unsigned int node,
					     unsigned int place, int margin)
{
	const struct literal_contexts *literal = &m->literal;
	const struct byte_prediction *prediction = &m->prediction;
	struct cell *const cells[] = {
		&literal->trees[0][node],
		&literal->trees[1][node],
		&literal->trees[2][node],
		&literal->nibbles[nibble_node(node, place)],
		&m->cells.near_guess[prediction->role][place]
				    [offset_bucket(prediction->guess, node, place)],
		&literal->near[0][place][offset_bucket(literal->anchors[0], node, place)],
		&literal->near[1][place][offset_bucket(literal->anchors[1], node, place)],
		&literal->near[2][place][offset_bucket(literal->anchors[2], node, place)],
	};
	s32 *gain = &literal->gains[place];
	struct outcome outcome;

	outcome = code_decision(m, bit, *gain * margin >> GAIN_BITS, cells, ARRAY_SIZE(cells));
	observe_margin(m, node, place, margin, outcome.error);
	*gain = clamp_t(int, *gain + (margin * outcome.error >> GAIN_RATE_BITS), 0, MAX_GAIN);
	return outcome.bit;
}

/* When the budget of literals is spent, each bit gets one cell and no predictors. */
static noinline u8 code_plain_literal(struct model *m, u8 byte)
{
	unsigned int node = 1;

	for (int place = BYTE_BITS - 1; place >= 0; place--) {
		struct cell *cell = &m->cells.plain_tree[node];

		node = 2 * node + code_decision(m, byte >> place & 1, 0, &cell, 1).bit;
	}
	return node;
}

u8 kcodec_arith_max_code_literal(struct model *m, u8 byte)
{
	struct bit_vote vote = { 0 };
	unsigned int node = 1;

	if (!m->literals_left)
		return code_plain_literal(m, byte);
	m->literals_left--;

	start_bit_vote(m, &vote);
	for (int place = BYTE_BITS - 1; place >= 0; place--) {
		int margin = vote_margin(m, &vote, place);
		unsigned int bit = code_bit(m, byte >> place & 1, node, place, margin);

		drop_wrong_values(&vote, bit);
		node = 2 * node + bit;
	}
	return node;
}
