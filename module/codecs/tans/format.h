/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The symbols of tans's word mode, and the context in which each is coded. All of
 * this is format: Documentation/formats/tans.rst specifies it.
 *
 * A block has four parts. The script spells out its texts. The moves give each word a
 * distance, at which an earlier word serves as its reference. The tokens tell how each
 * word is made, and the digits are what those add.
 */
#ifndef KCODEC_TANS_FORMAT_H
#define KCODEC_TANS_FORMAT_H

#include "coding/copy.h"
#include "coding/forms.h"
#include "coding/shared_dictionary.h"

#define BLOCK_BYTES		4096
#define BLOCK_WORDS		(BLOCK_BYTES / WORD_SIZE)
#define MAX_WORDS		(KCODEC_MAX_SIZE / WORD_SIZE)

/* Each block but the last starts with its length, in so many bytes. */
#define BLOCK_HEADER_SIZE	2

/* So many words of zeros stand before the data, and have the note 0. They may be references. */
#define PREFIX_WORDS		8
#define PREFIX_BYTES		(PREFIX_WORDS * WORD_SIZE)

/* A word is a base plus the digits of a form. A token names both, or stands for a run of words. */
enum base {
	BASE_ZERO,
	BASE_COPY,	/* the reference */
	BASES
};

#define WORD_TOKEN(base, form)	(BASES * (form) + (base))

/* The order lets each loop of the decoder find the tokens that need a branch with one test. */
enum {
	/* The reference, plus what that added to the word one distance before it. */
	TOKEN_TREND = WORD_TOKEN(0, FORMS),
	/* The reference, plus what the last word added to the word before the reference. */
	TOKEN_SHIFT,
	TOKEN_ZEROS,
	TOKEN_COPIES,
	TOKEN_TEXT,
	/* Plus a form: like BASE_COPY, with a distance that follows and serves this word alone. */
	TOKEN_ONCE,
	TOKENS = TOKEN_ONCE + FORMS,

	/* This symbol is followed by a token in ESCAPE_BITS. */
	SYMBOL_ESCAPE = TOKENS,
	/* This symbol stands for the reference's token, so that one book can serve many notes. */
	SYMBOL_SAME,
	TOKEN_SYMBOLS
};

#define ESCAPE_BITS		7

static_assert(BIT(ESCAPE_BITS) >= TOKENS);

/* As the length of a run of zeros or copies, this stands for the rest of the block. */
#define RUN_TO_END		0

/*
 * A word's note holds its token, and whether that was sent as SYMBOL_SAME. The note of a
 * word's reference is the context of its token, and its own note that of its digits.
 */
#define NOTE(token, same)	(2 * (token) + (same))
#define NOTE_TOKEN(note)	((note) / 2)
#define NOTES			NOTE(SYMBOL_ESCAPE + 1, 0)

/* The words of a stored block have this note too. */
#define NOTE_IN_TEXT		NOTE(SYMBOL_ESCAPE, 0)

/* Returns the note of each word of a run but the first. */
static __always_inline size_t note_in_run(size_t token)
{
	return select_equal(token, TOKEN_TEXT, NOTE_IN_TEXT, NOTE(token - TOKEN_ZEROS, 1));
}

static_assert(TOKEN_COPIES - TOKEN_ZEROS == WORD_TOKEN(BASE_COPY, 0) && NOTES <= 256);

/* Three states of tANS take turns at the tokens. They end as the block's first three digits. */
#define STATE_BITS		8
#define STATES			BIT(STATE_BITS)
#define TURNS			3

/* The last three distances, in words, with the current one first. */
struct distances {
	size_t first, second, third;
};

#define FIRST_DISTANCES		((struct distances){ 1, 2, 4 })

/*
 * A move is a number. It tells how many words it skips after the word of the last move,
 * and which distance becomes the current one there.
 */
enum move_kind {
	MOVE_SECOND,
	MOVE_THIRD,
	MOVE_NEW,	/* a distance that follows */
	MOVE_END,	/* no more moves; it must skip nothing */
	MOVE_KINDS
};

#define MOVE(kind, skip)	(MOVE_KINDS * (skip) + (kind))

