// SPDX-License-Identifier: GPL-2.0-only
/* These are the predictors for strings and byte streams, whose bytes go in address order. */
#include "codecs/arith_max/byte.h"
#include "codecs/arith_max/lexicon.h"

#define SHORTEST_MATCH	3
#define NAME_FACTOR	773
/* The top three bits of a byte tell capitals, small letters, digits and the rest apart. */
#define BYTE_TYPES	EACH_BYTE(0xe0)

/*
 * BY_ predictors remember the byte that came in a context, and the STEP_ one how
 * it differed from the match. LIKE_ predictors offer bytes from elsewhere.
 */
enum text_predictor {
	BY_ORDER_1,
	BY_ORDER_2,
	BY_ORDER_3,
	BY_NAME,
	BY_TYPES,
	BY_MATCH,
	BY_COLUMN,
	STEP_FROM_MATCH,
	LIKE_MATCH,
	LIKE_FORMER_MATCH,
	LIKE_COLUMN,
	LIKE_NEARBY,
	LIKE_PAIR,
	LIKE_STEM,
};

static_assert(LIKE_MATCH == BYTE_CONTEXTS && LIKE_STEM + 1 == PREDICTORS);

/**
 * struct cursor - the current byte
 * @at: its place in the data
 * @history: the eight bytes before it, the last one lowest
 * @matched: what the match predicts
 * @former: what the former match predicts
 * @above: the byte one period back
 */
struct cursor {
	unsigned int at;
	u64 history;
	u8 matched;
	u8 former;
	u8 above;
};

static __always_inline u8 byte_before(const struct model *m, unsigned int at, unsigned int back)
{
	return likely(back <= at) ? m->data[at - back] : 0;
}

static __always_inline u64 last_bytes(u64 history, unsigned int count)
{
	return history & (BIT_ULL(BYTE_BITS * count) - 1);
}

/* While the match is failing, tries the last place with the same three bytes. */
static __always_inline void find_match(struct model *m, const struct cursor *cursor)
{
	struct text_state *text = &m->text;
	u16 *place = &text->places[hash_word(last_bytes(cursor->history, 3), MATCH_BITS)];
	unsigned int distance = (u16)(cursor->at - *place), length;
	u64 difference;

	*place = cursor->at;
	if (text->run >= SHORTEST_MATCH || !distance || distance + WORD_SIZE > cursor->at)
		return;
	difference = get_unaligned_be64(m->data + cursor->at - distance - WORD_SIZE) ^
		     cursor->history;
	length = trailing_zeros(difference | BIT_ULL(63)) / BYTE_BITS;
	if (length < SHORTEST_MATCH)
		return;
	if (distance != text->match.distance)
		text->former_match = text->match;
	text->match = (struct match){ distance, BIT(length) - 1 };
	text->run = length;
}

/*
 * States 0 to 7 are the last three hits, which say more than a short run.
 * States 8 to 15 stand for longer runs.
 */
static __always_inline unsigned int match_state(const struct text_state *text)
{
	unsigned int run = text->run;
	unsigned int by_run = min_t(unsigned int, run, 8) + 5 + (run >= 16) + (run >= 32);

	return select_below(run, SHORTEST_MATCH, text->match.hits % 8, by_run);
}

static __always_inline void predict_text(struct model *m, unsigned int predictor, u64 context)
{
	predict_from_context(m, FIRST_TEXT_CONTEXT, predictor, context, 0);
}

static __always_inline void predict_text_by_contexts(struct model *m, const struct cursor *cursor)
{
	const struct match *match = &m->text.match;

	predict_text(m, BY_ORDER_1, last_bytes(cursor->history, 1));
	predict_text(m, BY_ORDER_2, last_bytes(cursor->history, 2));
	predict_text(m, BY_ORDER_3, last_bytes(cursor->history, 3));
	predict_text(m, BY_NAME, m->text.name);
	predict_text(m, BY_TYPES, last_bytes(cursor->history & BYTE_TYPES, 5));
	predict_text(m, BY_MATCH, 2 * cursor->matched + match->hits % 2);
	predict_text(m, BY_COLUMN, cursor->above * WORD_SIZE + cursor->at % WORD_SIZE);
	/* This one finds counters in records of any length. */
	predict_from_context(m, FIRST_TEXT_CONTEXT, STEP_FROM_MATCH,
			     4 * match->distance + match->hits % 4, cursor->matched);
}

static __always_inline void predict_from_lexicon(struct model *m, unsigned int predictor, u16 entry)
{
	set_prediction(m, predictor, lexicon_field(entry, 0), lexicon_field(entry, 1),
		       lexicon_field(entry, 2) + 4 * (m->text.lexicon_hits % 4));
}

