/* SPDX-License-Identifier: GPL-2.0-only */
/* Both parsers collect their sequences with these steps, straight into the fields of a block. */
#ifndef KCODEC_SEQUENCES_H
#define KCODEC_SEQUENCES_H

#include "modes/lanes/encoder.h"

/* A loop that knows where its block lies has less to work out at each probe. */
enum block_place {
	FIRST_BLOCK,	/* starts at position 0 */
	NEAR_BLOCK,	/* has positions that fit the tables' 16 bits */
	FAR_BLOCK,
};

#define NEAR_BLOCKS_END		BIT(16)

static_assert(NEAR_BLOCKS_END % LANES_BLOCK_SIZE == 0);

/* The positions in a parser count from the start of the block. */
struct lanes_parser {
	struct lanes_encoder *work;
	const u8 *data;
	size_t start;			/* of the block in the input */
	size_t anchor;			/* where the last match ended */
	long last, second_last;		/* as shifts */
	u8 *token, *difference, *literal;
	u16 *number;
	/* These are constants in each copy of the loop. */
	enum block_place place;
	bool differences, bmi2;
};

/* @data is the start of the input in the window. */
static __always_inline struct lanes_parser start_block(u8 *data, size_t start,
						       enum block_place place, bool differences,
						       bool bmi2)
{
	/* Finding the workspace from the data saves a register. */
	struct lanes_encoder *work = (void *)(data - MATCH_PREFIX -
					      offsetof(struct lanes_encoder, window));
	struct lanes_block *block = &work->block;

	return (struct lanes_parser){
		.work = work, .data = data + start, .start = start,
		.last = -block->last_offsets[0], .second_last = -block->last_offsets[1],
		.token = block->symbols[FIELD_TOKENS],
		.difference = block->symbols[FIELD_DIFFERENCES],
		.literal = block->literals, .number = block->numbers,
		.place = place, .differences = differences, .bmi2 = bmi2,
	};
}

/* Makes @shift the last offset, and returns how a token names it. */
static __always_inline size_t add_offset(struct lanes_parser *p, long shift)
{
	size_t source = select_equal(shift, p->last, FROM_LAST,
				     FROM_NUMBER - (shift == p->second_last));

	*p->number = -shift;
	p->number += source / FROM_NUMBER;
	p->second_last = select_equal(shift, p->last, p->second_last, p->last);
	p->last = shift;
	return source;
}

/* Adds the token, and the @count literals before a match at the last offset. */
static __always_inline void add_literals(struct lanes_parser *p, size_t count, size_t source)
{
	const u8 *literals = p->data + p->anchor;
	size_t differences = p->differences && count;

	if (p->differences) {
		const u8 *match = literals + count;

		*p->difference = match[-1] - match[p->last - 1];
		p->difference += differences;
	}
	copy_few_literals(p->literal, literals);
	*p->token = TOKEN(count, source);
	if (unlikely(count > FEW_LITERALS)) {
		copy_literals(p->literal, literals, count);
		if (count >= COUNT_IS_NUMBER) {
			*p->token = TOKEN(COUNT_IS_NUMBER, source);
			*p->number++ = count;
		}
	}
	p->literal += count - differences;
}

/* Returns the symbol for a length, and adds a number if the books have none for it. */
static __always_inline size_t add_long_length(struct lanes_parser *p, size_t length)
{
	*p->number = length;
	p->number += length >= BOOK_LENGTHS;
	return select_below(length, BOOK_LENGTHS, length, LENGTH_IS_NUMBER);
}

/* The last match may pass the end of the block. Cutting it here keeps a test out of the loop. */
static __always_inline void finish_block(struct lanes_parser *p)
{
	struct lanes_block *block = &p->work->block;

	if (p->anchor > block->size) {
		u8 *length = p->token - 1 + TOKEN_TO_LENGTH;

		if (*length == LENGTH_IS_NUMBER)
			p->number[-1] -= p->anchor - block->size;
		else
			*length -= p->anchor - block->size;
		p->anchor = block->size;
	}
	copy_literals(p->literal, p->data + p->anchor, block->size - p->anchor);
	block->counts[FIELD_TOKENS] = p->token - block->symbols[FIELD_TOKENS];
	block->counts[FIELD_LENGTHS] = block->counts[FIELD_TOKENS];
	block->counts[FIELD_DIFFERENCES] = p->difference - block->symbols[FIELD_DIFFERENCES];
	block->counts[FIELD_NUMBERS] = p->number - block->numbers;
	block->counts[FIELD_LITERALS] = p->literal - block->literals + block->size - p->anchor;
	block->last_offsets[0] = -p->last;
	block->last_offsets[1] = -p->second_last;
}

/* Defines the function @name for each CPU path, as the caller's parse() at a constant @place. */
#define DEFINE_LANES_PARSER(name, place, ...)				\
static __always_inline void name(u8 *data, size_t start, bool bmi2)		\
{										\
	parse(data, place == FIRST_BLOCK ? 0 : start, place, ##__VA_ARGS__, bmi2);\
}										\
										\
DEFINE_CPU_PATHS(void, name, (u8 *data, size_t start), (data, start, WITH_BMI2))

#endif /* KCODEC_SEQUENCES_H */
