/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The lanes mode is LZ77 with Huffman codes. Each field of the sequences is gathered
 * into a string of bytes with a separate code. The coded strings are called lanes.
 * They do not depend on one another, so the decoder works on several at once.
 * Documentation/formats/lzhuff.rst has the format.
 */
#ifndef KCODEC_LANES_FORMAT_H
#define KCODEC_LANES_FORMAT_H

#include "coding/copy.h"
#include "coding/job.h"
#include "coding/own_code.h"
#include "coding/prefetch.h"

#define LANES_BLOCK_SIZE	16384
#define LANES_WINDOW_SIZE	(MATCH_PREFIX + KCODEC_MAX_SIZE + MATCH_SLACK)
/* A block has at most one sequence, and at most one number, for every two bytes. */
#define MAX_SEQUENCES(size)	((size) / 2)

enum lanes_field {
	FIELD_TOKENS,
	FIELD_LENGTHS,
	FIELD_DIFFERENCES,	/* replace the last literal before each match, except in text */
	FIELD_NUMBERS,		/* are new offsets, and long counts and lengths */
	FIELD_LITERALS,
	FIELDS
};

/* Each field before the literals has one lane. The literals, being the most, have four. */
#define SEQUENCE_LANES		FIELD_LITERALS
#define LITERAL_LANES		4
#define LANES			(SEQUENCE_LANES + LITERAL_LANES)

#define LANE_GROUP		BYTE_CODE_GROUP

#define LANES_BOOK_BITS		3
#define LANES_BOOKS		BIT(LANES_BOOK_BITS)

/* A token tells how many literals precede a match, and where its offset comes from. */
enum offset_source {
	FROM_LAST,
	FROM_SECOND_LAST,
	FROM_NUMBER,
	OFFSET_SOURCES
};

#define TOKEN(count, source)	(4 * (count) + (source))
#define TOKEN_COUNT(token)	((token) >> 2)
#define TOKEN_SOURCE(token)	((token) & 3)

/* This count, and this length, say that a number holds the real value. */
#define COUNT_IS_NUMBER		24
#define LENGTH_IS_NUMBER	0
/* The books have codewords for the lengths below this one. */
#define BOOK_LENGTHS		80

/*
 * A number is sent as a class and extra bits, like a floating-point number: the
 * class has the exponent and the top of the mantissa. Multiples of 8 are common,
 * so they have classes of their own, which hold the number of words.
 */
#define MANTISSA_BITS		2
#define CLASSES_BELOW(bits)	(((bits) - MANTISSA_BITS + 1) << MANTISSA_BITS)
#define WORD_CLASSES		CLASSES_BELOW(16 - 3)
#define NUMBER_CLASSES		(WORD_CLASSES + CLASSES_BELOW(16))
#define MOST_EXTRA_BITS		(16 - MANTISSA_BITS - 1)

/* A class holds @base + (extra << @shift), for each extra of @bits bits. */
struct number_class {
	u16 base;
	u8 bits, shift;
};

/* The symbols from NUMBER_CLASSES up stand for the number 0. */
extern const struct number_class kcodec_lanes_number_classes[256];

static __always_inline const struct number_class *number_class(u8 symbol)
{
	return &kcodec_lanes_number_classes[symbol];
}

/* The extra bits of this many numbers fit into one word. */
#define NUMBER_GROUP		(BITS_AT_ONCE / MOST_EXTRA_BITS)

/* @number is 1 to 65535. */
static __always_inline size_t class_of_number(size_t number)
{
	size_t value = select_equal(number % WORD_SIZE, 0, number / WORD_SIZE, number);
	size_t first = select_equal(value, number, WORD_CLASSES, 0);
	size_t bits = 63 - MANTISSA_BITS - (u64)leading_zeros(value | BIT(MANTISSA_BITS));

	return first + (bits << MANTISSA_BITS) + (value >> bits);
}

/*
 * Lanes are read and written in whole groups, all four literal lanes alike:
 *	last symbol touched < count + LITERAL_LANES * LANE_GROUP <= count + LANE_SLACK
 * Literals are also copied as copy.h says. The rest of the slack keeps the fields
 * out of the same cache sets.
 */
#define LANE_SLACK		320

static_assert(LANE_SLACK >= LITERAL_LANES * LANE_GROUP && LANE_SLACK >= NUMBER_GROUP);
static_assert(LANE_SLACK >= MATCH_SLACK);

/* This is a block in the form between the parser and the Huffman codes. */
struct lanes_block {
	size_t size;
	size_t counts[FIELDS];
	/* A length counts from the start of its match, masked with this. */
	size_t origin_mask;
	size_t last_offsets[2];
	struct output_prefetcher prefetcher;

	/* Half of this is slack, which decode.c derives. */
	u16 numbers[2 * MAX_SEQUENCES(LANES_BLOCK_SIZE)];
	u8 symbols[SEQUENCE_LANES][MAX_SEQUENCES(LANES_BLOCK_SIZE) + LANE_SLACK];
	u8 literals[LANES_BLOCK_SIZE + LANE_SLACK];
};

/* A loop needs only one pointer for a sequence's token and its length. */
#define TOKEN_TO_LENGTH		(MAX_SEQUENCES(LANES_BLOCK_SIZE) + LANE_SLACK)

/* In a heap, a length that counts from the start of a word tells where in a word the match ends. */
static inline size_t origin_mask(bool word_lengths)
{
	return word_lengths ? -(size_t)WORD_SIZE : ~(size_t)0;
}

static inline u8 *field_symbols(struct lanes_block *block, enum lanes_field field)
{
	return field == FIELD_LITERALS ? block->literals : block->symbols[field];
}

/* The literals fill their lanes in turn. A full lane holds this many, in whole groups. */
static inline size_t literals_per_lane(const struct lanes_block *block)
{
	return DIV_ROUND_UP(block->counts[FIELD_LITERALS], LITERAL_LANES * LANE_GROUP) * LANE_GROUP;
}

/* This is the width of the size of a lane that holds at most @count symbols. */
static inline size_t lane_size_bits(size_t count)
{
	return bits_for(count * BYTE_CODE_BITS);
}

/* The tables are named after lzhuff, with which they were released. */
struct kcodec_lzhuff_lanes_tables {
	struct byte_code books[FIELDS][LANES_BOOKS];
	u64 prices[FIELDS][256];
	struct length_book length_book;
};

static_assert(LANES_BOOKS == BOOKS_PER_PRICE);

extern const struct kcodec_lzhuff_lanes_tables kcodec_lzhuff_lanes_tables;
extern const u32 kcodec_lzhuff_lanes_tables_id;

#endif /* KCODEC_LANES_FORMAT_H */
