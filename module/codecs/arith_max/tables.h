/* SPDX-License-Identifier: GPL-2.0-only */
/* What arith-max knows before it has seen its input. */
#ifndef KCODEC_ARITH_MAX_TABLES_H
#define KCODEC_ARITH_MAX_TABLES_H

#include "coding/byte_class.h"
#include "coding/word.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define arith_max_tables	kcodec_arith_max_tables
#define arith_max_tables_id	kcodec_arith_max_tables_id

/* What is asked about a word, in this order. The first yes names its kind. */
enum word_kind {
	KIND_ZERO,
	KIND_FOLLOWED,		/* the word that followed the same context last time */
	KIND_ABOVE,		/* the same field of the last record */
	KIND_TREND,		/* that field, changed as much as last time */
	KIND_TEXT,
	KIND_SMALL,		/* a number whose upper five bytes are zero, */
	KIND_NEAR_FOLLOWED,	/* or those of the followed word, */
	KIND_NEAR_POINTER,	/* or those of the last large number */
	QUESTIONS,
	KIND_NUMBER = QUESTIONS,
	WORD_KINDS
};

/* Each role has its own trust in the opinions. Roles 0 to 2 are those bytes of a number. */
enum byte_role {
	ROLE_UPPER = 3,
	ROLE_TEXT,
	ROLE_AFTER_LETTER,
	BYTE_ROLES
};

#define WORD_CONTEXTS	6
#define BYTE_CONTEXTS	8
#define REFERENCES	6
/* About each byte: first those of the contexts, then those of the references. */
#define OPINIONS	(BYTE_CONTEXTS + REFERENCES)
#define OPINION_STATES	16
/* Whether an opinion's first value says yes, plus 2 if its second does. */
#define STANCES		4

#define BYTE_BITS	8
/* A node of the tree of bytes is a 1 followed by the bits so far. */
#define TREE_NODES	256
#define NIBBLE_NODES	32
#define ANCHORS		3
#define ANCHOR_STATES	4
#define VOTE_LEVELS	64
#define NEARNESSES	8
/* One for each byte of a number, and for text without and with a match. */
#define GAIN_SETS	(WORD_SIZE + 2)

/* Eight weights must add up within a byte. */
#define MAX_WEIGHT	31

/* A logit is the logarithm of the odds of a 1, in units of 2^-LOGIT_BITS. */
#define LOGIT_BITS		10
/* The tables hold coarser ones. */
#define START_LOGIT_BITS	4
#define STANCE_LOGIT_BITS	5
#define SQUASH_LOGIT_BITS	6
#define MAX_ODDS_LOG		12
#define SQUASH_STEPS		(2 * MAX_ODDS_LOG << SQUASH_LOGIT_BITS)
#define PROBABILITY_BITS	16

/* A logit that learns, and how fast, in units of 2^-16. */
struct cell {
	s16 logit;
	u16 rate;
};

/* The cells that have a trained start. Whoever picks a cell explains its indexes. */
struct cells {
	struct cell word_support[QUESTIONS][128];
	struct cell word_models[QUESTIONS][32][8];
	struct cell word_streak[QUESTIONS][128];
	struct cell word_kinds[QUESTIONS][WORD_KINDS][32];
	struct cell word_shape[QUESTIONS][256];
	struct cell guess_path[2][256];
	struct cell guess_value[2][256];
	struct cell guess_votes[BYTE_ROLES][VOTE_LEVELS];
	struct cell number_tree[WORD_SIZE][TREE_NODES];
	struct cell number_nibbles[48][NIBBLE_NODES];
	struct cell text_tree[TREE_NODES];
	struct cell class_tree[BYTE_CLASSES][TREE_NODES];
	struct cell text_nibbles[16][NIBBLE_NODES];
	struct cell near_guess[BYTE_ROLES][BYTE_BITS][NEARNESSES];
	struct cell near_anchor[BYTE_ROLES][ANCHORS][ANCHOR_STATES][BYTE_BITS][NEARNESSES];
	struct cell plain_tree[TREE_NODES];
};

#define CELLS		(sizeof(struct cells) / sizeof(struct cell))
#define CELLS_PER_RATE	32

static_assert(CELLS % CELLS_PER_RATE == 0);

/* A lexicon entry holds two ASCII characters and how often the first is right. */
#define LEXICON_CHAR_BITS	7
#define PAIR_LEXICON_BITS	12
#define STEM_LEXICON_BITS	14

/**
 * struct arith_max_tables - the trained part of the model
 * @squash: the probability for each logit
 * @logits: the start of each of struct cells
 * @rates: the upper byte of their first rates
 * @word_stances: what a word context's stance on a question adds to the logit
 * @byte_stances: the same, for an opinion's stance on the guess
 * @trust: an opinion's votes for its first value
 * @weights: how hard its two values pull on the bits, once the guess has missed
 * @gains: what that pull is worth at first
 * @pair_lexicon: what comes after two characters
 * @stem_lexicon: what comes after the last few letters of a name
 */
struct arith_max_tables {
	u16 squash[SQUASH_STEPS];
	s8 logits[CELLS];
	u8 rates[CELLS / CELLS_PER_RATE];
	s8 word_stances[QUESTIONS][WORD_CONTEXTS][OPINION_STATES][STANCES];
	s8 byte_stances[BYTE_ROLES][OPINIONS][OPINION_STATES][STANCES];
	u8 trust[BYTE_ROLES][OPINIONS][OPINION_STATES];
	u8 weights[BYTE_ROLES][OPINIONS][OPINION_STATES][STANCES][2];
	u8 gains[GAIN_SETS][BYTE_BITS];
	u16 pair_lexicon[1 << PAIR_LEXICON_BITS];
	u16 stem_lexicon[1 << STEM_LEXICON_BITS];
};

extern const struct arith_max_tables arith_max_tables;
extern const u32 arith_max_tables_id;

#endif /* KCODEC_ARITH_MAX_TABLES_H */
