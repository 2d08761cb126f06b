// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most words are zero or follow from an earlier one, and most of the others
 * share their upper bytes with one. A few questions settle that, at a fraction
 * of the time that the bytes would take.
 */
#include "codecs/arith_max/choice.h"
#include "codecs/arith_max/decision.h"

/* The bytes that remain unknown in a small or near number. */
#define LOWER_BYTES	3
#define LOWER_BITS	(LOWER_BYTES * BYTE_BITS)
#define KIND_BITS	4

/**
 * struct word_query - the questions about one word
 * @candidates: for each question, the word or the upper bytes that it offers
 * @slots: each remembers all the answers for an earlier word
 * @equalities: which of the candidates are zero or equal
 */
struct word_query {
	u64 candidates[QUESTIONS];
	struct slot *slots[WORD_CONTEXTS];
	unsigned int equalities;
};

void kcodec_arith_max_find_neighbours(struct model *m)
{
	struct word_state *state = &m->word;
	struct neighbours *near = &m->near;
	unsigned int at = state->index * WORD_SIZE, distance = m->text.match.distance;

	state->follow_distance = follow(&m->follower, m->data, state->index,
					state->follow_distance, state->shapes);
	near->last = earlier_word(m, 1);
	near->above = earlier_word(m, state->period);
	near->twice_above = earlier_word(m, 2 * state->period);
	near->trend = 2 * near->above - near->twice_above;
	near->parallel = near->last + near->above - earlier_word(m, state->period + 1);
	near->followed = earlier_word(m, state->follow_distance);
	/* A long match in text is a better guide, and need not be aligned. */
	if (m->text.run >= WORD_SIZE && distance >= WORD_SIZE && distance <= at)
		near->followed = load_word(m->data + at - distance);
	near->moved = near->followed + state->follow_distance * WORD_SIZE;
}

/* Returns the kind of the word @back places before this one, for @back up to eight. */
static __always_inline unsigned int earlier_kind(const struct word_state *state, unsigned int back)
{
	return (state->kinds >> KIND_BITS * (back - 1)) % BIT(KIND_BITS);
}

static __always_inline void prepare_query(struct model *m, struct word_query *query)
{
	const struct word_state *state = &m->word;
	const struct neighbours *near = &m->near;
	u64 second_last = earlier_word(m, 2);
	const u64 contexts[WORD_CONTEXTS] = {
		state->shapes << KIND_BITS | earlier_kind(state, 1),
		state->field,
		near->followed,
		near->last,
		hash_combine(near->last, second_last),
		hash_combine(near->last >> NEAR_WORD_BITS, second_last >> NEAR_WORD_BITS),
	};

	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		query->slots[i] = claim_slot(m->slots, FIRST_WORD_CONTEXT + i, contexts[i]);

	query->candidates[KIND_FOLLOWED] = near->followed;
	query->candidates[KIND_ABOVE] = near->above;
	query->candidates[KIND_TREND] = near->trend;
	query->candidates[KIND_NEAR_FOLLOWED] = near->followed >> LOWER_BITS;
	query->candidates[KIND_NEAR_POINTER] = near->pointer >> LOWER_BITS;
	query->equalities = pack_bits(!near->followed, !near->above, near->followed == near->above,
				      near->above == near->trend) +
			    16 * (near->followed == near->trend);
}

/* Returns a bit for each question, asked or not, to which the answer for @word is yes. */
static __always_inline unsigned int answers_of(const struct word_query *query, u64 word,
					       bool is_text)
{
	unsigned int answers = is_text << KIND_TEXT;

	unroll_by(8)
	for (unsigned int kind = 0; kind < QUESTIONS; kind++) {
		u64 part = kind < KIND_TEXT ? word : word >> LOWER_BITS;

		if (kind != KIND_TEXT)
			answers |= (part == query->candidates[kind]) << kind;
	}
	return answers;
}

static __always_inline unsigned int earlier_answer(const struct model *m, unsigned int back,
						   unsigned int kind)
{
	return m->word.answers[recent(m, back)] >> kind & 1;
}

