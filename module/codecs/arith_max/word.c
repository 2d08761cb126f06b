// SPDX-License-Identifier: GPL-2.0-only
/*
 * Most words are zero or follow from an earlier one, and most of the others
 * share their upper bytes with one. A few questions settle that, at a fraction
 * of the time that the bytes would take.
 */
#include "codecs/arith_max/decision.h"

/* The bytes that remain unknown in a small or near number. */
#define LOWER_BYTES	3
#define LOWER_BITS	(LOWER_BYTES * BYTE_BITS)
#define KIND_BITS	4

/**
 * struct inquiry - the questions about one word
 * @candidates: for each question, the word or the upper bytes that it offers
 * @slots: each remembers all the answers for an earlier word
 * @likeness: which of the candidates are zero or equal
 */
struct inquiry {
	u64 candidates[QUESTIONS];
	struct slot *slots[WORD_CONTEXTS];
	unsigned int likeness;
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

/* Of the word @back places before this one, up to eight. */
static __always_inline unsigned int earlier_kind(const struct word_state *state, unsigned int back)
{
	return (state->kinds >> KIND_BITS * (back - 1)) % BIT(KIND_BITS);
}

static __always_inline void open_inquiry(struct model *m, struct inquiry *inquiry)
{
	const struct word_state *state = &m->word;
	const struct neighbours *near = &m->near;
	u64 second_last = earlier_word(m, 2);
	const u64 contexts[WORD_CONTEXTS] = {
		state->shapes << KIND_BITS | earlier_kind(state, 1),
		state->field,
		near->followed,
		near->last,
		both(near->last, second_last),
		both(near->last >> REGION_SHIFT, second_last >> REGION_SHIFT),
	};

	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		inquiry->slots[i] = claim_slot(m->slots, FIRST_WORD_CONTEXT + i, contexts[i]);

	inquiry->candidates[KIND_FOLLOWED] = near->followed;
	inquiry->candidates[KIND_ABOVE] = near->above;
	inquiry->candidates[KIND_TREND] = near->trend;
	inquiry->candidates[KIND_NEAR_FOLLOWED] = near->followed >> LOWER_BITS;
	inquiry->candidates[KIND_NEAR_POINTER] = near->pointer >> LOWER_BITS;
	inquiry->likeness = facts(!near->followed, !near->above, near->followed == near->above,
				  near->above == near->trend) +
			    16 * (near->followed == near->trend);
}

/* A bit for each question, asked or not, that @word says yes to. */
static __always_inline unsigned int answers_of(const struct inquiry *inquiry, u64 word,
					       bool is_text)
{
	unsigned int answers = is_text << KIND_TEXT;

	unroll_by(8)
	for (unsigned int kind = 0; kind < QUESTIONS; kind++) {
		u64 part = kind < KIND_TEXT ? word : word >> LOWER_BITS;

		if (kind != KIND_TEXT)
			answers |= (part == inquiry->candidates[kind]) << kind;
	}
	return answers;
}

static __always_inline unsigned int earlier_answer(const struct model *m, unsigned int back,
						   unsigned int kind)
{
	return m->word.answers[recent(m, back)] >> kind & 1;
}

/* A bit for each of the neighbours that would say yes. */
static __always_inline unsigned int support(const struct neighbours *near, unsigned int kind,
					    u64 candidate)
{
	unsigned int shift = kind < KIND_TEXT ? 0 : LOWER_BITS;

	return facts(near->last >> shift == candidate, near->followed >> shift == candidate,
		     near->above >> shift == candidate, near->twice_above >> shift == candidate) +
	       16 * facts(near->parallel >> shift == candidate, near->pointer >> shift == candidate,
			  near->moved >> shift == candidate, false);
}

/* What the words that this one is modelled on did say. */
static __always_inline unsigned int model_answers(const struct model *m, unsigned int kind)
{
	return earlier_answer(m, m->word.period, kind) +
	       2 * earlier_answer(m, m->word.follow_distance, kind) +
	       4 * earlier_answer(m, 2 * m->word.period, kind);
}

/* The last five answers, and whether this is a byte stream or a long match. */
static __always_inline unsigned int streak(const struct model *m, unsigned int kind)
{
	return m->word.streaks[kind] % 32 + 32 * m->word.is_stream +
	       64 * (m->text.run >= 2 * WORD_SIZE);
}

/* The last kind but one, and whether a string is unfinished or a record repeats. */
static __always_inline unsigned int lead_in(const struct model *m, unsigned int kind)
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

static __always_inline const s8 *word_stance(const struct model *m, const struct inquiry *inquiry,
					     unsigned int kind, unsigned int context)
{
	const struct slot *slot = inquiry->slots[context];
	unsigned int stance = (slot->first >> kind & 1) + 2 * (slot->second >> kind & 1);

	return &m->tables->word_stances[kind][context][slot->state][stance];
}

static noinline bool ask(struct model *m, const struct inquiry *inquiry, unsigned int kind,
			 unsigned int answers)
{
	u64 candidate = inquiry->candidates[kind];
	u64 example = kind == KIND_FOLLOWED ? m->near.followed : m->near.above;
	struct cell *const cells[] = {
		&m->cells.word_support[kind][support(&m->near, kind, candidate)],
		&m->cells.word_models[kind][inquiry->likeness][model_answers(m, kind)],
		&m->cells.word_streak[kind][streak(m, kind)],
		&m->cells.word_kinds[kind][earlier_kind(&m->word, 1)][lead_in(m, kind)],
		&m->cells.word_shape[kind][nonzero_mask(example)],
		candidate_cell(m, kind, candidate),
	};
	struct outcome answer;
	int stances = 0;

	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		stances += *word_stance(m, inquiry, kind, i);
	answer = decide(m, answers >> kind & 1, logit_of_stances(stances), cells,
			ARRAY_SIZE(cells));
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		observe_stance(m, word_stance(m, inquiry, kind, i), answer.error);
	return answer.bit;
}

/* A bit for each question from @first to @last whose candidate an earlier one has offered. */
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

/* A bit for each question that is open and worth its time. */
static __always_inline unsigned int questions_to_ask(const struct model *m,
						     const struct inquiry *inquiry)
{
	const struct word_state *state = &m->word;
	unsigned int questions = BIT(QUESTIONS) - 1;
	bool trend_seen = state->streaks[KIND_TREND] |
			  earlier_answer(m, state->period, KIND_TREND) |
			  earlier_answer(m, state->follow_distance, KIND_TREND);

	questions &= ~repeats(inquiry->candidates, KIND_ZERO, KIND_TREND);
	questions &= ~repeats(inquiry->candidates, KIND_SMALL, KIND_NEAR_POINTER);
	if (state->is_stream)
		return questions & (BIT(KIND_ZERO) | BIT(KIND_FOLLOWED));
	return questions & ~(!trend_seen << KIND_TREND);
}

static __always_inline unsigned int code_kind(struct model *m, const struct inquiry *inquiry,
					      unsigned int answers)
{
	for (unsigned int left = questions_to_ask(m, inquiry); left; left &= left - 1) {
		unsigned int kind = trailing_zeros(left);

		if (ask(m, inquiry, kind, answers))
			return kind;
	}
	return m->word.is_stream ? KIND_TEXT : KIND_NUMBER;
}

/* The match in text lives on through the whole words that it would have predicted. */
static __always_inline void pass_text_by(struct model *m, unsigned int kind, u64 word)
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

static __always_inline void remember_answers(struct model *m, const struct inquiry *inquiry,
					     unsigned int answers)
{
	struct word_state *state = &m->word;
	/* A field that stays the same is no trend. */
	unsigned int news = answers & ~((answers >> KIND_ABOVE & 1) << KIND_TREND);

	state->answers[recent(m, 0)] = answers;
	unroll_by(8)
	for (unsigned int kind = 0; kind < QUESTIONS; kind++)
		state->streaks[kind] = 2 * state->streaks[kind] + (news >> kind & 1);
	unroll_by(8)
	for (unsigned int i = 0; i < WORD_CONTEXTS; i++)
		update_slot(inquiry->slots[i], answers);
}

static __always_inline void remember_word(struct model *m, unsigned int kind, u64 word)
{
	struct word_state *state = &m->word;
	s32 step = 0;

	if (word) {
		u64 relative = last_in_region(m, word >> REGION_SHIFT);

		step = select_equal(relative, 0, 0, word - relative);
		state->regions[hash_word(word >> REGION_SHIFT, REGION_BITS)] = state->index + 1;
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

/* Codes what @kind leaves open. */
static __always_inline u64 code_rest(struct model *m, const struct inquiry *inquiry,
				     unsigned int kind, u64 word)
{
	if (kind < KIND_TEXT)
		return inquiry->candidates[kind];
	if (kind == KIND_NUMBER)
		return kcodec_arith_max_code_number(m, word, 0, WORD_SIZE);
	if (kind != KIND_TEXT)
		return kcodec_arith_max_code_number(m, word, inquiry->candidates[kind],
						    LOWER_BYTES);
	kcodec_arith_max_code_text(m, WORD_SIZE);
	return earlier_word(m, 0);
}

void kcodec_arith_max_code_word(struct model *m)
{
	struct inquiry inquiry = { 0 };
	unsigned int answers = 0, kind;
	u64 word = 0;

	kcodec_arith_max_find_neighbours(m);
	open_inquiry(m, &inquiry);
	if (!m->out) {
		word = earlier_word(m, 0);
		answers = answers_of(&inquiry, word, looks_like_text(word, m->text.active));
	}

	kind = code_kind(m, &inquiry, answers);
	word = code_rest(m, &inquiry, kind, word);
	if (m->out)
		store_word(m->out + m->word.index * WORD_SIZE, word);

	if (kind == KIND_TEXT)
		m->text.active = true;
	else if (m->text.active)
		pass_text_by(m, kind, word);
	remember_answers(m, &inquiry, answers_of(&inquiry, word, kind == KIND_TEXT));
	remember_word(m, kind, word);
}
