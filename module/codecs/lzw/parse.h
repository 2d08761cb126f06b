/* SPDX-License-Identifier: GPL-2.0-only */
/* The half of the encoder that turns input into codes, always taking the longest known phrase. */
#ifndef KCODEC_LZW_PARSE_H
#define KCODEC_LZW_PARSE_H

#include "codecs/lzw/dictionary.h"

/*
 * A cycle runs from an empty dictionary to the clear code that follows a full one.
 * It has CYCLE_CODES codes, which make whole groups at every width, so the encoder
 * never has to pad. All but the last two of them define a phrase.
 */
#define CYCLE_CODES	(LZW_MAX_CODES - LZW_LITERALS)
#define FULL		(LZW_FIRST_PHRASE + CYCLE_CODES - 2)
static_assert(FULL < LZW_MAX_CODES);

/* Parsing and packing take turns, so that few codes wait in memory. */
#define BATCH		1024

/*
 * The longest phrase of zeros that the parser can jump to. A phrase of n zeros takes
 * 1 + 2 + ... + (n - 1) bytes to define, so only a stream in parts has longer ones.
 */
#define MAX_ZEROS	512

#define SHORTCUT_BITS	8

/* Where in the input the parse has come to. The hot loops keep a copy in registers. */
struct position {
	const u8 *in, *end;
	struct link *buckets;
	size_t prefix;			/* the code of the phrase that ends at @in */
	size_t next;			/* the code that the next new phrase gets */
	unsigned int longest_zeros;	/* the last valid index of zeros[] */
	bool is_large;			/* the table outgrows the L1 cache */
};

/* A phrase, and where the current part of the input holds it. */
struct shortcut {
	u32 offset;
	u16 length;	/* 0 if there is none */
	u16 code;
};

struct parser {
	struct position position;
	const u8 *part;
	bool has_long_phrases;		/* the last batch did, so the next one will too */
	bool has_shortcuts;		/* shortcuts[] is valid for this part and this cycle */
	u16 codes[BATCH];
	u16 zeros[MAX_ZEROS + 1];	/* [n] is the code for n zero bytes */
	struct shortcut shortcuts[BIT(SHORTCUT_BITS)];
	struct dictionary dictionary __aligned(64);
};

static inline void start_part(struct parser *parser, const u8 *src, unsigned int slen)
{
	parser->position.in = src;
	parser->position.end = src + slen;
	parser->part = src;
	parser->has_shortcuts = false;
}

/* Takes a cycle's first byte. @size is the input left, or LZW_MAX_CODES if that is unknown. */
void kcodec_lzw_start_cycle(struct parser *parser, unsigned int size);

/*
 * Takes at least one byte, which must be there, into a dictionary that is not FULL.
 * Returns the number of codes[] for the phrases that have ended.
 */
unsigned int kcodec_lzw_parse(struct parser *parser);

#endif /* KCODEC_LZW_PARSE_H */
