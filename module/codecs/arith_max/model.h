/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The state of arith-max, and its layers from the top:
 *
 *	model.c			cuts the data into sections and words
 *	word.c			codes the kind of each word
 *	number.c, text.c	make predictions for each byte that is still unknown
 *	byte.c			codes the byte under those predictions
 *	decision.h		codes one binary decision, and learns from it
 *	choice.h		makes the encoder's guesses, which are no part of the format
 *
 * Each function serves both directions, so that they cannot drift apart. It
 * takes the value to code, which the decoder ignores, and returns that value.
 * There is no second copy for BMI2, which would gain only 1%.
 */
#ifndef KCODEC_ARITH_MAX_MODEL_H
#define KCODEC_ARITH_MAX_MODEL_H

#include "codecs/arith_max/period.h"
#include "codecs/arith_max/slot.h"
#include "codecs/codec.h"
#include "coding/history.h"
#include "coding/range_coder.h"

#define SECTION_WORDS		512
#define SECTION_SIZE		(SECTION_WORDS * WORD_SIZE)

/* &word_state.regions and the follower keep 1 + the index of a word in 16 bits. */
static_assert(KCODEC_MAX_SIZE / WORD_SIZE <= 0xffff);

/*
 * A literal, which is a byte that was guessed wrong, is by far the slowest
 * thing to code. A section gets the full model for this many. One with more
 * literals is close to noise, on which a plain model does about as well.
 */
#define LITERAL_BUDGET		2816

#define HASHED_CELL_BITS	13
#define MATCH_BITS		12
#define REGION_BITS		10
#define RECENT_WORDS		512
#define TREES			3
#define VALUE_WORDS		DIV_ROUND_UP(2 * PREDICTORS, WORD_SIZE)

/**
 * struct neighbours - earlier words that say something about the current one
 * @last: the word before it
 * @followed: see KIND_FOLLOWED
 * @above: one period back
 * @twice_above: two periods back
 * @trend: @above, plus what it gained over @twice_above
 * @parallel: @last, plus what @above gained over the word before it
 * @moved: @followed, as if it pointed into its own record and had been copied
 * @pointer: the last large number
 */
struct neighbours {
	u64 last;
	u64 followed;
	u64 above;
	u64 twice_above;
	u64 trend;
	u64 parallel;
	u64 moved;
	u64 pointer;
};

/**
 * struct word_state - where the model stands among the words
 * @index: of the current word
 * @stride: the section's record size, as the encoder saw it
 * @field: the place in such a record
 * @is_stream: the section is a byte stream, not aligned words
 * @period: the record size as estimated at this word
 * @follow_distance: how far back the followed word is
 * @shapes: see push_shape()
 * @kinds: of the last eight words, four bits each
 * @moved_hits: a bit for each recent number: was it &neighbours.moved?
 * @streaks: for each question, a bit for each recent word: was the answer yes?
 * @answers: for each recent word, a bit for each question
 * @steps: for each recent word, what it gained over the last one in its region
 * @regions: 1 + the index of the last word with this hash of its upper bytes
 */
struct word_state {
	unsigned int index;
	unsigned int stride;
	unsigned int field;
	bool is_stream;
	unsigned int period;
	unsigned int follow_distance;
	u32 shapes;
	u32 kinds;
	u8 moved_hits;
	u16 streaks[QUESTIONS];
	u8 answers[RECENT_WORDS];
	s32 steps[RECENT_WORDS];
	u16 regions[1 << REGION_BITS];
};

/* An earlier place that the text may be repeating. @hits has a bit for each recent byte. */
struct match {
	unsigned int distance;
	u8 hits;
};

/**
 * struct text_state - where the model stands in text
 * @active: the last word was text, or went on with the match
 * @match: the place that is being followed
 * @former_match: the one before, which often comes back
 * @run: the bytes that @match has predicted since its last miss
 * @name: a hash of the letters since the last other byte
 * @letters: how many those are, see count_letter()
 * @lexicon_hits: a bit for each recent byte: did the lexicon of stems offer it?
 * @places: the lower 16 bits of where three bytes with this hash last ended
 */
struct text_state {
	bool active;
	struct match match;
	struct match former_match;
	unsigned int run;
	u32 name;
	unsigned int letters;
	u8 lexicon_hits;
	u16 places[1 << MATCH_BITS];
};

/**
 * struct byte_prediction - all that is known about the current byte
 * @values: each predictor's first and second choice, and zeros to fill a word
 * @states: each predictor's state, which selects its confidence
 * @slots: the contexts' slots, which hold the byte less @bases
 * @bases: 0, or the byte of an earlier word
 * @role: selects the tables
 * @path: a 1, and then a bit for each byte of this word so far: was it guessed?
 * @guess_context: the context in which the success of each guess is learnt
 * @guess: the value with the most votes
 */
