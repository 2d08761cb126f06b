/* SPDX-License-Identifier: GPL-2.0-only */
/* These are the trained tables of arith-max, and their dimensions. */
#ifndef KCODEC_ARITH_MAX_TABLES_H
#define KCODEC_ARITH_MAX_TABLES_H

#include "coding/byte_class.h"
#include "coding/word.h"

/*
 * A file of tables is never rewritten, whether it was released or trained by a
 * user. These are the names that such a file uses.
 */
#define arith_max_tables	kcodec_arith_max_tables
#define arith_max_tables_id	kcodec_arith_max_tables_id
#define word_stances		word_logits
#define byte_stances		guess_logits
#define trust			confidence

/* These questions are asked about a word, in order. The first yes names its kind. */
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

/* A byte's role selects the predictors' tables. Roles 0 to 2 are bytes 0 to 2 of a number. */
enum byte_role {
	ROLE_UPPER = 3,
	ROLE_TEXT,
	ROLE_AFTER_LETTER,
	BYTE_ROLES
};

#define WORD_CONTEXTS	6
#define BYTE_CONTEXTS	8
#define REFERENCES	6
/* Each byte has this many predictors: first the contexts, and then the references. */
#define PREDICTORS	(BYTE_CONTEXTS + REFERENCES)
#define PREDICTOR_STATES	16
/* An agreement is 1 if a predictor's first value says yes, plus 2 if its second does. */
#define AGREEMENTS		4

#define BYTE_BITS	8
/* A node of the tree of bytes is a 1 followed by the bits so far. */
#define TREE_NODES	256
#define NIBBLE_NODES	32
#define ANCHORS		3
#define ANCHOR_STATES	4
#define VOTE_LEVELS	64
#define OFFSET_BUCKETS	8
/* There is a set for each byte of a number, and for text without and with a match. */
#define GAIN_SETS	(WORD_SIZE + 2)

/* Eight weights must add up within a byte. */
#define MAX_WEIGHT	31

static_assert(WORD_SIZE * MAX_WEIGHT <= 0xff);

/* A logit is the logarithm of the odds of a 1, in units of 2^-LOGIT_BITS. */
#define LOGIT_BITS		10
/* The tables hold logits with fewer fraction bits. */
#define START_LOGIT_BITS	4
#define STATIC_LOGIT_BITS	5
#define SQUASH_LOGIT_BITS	6
#define MAX_ODDS_LOG		12
#define SQUASH_STEPS		(2 * MAX_ODDS_LOG << SQUASH_LOGIT_BITS)
#define PROBABILITY_BITS	16

/* A cell is a logit that learns. Its learning rate is in units of 2^-16. */
struct cell {
	s16 logit;
	u16 rate;
};

/* These cells have trained starting values. The code that picks one explains its indexes. */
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
	struct cell near_guess[BYTE_ROLES][BYTE_BITS][OFFSET_BUCKETS];
	struct cell near_anchor[BYTE_ROLES][ANCHORS][ANCHOR_STATES][BYTE_BITS][OFFSET_BUCKETS];
	struct cell plain_tree[TREE_NODES];
};

#define CELLS		(sizeof(struct cells) / sizeof(struct cell))
#define CELLS_PER_RATE	32

static_assert(CELLS % CELLS_PER_RATE == 0);

/* The lexicons hold ASCII characters. lexicon.h packs their entries. */
#define LEXICON_CHAR_BITS	7
#define PAIR_LEXICON_BITS	12
#define STEM_LEXICON_BITS	14

/**
 * struct arith_max_tables - the trained part of the model
 * @squash: the probability for each logit
 * @logits: the starting logit of each cell in struct cells
 * @rates: the upper byte of those cells' starting rates
 * @word_logits: what a word context adds to the logit of a question
 * @guess_logits: what a predictor adds to the logit of the guess being right
 * @confidence: a predictor's votes for its first value
 * @weights: the votes of its two values on each bit of a literal
 * @gains: the starting factors from the margin of such a vote to a logit
 * @pair_lexicon: what comes after two characters
 * @stem_lexicon: what comes after the last few letters of a name
 */
struct arith_max_tables {
	u16 squash[SQUASH_STEPS];
	s8 logits[CELLS];
	u8 rates[CELLS / CELLS_PER_RATE];
	s8 word_logits[QUESTIONS][WORD_CONTEXTS][PREDICTOR_STATES][AGREEMENTS];
	s8 guess_logits[BYTE_ROLES][PREDICTORS][PREDICTOR_STATES][AGREEMENTS];
	u8 confidence[BYTE_ROLES][PREDICTORS][PREDICTOR_STATES];
	u8 weights[BYTE_ROLES][PREDICTORS][PREDICTOR_STATES][AGREEMENTS][2];
	u8 gains[GAIN_SETS][BYTE_BITS];
	u16 pair_lexicon[1 << PAIR_LEXICON_BITS];
	u16 stem_lexicon[1 << STEM_LEXICON_BITS];
};

extern const struct arith_max_tables arith_max_tables;
extern const u32 arith_max_tables_id;

#endif /* KCODEC_ARITH_MAX_TABLES_H */
