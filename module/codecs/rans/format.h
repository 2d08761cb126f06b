/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The symbols of a rans stream, and the context in which each is coded. All of
 * this is format: Documentation/formats/rans.rst specifies it.
 */
#ifndef KCODEC_RANS_FORMAT_H
#define KCODEC_RANS_FORMAT_H

#include "coding/dictionary.h"
#include "coding/forms.h"
#include "coding/job.h"
#include "coding/rans.h"

#define BLOCK_BYTES		4096
#define BLOCK_WORDS		(BLOCK_BYTES / WORD_SIZE)
#define MAX_WORDS		(KCODEC_MAX_SIZE / WORD_SIZE)

/* A stored block starts with this many zeros, as the states of a coded one never do. */
#define STORED_MARK_SIZE	RANS_UNIT_SIZE

/* Zeros that stand before the data. Words and matches may refer to them. */
#define PREFIX_WORDS		64
#define PREFIX_BYTES		(PREFIX_WORDS * WORD_SIZE)

/*
 * A word is a base plus signed digits, each of which counts in one of its
 * bytes. A token names the base, and the form that tells which bytes those are.
 */
enum base {
	BASE_ZERO,
	BASE_COPY,	/* the word one distance back */
	BASE_TREND,	/* that word, plus what it added to the word two distances back */
	BASE_SHIFT,	/* that word, plus what the last word added to the one before that word */
	BASE_SECOND,	/* a copy, after the second last distance has become the current one */
	BASE_THIRD,	/* the same with the third last distance */
	BASE_NEW,	/* a copy, at a distance that follows and becomes the current one */
	BASE_ONCE,	/* a copy, at a distance that follows and serves this word alone */
	BASES
};

/* The commonest tokens get the lowest numbers, so that they share cache lines. */
#define TOKEN(base, form)	((base) / 4 * 128 + (form) * 4 + (base) % 4)
#define TOKEN_BASE(token)	((token) / 128 * 4 + (token) % 4)
#define TOKEN_FORM(token)	((token) / 4 % 32)

/* These tokens stand for several words, whose number follows. */
enum {
	TOKEN_ZEROS = TOKEN(BASE_ZERO, FORMS),
	TOKEN_COPIES,
	TOKEN_TEXT,
};

#define RUN_TO_END		0	/* as that number: up to the end of the block */

/* The tokens below this one keep the distance and stand for one word. */
#define PLAIN_TOKENS		TOKEN_ZEROS

/* The last three distances, in words, with the current one first. */
struct distances {
	u32 first, second, third;
};

/* The distances after @token, which is not plain and has copied from @distance. */
static __always_inline struct distances move_distances(struct distances old, size_t token,
						       size_t distance)
{
	/* BASE_THIRD and BASE_NEW are neighbours, and both push the second to the back. */
	return (struct distances){
		select_equal(token % 4, BASE_ONCE % 4, old.first, distance),
		select_equal(token % 4, BASE_ONCE % 4, old.second, old.first),
		select_below((token - BASE_THIRD) % 4, 2, old.second, old.third),
	};
}

#define FIRST_DISTANCES		((struct distances){ 1, 2, 4 })

/*
 * A distance that a stream sends is at most the index of its word, so only the
 * first ones reach before the data. Arrays with an entry for each word start
 * with this many zeros for them.
 */
#define PREFIX_NOTES		4

/*
 * Beyond this distance, BASE_TREND is a copy. As index >= distance - PREFIX_NOTES,
 * index - 2 * distance >= -distance - PREFIX_NOTES >= -PREFIX_WORDS.
 */
#define MAX_TREND_DISTANCE	(PREFIX_WORDS - PREFIX_NOTES)

/* What later tokens know of a word: its token, and whether that repeated its context's. */
#define NOTE(token, repeated)	(2 * (token) + (repeated))
#define NOTE_TOKEN(note)	((note) / 2)
#define NOTES			(2 * RANS_SYMBOLS)
#define NOTE_IN_TEXT		NOTE(TOKEN_TEXT, 0)