/* Returns a bit for each neighbour that equals @candidate. */
static __always_inline unsigned int support(const struct neighbours *near, unsigned int kind,
					    u64 candidate)
{
	unsigned int shift = kind < KIND_TEXT ? 0 : LOWER_BITS;

	return pack_bits(near->last >> shift == candidate, near->followed >> shift == candidate,
			 near->above >> shift == candidate,
			 near->twice_above >> shift == candidate) +
	       16 * pack_bits(near->parallel >> shift == candidate,
			      near->pointer >> shift == candidate,
			      near->moved >> shift == candidate, false);
}

/* Returns the answers to this question for the three words that this one may resemble. */
static __always_inline unsigned int model_answers(const struct model *m, unsigned int kind)
{
	return earlier_answer(m, m->word.period, kind) +
	       2 * earlier_answer(m, m->word.follow_distance, kind) +
	       4 * earlier_answer(m, 2 * m->word.period, kind);
}

/* Returns the last five answers, and whether this is a byte stream or a long match. */
static __always_inline unsigned int streak(const struct model *m, unsigned int kind)
{
	return m->word.streaks[kind] % 32 + 32 * m->word.is_stream +
	       64 * (m->text.run >= 2 * WORD_SIZE);
}

/* Returns the last kind but one, and whether a string is unfinished or a record repeats. */
static __always_inline unsigned int kind_context(const struct model *m, unsigned int kind)
{
	bool goes_on = kind == KIND_TEXT ? byte_of(m->near.last, WORD_SIZE - 1) :
					   m->near.parallel == m->near.above;

	return earlier_kind(&m->word, 2) + (goes_on << KIND_BITS);
}

/* The questions about whole words share a cell for each value, and so do those about parts. */
static __always_inline struct cell *candidate_cell(struct model *m, unsigned int kind,
						   u64 candidate)
{
	return hashed_row(m, HASHED_CANDIDATE, candidate) + (kind >= KIND_TEXT) +
	       (kind > KIND_TEXT);
}

static __always_inline const s8 *word_logit(const struct model *m, const struct word_query *query,
					    unsigned int kind, unsigned int context)
{
	const struct slot *slot = query->slots[context];
	unsigned int agreement = (slot->first >> kind & 1) + 2 * (slot->second >> kind & 1);

	return &m->tables->word_logits[kind][context][slot->state][agreement];
}

static noinline bool code_answer(struct model *m, const struct word_query *query, unsigned int kind,
				 unsigned int answers)
{
	u64 candidate = query->candidates[kind];
	u64 example = kind == KIND_FOLLOWED ? m->near.followed : m->near.above;
	struct cell *const cells[] = {
		&m->cells.word_support[kind][support(&m->near, kind, candidate)],
		&m->cells.word_models[kind][query->equalities][model_answers(m, kind)],
		&m->cells.word_streak[kind][streak(m, kind)],
		&m->cells.word_kinds[kind][earlier_kind(&m->word, 1)][kind_context(m, kind)],
		&m->cells.word_shape[kind][nonzero_mask(example)],
		candidate_cell(m, kind, candidate),
	};
	struct outcome answer;
	int logits = 0;

	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		logits += *word_logit(m, query, kind, i);
	answer = code_decision(m, answers >> kind & 1, scale_static_logits(logits), cells,
			       ARRAY_SIZE(cells));
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		observe_static_logit(m, word_logit(m, query, kind, i), answer.error);
	return answer.bit;
}

/* Returns a bit for each question from @first to @last that repeats an earlier candidate. */
static __always_inline unsigned int repeats(const u64 *candidates, unsigned int first,
					    unsigned int last)
{
	unsigned int repeated = 0;

	unroll_by(4)
	for (unsigned int kind = first + 1; kind <= last; kind++) {
		unroll_by(4)
		for (unsigned int earlier = first; earlier < kind; earlier++)
			repeated |= (candidates[earlier] == candidates[kind]) << kind;
	}
	return repeated;
}

/* Returns a bit for each question whose answer is unknown and worth coding. */
static __always_inline unsigned int questions_to_ask(const struct model *m,
						     const struct word_query *query)
{
	const struct word_state *state = &m->word;
	unsigned int questions = BIT(QUESTIONS) - 1;
	bool trend_seen = state->streaks[KIND_TREND] |
			  earlier_answer(m, state->period, KIND_TREND) |
			  earlier_answer(m, state->follow_distance, KIND_TREND);

	questions &= ~repeats(query->candidates, KIND_ZERO, KIND_TREND);
	questions &= ~repeats(query->candidates, KIND_SMALL, KIND_NEAR_POINTER);
	if (state->is_stream)
		return questions & (BIT(KIND_ZERO) | BIT(KIND_FOLLOWED));
	return questions & ~(!trend_seen << KIND_TREND);
}