struct byte_prediction {
	u8 values[VALUE_WORDS * WORD_SIZE];
	u8 states[PREDICTORS];
	struct slot *slots[BYTE_CONTEXTS];
	u8 bases[BYTE_CONTEXTS];
	unsigned int role;
	unsigned int path;
	u64 guess_context;
	u8 guess;
};

/**
 * struct literal_contexts - what else is known, gathered only if the guess misses
 * @trees: TREE_NODES cells each
 * @nibbles: NIBBLE_NODES cells, of which the lower nibble's ignore the upper
 * @anchors: values that the byte may be close to
 * @near: for each of those, the cells that learn how close
 * @gains: one for each bit
 */
struct literal_contexts {
	struct cell *trees[TREES];
	struct cell *nibbles;
	u8 anchors[ANCHORS];
	struct cell (*near[ANCHORS])[OFFSET_BUCKETS];
	s32 *gains;
};

/**
 * struct model - the workspace
 * @coder: the stream
 * @tables: this build's, or the trainer's
 * @data: the input or the output; a prediction reads only what has been coded
 * @out: @data when decoding, and else NULL
 * @scratch: for the encoder's look at a section
 * @cells: start from the tables
 * @all_cells: the same, in the order of those tables
 * @hashed_cells: start at even odds. A row may begin at any hash, so the array
 *	is one row longer than the hashes reach.
 * @gains: turn the margin of the vote on a bit into a logit
 * @literals_left: the rest of the section's budget. This and all later members
 *	start as zeros.
 * @near: about the current word
 * @prediction: about the current byte
 * @literal: about the current literal
 * @votes: for each value of the current byte; zeros between bytes
 * @word: carried from word to word
 * @text: carried from byte to byte
 * @follower: finds the followed word
 * @period_finder: finds the word above
 * @slots: the hash table that all contexts share
 */
struct model {
	struct range_coder coder;
	const struct arith_max_tables *tables;
	const u8 *data;
	u8 *out;
	u8 scratch[2 * SECTION_WORDS];

	union {
		struct cells cells;
		struct cell all_cells[CELLS];
	};
	struct cell hashed_cells[(1 << HASHED_CELL_BITS) + TREE_NODES];
	s32 gains[GAIN_SETS][BYTE_BITS];

	unsigned int literals_left;
	struct neighbours near;
	struct byte_prediction prediction;
	struct literal_contexts literal;
	u16 votes[256];
	struct word_state word;
	struct text_state text;
	struct follower follower;
	struct period_finder period_finder;
	struct slot slots[1 << SLOT_BITS];
};

/* The last row begins at 2^HASHED_CELL_BITS - 1, and has TREE_NODES cells. */
static_assert(sizeof(((struct model *)0)->hashed_cells) / sizeof(struct cell) >=
	      BIT(HASHED_CELL_BITS) - 1 + TREE_NODES);

/* Packs four flags into one index. */
static __always_inline unsigned int pack_bits(bool a, bool b, bool c, bool d)
{
	return a + 2 * b + 4 * c + 8 * d;
}

static __always_inline u8 byte_of(u64 word, unsigned int place)
{
	return word >> BYTE_BITS * place;
}

/* The word @back places before the current one. */
static __always_inline u64 earlier_word(const struct model *m, unsigned int back)
{
	return word_before(m->data, m->word.index, back);
}

/*
 * Returns where word_state keeps the word @back places before the current one.
 * Further back than RECENT_WORDS, that place holds a later word.
 */
static __always_inline unsigned int recent(const struct model *m, unsigned int back)
{
	return (m->word.index - back) % RECENT_WORDS;
}

/* Returns the last nonzero word in @region, or 0 if that is no longer known. */
static __always_inline u64 last_in_region(const struct model *m, u64 region)
{
	u64 word = word_before(m->data, m->word.regions[hash_word(region, REGION_BITS)], 1);

	return select_equal(word >> NEAR_WORD_BITS, region, word, 0);
}

/* Both return what range_encoder_finish() and range_decoder_finish() do. */
int kcodec_arith_max_encode(const struct arith_max_tables *tables, const struct codec_job *job);
int kcodec_arith_max_decode(const struct arith_max_tables *tables, const struct codec_job *job);

/* Sets @m->near for word @m->word.index. */
void kcodec_arith_max_find_neighbours(struct model *m);

/* Codes word @m->word.index, and moves on to the next. */
void kcodec_arith_max_code_word(struct model *m);

/* Codes the lowest @unknown bytes of a number, of which @upper holds the others. */
u64 kcodec_arith_max_code_number(struct model *m, u64 number, u64 upper, unsigned int unknown);

/* Codes the first @count bytes of the current word. */
void kcodec_arith_max_code_text(struct model *m, unsigned int count);

#endif /* KCODEC_ARITH_MAX_MODEL_H */