/* The words of a run count as text, or as repeats of a plain token without digits. */
static __always_inline size_t note_in_run(size_t token)
{
	return token == TOKEN_TEXT ? NOTE_IN_TEXT : NOTE(token - TOKEN_ZEROS, 1);
}

/*
 * A token that equals the one in its context's note is sent as this symbol, so
 * that one table can serve many notes. Any other is sent as its number plus 1.
 */
#define SAME_TOKEN		0

static __always_inline size_t token_symbol(size_t token, size_t note)
{
	return select_equal(token, NOTE_TOKEN(note), SAME_TOKEN, token + 1);
}

/* What a token knows of the token just before it. */
enum last_token {
	LAST_CHANGED,	/* plain, and unlike the token one distance back */
	LAST_REPEATED,	/* plain, and equal to it */
	LAST_MOVED,	/* a copy at another distance */
	LAST_RUN,	/* several words, or the start of the block */
	LAST_TOKENS
};

/*
 * In text, this byte is not a literal but announces a control symbol. It never
 * occurs in UTF-8.
 */
#define CONTROL_BYTE		0xf7

enum source {
	SOURCE_LAST,	/* the last offset */
	SOURCE_SECOND,	/* the second last offset */
	SOURCE_NEW,	/* an offset that follows */
	SOURCE_DICTIONARY,
};

#define LENGTH_CODES		64
#define CONTROL(source, code)	((source) * LENGTH_CODES + (code))
#define LENGTH_TO_END		0			/* the match ends the text */
#define LENGTH_FOLLOWS		(LENGTH_CODES - 1)	/* a number tells how much more it is */
#define CONTROL_LITERAL		CONTROL(SOURCE_DICTIONARY, LENGTH_FOLLOWS)

/* The last two offsets, in bytes, with the latest first. */
struct offsets {
	u32 first, second;
};

#define FIRST_OFFSETS		((struct offsets){ 8, 16 })

/*
 * A match from the dictionary is the start of one entry. A block lists its entries
 * before its tokens, so that the decoder can fetch them all while it does other work.
 */
#define MAX_ENTRIES		(RANS_SYMBOLS - 1)

static_assert(ENTRY_BITS <= RANS_MAX_RAW_BITS);

/*
 * A number below SMALL_NUMBERS is its own symbol. The symbol of a larger one
 * holds its power of two and the four bits after the highest; the rest are raw.
 */
#define SMALL_NUMBERS		128
#define NUMBER_SYMBOL_BITS	4
#define NUMBER_RAW_BITS(symbol)	((symbol) / 16 - 5)

/*
 * An offset below SMALL_OFFSETS is its own symbol. The symbol of a larger one
 * holds its power of two, whether it is a multiple of a word, and the three bits
 * after the highest. The rest are raw, but for the three zeros of such a multiple.
 */
#define SMALL_OFFSETS		64
#define OFFSET_LIMIT		BIT(16)
#define OFFSET_SYMBOLS		(SMALL_OFFSETS + 16 * 10)
#define OFFSET_UNALIGNED	8
#define WORD_ALIGN_BITS		3

/* What a byte of text knows of the text before it, beside the last byte. */
enum text_state {
	AFTER_LOWER,	/* a literal that came after a small letter */
	AFTER_UPPER,	/* a literal that came after a capital or a digit */
	AFTER_SIGN,	/* a literal that came after another printable byte */
	AFTER_BINARY,	/* a literal that came after any other byte */
	AT_START,
	AFTER_MATCH,
	TEXT_STATES
};

/* The state after a literal, by the byte before that literal. */
extern const u8 kcodec_rans_state_after[256];

/* A block may bring a table of its own for each of these, to serve all their contexts. */
enum family {
	FAMILY_TOKENS,
	FAMILY_DIGITS,
	FAMILY_LITERALS,
	FAMILY_DIFFERENCES,	/* the bytes right after a match, which otherwise are literals */
	FAMILY_CONTROLS,
	FAMILY_OFFSETS,
	FAMILIES
};