static __always_inline void predict_text_by_references(struct model *m, const struct cursor *cursor)
{
	const struct text_state *text = &m->text;
	unsigned int column = cursor->at % WORD_SIZE;
	u64 history = cursor->history;
	u8 last = history;

	set_prediction(m, LIKE_MATCH, cursor->matched, cursor->above, match_state(text));
	set_prediction(m, LIKE_FORMER_MATCH, cursor->former,
		       2 * cursor->matched - byte_before(m, cursor->at, 2 * text->match.distance),
		       text->former_match.hits % 16);
	set_prediction(m, LIKE_COLUMN, cursor->above, byte_of(m->near.trend, column),
		       pack_bits(last == byte_before(m, cursor->at, m->word.period * WORD_SIZE + 1),
				 cursor->above == byte_of(m->near.twice_above, column),
				 cursor->above == cursor->matched, !cursor->above));
	set_prediction(m, LIKE_NEARBY, byte_of(history, 3), byte_of(history, 1),
		       pack_bits(last == byte_of(history, 4), last == byte_of(history, 2),
				 column & 1, column & 2));
	predict_from_lexicon(m, LIKE_PAIR, m->tables->pair_lexicon[pair_entry(history)]);
	predict_from_lexicon(m, LIKE_STEM,
			     m->tables->stem_lexicon[stem_entry(history, text->letters)]);
}

static __always_inline void set_text_literal(struct model *m, const struct cursor *cursor)
{
	u8 last = cursor->history;

	m->literal.trees[0] = m->cells.text_tree;
	m->literal.trees[1] = m->cells.class_tree[kcodec_byte_classes[last]];
	m->literal.trees[2] = hashed_row(m, HASHED_TEXT,
					 last_bytes(cursor->history & BYTE_TYPES, 3));
	m->literal.nibbles = m->cells.text_nibbles[cursor->above % 16];
	m->literal.gains = m->gains[WORD_SIZE + (m->text.run >= SHORTEST_MATCH)];
	set_anchor(m, 0, cursor->matched, m->text.match.hits % ANCHOR_STATES);
	set_anchor(m, 1, byte_of(cursor->history, 3), cursor->at % ANCHOR_STATES);
	set_anchor(m, 2, cursor->above, m->prediction.states[LIKE_COLUMN] % ANCHOR_STATES);
}

static __always_inline void advance_text(struct model *m, struct cursor *cursor, u8 byte)
{
	struct text_state *text = &m->text;
	const u8 *stem = &m->prediction.values[2 * LIKE_STEM];
	u32 longer_name = text->name * NAME_FACTOR + (byte | CASE_BIT);

	text->match.hits = 2 * text->match.hits + (byte == cursor->matched);
	text->former_match.hits = 2 * text->former_match.hits + (byte == cursor->former);
	text->lexicon_hits = 2 * text->lexicon_hits + ((byte == stem[0]) | (byte == stem[1]));
	text->run = select_equal(byte, cursor->matched, text->run + 1, 0);
	text->letters = count_letter(text->letters, byte);
	text->name = select_equal(text->letters, 0, 0, longer_name);
	if (m->out)
		m->out[cursor->at] = byte;
	cursor->history = cursor->history << BYTE_BITS | byte;
	cursor->at++;
}

void kcodec_arith_max_code_text(struct model *m, unsigned int count)
{
	struct cursor cursor = {
		.at = m->word.index * WORD_SIZE,
		.history = swab64(m->near.last),
	};

	m->prediction.path = 1;
	for (unsigned int column = 0; column < count; column++) {
		u8 byte = m->out ? 0 : m->data[cursor.at];

		find_match(m, &cursor);
		cursor.matched = byte_before(m, cursor.at, m->text.match.distance);
		cursor.former = byte_before(m, cursor.at, m->text.former_match.distance);
		cursor.above = byte_of(m->near.above, column);
		m->prediction.role = ROLE_TEXT + (m->text.letters > 0);
		/* It is inverted so that it differs from the contexts of numbers. */
		m->prediction.guess_context = ~last_bytes(cursor.history, 1);
		predict_text_by_contexts(m, &cursor);
		predict_text_by_references(m, &cursor);
		if (kcodec_arith_max_code_guess(m, byte)) {
			byte = m->prediction.guess;
		} else {
			set_text_literal(m, &cursor);
			byte = kcodec_arith_max_code_literal(m, byte);
		}
		learn_byte(m, byte);
		advance_text(m, &cursor, byte);
	}
}