static __always_inline unsigned int code_kind(struct model *m, const struct word_query *query,
					      unsigned int answers)
{
	for (unsigned int left = questions_to_ask(m, query); left; left &= left - 1) {
		unsigned int kind = trailing_zeros(left);

		if (code_answer(m, query, kind, answers))
			return kind;
	}
	return m->word.is_stream ? KIND_TEXT : KIND_NUMBER;
}

/* A match in text continues through the whole words that it would have predicted. */
static __always_inline void extend_text_match(struct model *m, unsigned int kind, u64 word)
{
	struct text_state *text = &m->text;
	unsigned int at = m->word.index * WORD_SIZE;
	bool matches = kind < KIND_TEXT && text->match.distance <= at &&
		       word == load_word(m->data + at - text->match.distance);

	text->active = matches || m->word.is_stream;
	text->run = matches ? text->run + WORD_SIZE : 0;
	text->match.hits = matches ? 0xff : 0;
	text->name = 0;
	text->letters = 0;
}

static __always_inline void remember_answers(struct model *m, const struct word_query *query,
					     unsigned int answers)
{
	struct word_state *state = &m->word;
	/* A field that stays the same is no trend. */
	unsigned int hits = answers & ~((answers >> KIND_ABOVE & 1) << KIND_TREND);

	state->answers[recent(m, 0)] = answers;
	unroll_by(8)
	for (unsigned int kind = 0; kind < QUESTIONS; kind++)
		state->streaks[kind] = 2 * state->streaks[kind] + (hits >> kind & 1);
	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		update_slot(query->slots[i], answers);
}

static __always_inline void remember_word(struct model *m, unsigned int kind, u64 word)
{
	struct word_state *state = &m->word;
	s32 step = 0;

	if (word) {
		u64 relative = last_in_region(m, word >> NEAR_WORD_BITS);

		step = select_equal(relative, 0, 0, word - relative);
		state->regions[hash_word(word >> NEAR_WORD_BITS, REGION_BITS)] = state->index + 1;
	}
	state->steps[recent(m, 0)] = step;
	if (kind > KIND_TEXT)
		state->moved_hits = 2 * state->moved_hits + (word == m->near.moved);
	if (kind != KIND_TEXT)
		m->near.pointer = select_below(word, BIT(LOWER_BITS), m->near.pointer, word);
	state->shapes = push_shape(state->shapes, word);
	state->kinds = state->kinds << KIND_BITS | kind;
	state->period = kcodec_arith_max_next_period(&m->period_finder, state->index, word,
						     state->period);
	state->field = select_equal(state->field + 1, state->stride, 0, state->field + 1);
	state->index++;
}

/* Codes the part of the word that @kind does not determine. */
static __always_inline u64 code_rest(struct model *m, const struct word_query *query,
				     unsigned int kind, u64 word)
{
	if (kind < KIND_TEXT)
		return query->candidates[kind];
	if (kind == KIND_NUMBER)
		return kcodec_arith_max_code_number(m, word, 0, WORD_SIZE);
	if (kind != KIND_TEXT)
		return kcodec_arith_max_code_number(m, word, query->candidates[kind],
						    LOWER_BYTES);
	kcodec_arith_max_code_text(m, WORD_SIZE);
	return earlier_word(m, 0);
}

void kcodec_arith_max_code_word(struct model *m)
{
	struct word_query query = { 0 };
	unsigned int answers = 0, kind;
	u64 word = 0;

	kcodec_arith_max_find_neighbours(m);
	prepare_query(m, &query);
	if (!m->out) {
		word = earlier_word(m, 0);
		answers = answers_of(&query, word, choose_text(m, word));
	}

	kind = code_kind(m, &query, answers);
	word = code_rest(m, &query, kind, word);
	if (m->out)
		store_word(m->out + m->word.index * WORD_SIZE, word);

	if (kind == KIND_TEXT)
		m->text.active = true;
	else if (m->text.active)
		extend_text_match(m, kind, word);
	remember_answers(m, &query, answers_of(&query, word, kind == KIND_TEXT));
	remember_word(m, kind, word);
}