#define TEXT_FAMILIES		(BIT(FAMILIES) - BIT(FAMILY_LITERALS))

/*
 * Rows of a table often differ from the last row by a small step. So a table of
 * differences codes how far a byte lies above the one that the last offset makes
 * @expected. CONTROL_BYTE remains its own symbol, and the byte whose difference
 * that would be takes the symbol that is left over.
 */
static __always_inline u8 difference_symbol(u8 byte, u8 expected)
{
	u8 difference = byte - expected, left_over = CONTROL_BYTE - expected;

	return select_equal(byte, CONTROL_BYTE, CONTROL_BYTE,
			    select_equal(difference, CONTROL_BYTE, left_over, difference));
}

static __always_inline u8 difference_byte(u8 symbol, u8 expected)
{
	return difference_symbol(symbol, -expected);
}

/* The contexts in one group belong to the same family, or to none. */
#define CONTEXT_GROUP		32

/* Every context names one trained table. These are the first contexts of each kind. */
enum {
	CONTEXT_TOKEN = 0,
	CONTEXT_DISTANCE = CONTEXT_TOKEN + NOTES * LAST_TOKENS,
	CONTEXT_RUN = CONTEXT_DISTANCE + 4 * 16,
	CONTEXT_OWN_FAMILIES = CONTEXT_RUN + 8,
	CONTEXT_ENTRIES,
	CONTEXT_FREQUENCY,
	CONTEXT_LENGTH = CONTEXT_FREQUENCY + FAMILIES * 8,
	CONTEXT_LITERAL = CONTEXT_GROUP * DIV_ROUND_UP(CONTEXT_LENGTH + 1, CONTEXT_GROUP),
	CONTEXT_CONTROL = CONTEXT_LITERAL + 2 * TEXT_STATES * 256,
	CONTEXT_OFFSET = CONTEXT_CONTROL + 3 * WORD_SIZE * 4,
	CONTEXTS = CONTEXT_OFFSET + 4 * 16,
};

/* @note is that of the word one distance back. */
static __always_inline size_t token_context(size_t note, size_t last)
{
	return CONTEXT_TOKEN + LAST_TOKENS * note + last;
}

/* Nothing lies further back than the start of the data, so the word's @index matters. */
static __always_inline size_t distance_context(size_t token, u32 index)
{
	return CONTEXT_DISTANCE + 4 * floor_log2(index) + 2 * (token >= TOKEN(BASE_SECOND, 1)) +
	       token % 2;
}

static __always_inline size_t run_context(size_t token, size_t note)
{
	return CONTEXT_RUN + token % 4 + 4 * (note == NOTE_IN_TEXT);
}

/* @before is the frequency of the symbol before, or 0 for the first. */
static __always_inline size_t frequency_context(size_t family, u32 before)
{
	return CONTEXT_FREQUENCY + 8 * family + min_t(u32, floor_log2(2 * before), 7);
}

/* @left counts the bytes to the end of the text, whose last word tends to end in zeros. */
static __always_inline size_t literal_context(size_t state, size_t left, size_t before)
{
	return CONTEXT_LITERAL + 256 * (2 * state + (left <= WORD_SIZE)) + before;
}

static __always_inline size_t control_context(size_t state, size_t at, size_t left)
{
	size_t after = max_t(size_t, state, AFTER_BINARY) - AFTER_BINARY;

	return CONTEXT_CONTROL + 4 * (WORD_SIZE * after + at % WORD_SIZE) +
	       (left > 8) + (left > 24) + (left > 96);
}

static __always_inline size_t offset_context(size_t at, size_t length)
{
	return CONTEXT_OFFSET + 4 * floor_log2(at / WORD_SIZE) +
	       (length > 3) + (length > 5) + (length > 11);
}

#endif /* KCODEC_RANS_FORMAT_H */