/* @sent counts only for MOVE_NEW. */
static __always_inline struct distances move_distances(struct distances old, size_t kind,
						       size_t sent)
{
	size_t recent = select_equal(kind, MOVE_SECOND, old.second, old.third);

	return (struct distances){
		select_equal(kind, MOVE_NEW, sent, recent),
		old.first,
		select_equal(kind, MOVE_SECOND, old.third, old.second),
	};
}

/*
 * The script is a string of bytes. Each is a literal, except that a mark and the control
 * after it stand for a match. After the match of MARK_END, the text is filled up to a
 * whole word with zeros and ends. Neither mark can be a literal, nor occurs in UTF-8.
 */
#define MARK			0xf6
#define MARK_END		(MARK + 1)

/* Sets the top bit of the first mark in @word. Those of later bytes mean nothing. */
static __always_inline u64 flag_first_mark(u64 word)
{
	return (((word | EACH_BYTE(1)) ^ EACH_BYTE(MARK_END)) - EACH_BYTE(1)) & word &
	       EACH_BYTE(0x80);
}

/* This suffices for a block of literals, with each word a text of its own. */
#define MAX_SCRIPT		(BLOCK_BYTES + 2 * BLOCK_WORDS)

/* The front track has so many bytes of a script, and the back track has the rest. */
static __always_inline size_t script_half(size_t length)
{
	return length / 8 * 4;
}

/*
 * A script is coded in one of several styles, each of which has its own books.
 * With half as many, logs and JSON would be 1.5% larger.
 */
#define STYLE_BITS		3
#define STYLES			BIT(STYLE_BITS)

enum source {
	SOURCE_LAST,	/* the last offset */
	SOURCE_BYTES,	/* an offset that follows */
	SOURCE_WORDS,	/* an offset that follows, in words */
	SOURCE_ENTRY,	/* an entry of the dictionary, whose index follows */
	SOURCES
};

#define LENGTH_CODES		64
#define CONTROL(source, code)	((source) * LENGTH_CODES + (code))
/* With this code, a number after the offset tells how much longer the match is. */
#define LENGTH_FOLLOWS		(LENGTH_CODES - 1)
#define LAST_CONTROL		CONTROL(SOURCE_ENTRY, ENTRY_SIZE)

/* Every context of a number names one trained book. These are the first contexts of each kind. */
#define WORD_OCTAVES		14
#define BYTE_OCTAVES		18

enum {
	CONTEXT_SCRIPT,
	CONTEXT_LENGTH,
	CONTEXT_MOVE,
	CONTEXT_RUN,
	CONTEXT_ONCE = CONTEXT_RUN + 2,
	CONTEXT_DISTANCE = CONTEXT_ONCE + WORD_OCTAVES,
	CONTEXT_OFFSET = CONTEXT_DISTANCE + WORD_OCTAVES * MOVE_KINDS,
	NUMBER_CONTEXTS = CONTEXT_OFFSET + BYTE_OCTAVES * SOURCES,
};

static_assert(BIT(WORD_OCTAVES) >= MAX_WORDS);

static __always_inline size_t run_context(size_t token)
{
	return CONTEXT_RUN + token - TOKEN_ZEROS;
}

/* This is floor_log2() without a change of width, which would cost the decoder an instruction. */
static __always_inline size_t octave_of(u64 number)
{
	return 63 - (size_t)leading_zeros(number | 1);
}

/* Nothing lies further back than the start of the data, so a word's @index matters. */
static __always_inline size_t once_context(size_t index)
{
	return CONTEXT_ONCE + octave_of(index);
}

/* The contexts of all kinds but MOVE_NEW give the number 0, and take no bits. */
static __always_inline size_t distance_context(size_t kind, size_t index)
{
	return CONTEXT_DISTANCE + MOVE_KINDS * octave_of(index) + kind;
}

/*
 * @at counts the bytes of all texts so far. The contexts of SOURCE_LAST give the number 0
 * and take no bits, and those of SOURCE_ENTRY take ENTRY_BITS as they are.
 */
static __always_inline size_t offset_context(size_t source, size_t at)
{
	return CONTEXT_OFFSET + SOURCES * octave_of(at) + source;
}

#endif /* KCODEC_TANS_FORMAT_H */
