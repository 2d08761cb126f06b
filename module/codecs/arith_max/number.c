// SPDX-License-Identifier: GPL-2.0-only
/*
 * These are the predictors for the bytes of a number. The bytes are coded from
 * the top down, because the upper bytes of a pointer tell which earlier
 * pointers it is near.
 */
#include "codecs/arith_max/byte.h"

#define REGION_BYTES	(NEAR_WORD_BITS / BYTE_BITS)
#define HALF_SIZE	(WORD_SIZE / 2)

/*
 * BY_ predictors remember the byte that came in a context, and STEP_ ones how it
 * differed from that of an earlier word. LIKE_ predictors offer two words' bytes.
 */
enum number_predictor {
	BY_PREFIX,
	BY_PREFIX_AND_SHAPES,
	BY_ONE_BYTE,
	BY_TWO_BYTES,
	STEP_FROM_ABOVE,
	STEP_FROM_LAST,
	STEP_IN_REGION,
	STEP_BY_SHAPES,
	LIKE_ABOVE,
	LIKE_FOLLOWED,
	LIKE_PARALLEL,
	LIKE_HALF,
	LIKE_MOVED,
	LIKE_SAME_STEP,
};

static_assert(LIKE_ABOVE == BYTE_CONTEXTS && LIKE_SAME_STEP + 1 == PREDICTORS);

/**
 * struct digit - the current byte
 * @place: in the word
 * @prefix: the bytes above it
 * @relative: within REGION_BYTES, the last word of the same region, if any; else 0
 */
struct digit {
	unsigned int place;
	u64 prefix;
	u64 relative;
};

/* It takes two shifts, because a single shift by 64 is undefined. */
static __always_inline u64 prefix_of(u64 word, const struct digit *digit)
{
	return word >> BYTE_BITS * digit->place >> BYTE_BITS;
}

/* Tells whether @word has the same bytes as the number above the current one. */
static __always_inline bool agrees(u64 word, const struct digit *digit)
{
	return prefix_of(word, digit) == digit->prefix;
}

/* Returns how far the last coded byte was from the same byte of @word. */
static __always_inline u8 delta_from(u64 word, const struct digit *digit)
{
	return digit->prefix - prefix_of(word, digit);
}

/* Tells whether the last byte was off by no more than a carry. */
static __always_inline bool is_close(u64 word, const struct digit *digit)
{
	return (u8)(delta_from(word, digit) + 1) <= 2;
}

static __always_inline u64 at_place(u64 context, const struct digit *digit)
{
	return context * WORD_SIZE + digit->place;
}

/* The word that lies half a word back, for arrays of 32-bit numbers. */
static __always_inline u64 half_back(const struct model *m, const struct digit *digit)
{
	if (digit->place >= HALF_SIZE)
		return m->near.last << 32;
	return digit->prefix >> BYTE_BITS * (HALF_SIZE - 1 - digit->place);
}

static __always_inline void predict_value(struct model *m, unsigned int predictor, u64 context)
{
	predict_from_context(m, FIRST_NUMBER_CONTEXT, predictor, context, 0);
}

/* The difference in the byte above tells whether this one has wrapped round. */
static __always_inline void predict_step(struct model *m, unsigned int predictor, u64 context,
					 u64 from, const struct digit *digit)
{
	context = at_place(context << BYTE_BITS | delta_from(from, digit), digit);
	predict_from_context(m, FIRST_NUMBER_CONTEXT, predictor, context,
			     byte_of(from, digit->place));
}

static __always_inline void predict_number_by_contexts(struct model *m, const struct digit *digit)
{
	u64 prefix = at_place(digit->prefix, digit);
	unsigned int place_in_half = digit->place % HALF_SIZE;
	u64 relative = digit->relative;

	predict_value(m, BY_PREFIX, prefix);
	predict_value(m, BY_PREFIX_AND_SHAPES, hash_combine(prefix, m->word.shapes));
	predict_value(m, BY_ONE_BYTE, (u8)digit->prefix * HALF_SIZE + place_in_half);
	predict_value(m, BY_TWO_BYTES, (u16)digit->prefix * HALF_SIZE + place_in_half);
	predict_step(m, STEP_FROM_ABOVE, (u8)m->word.shapes, m->near.above, digit);
	predict_step(m, STEP_FROM_LAST, 0, m->near.last, digit);
	if (digit->place < REGION_BYTES) {
		predict_step(m, STEP_IN_REGION, relative >> NEAR_WORD_BITS, relative, digit);
		predict_step(m, STEP_BY_SHAPES, m->word.shapes, relative, digit);
	} else {
		/* The region is not known yet, so these two help to find it. */
		predict_value(m, STEP_IN_REGION,
			      hash_combine(prefix, m->near.last >> NEAR_WORD_BITS));
		predict_value(m, STEP_BY_SHAPES,
			      hash_combine(prefix, m->near.followed >> NEAR_WORD_BITS));
	}
}

/* The lower two bits of the state tell whether the two words have been right so far. */
static __always_inline void predict_from_words(struct model *m, unsigned int predictor, u64 first,
					       u64 second, bool third_flag, bool fourth_flag,
					       const struct digit *digit)
{
	set_prediction(m, predictor, byte_of(first, digit->place), byte_of(second, digit->place),
		       pack_bits(agrees(first, digit), agrees(second, digit), third_flag,
				 fourth_flag));
}

/* An allocator tends to advance by as much as it did in a similar record. */
static __always_inline void predict_same_step(struct model *m, const struct digit *digit)
{
	u64 as_followed = digit->relative + m->word.steps[recent(m, m->word.follow_distance)];
	u64 as_above = digit->relative + m->word.steps[recent(m, m->word.period)];

	predict_from_words(m, LIKE_SAME_STEP, as_followed, as_above, digit->relative,
			   as_followed == as_above, digit);
}

static __always_inline void predict_number_by_references(struct model *m, const struct digit *digit)
{
	const struct neighbours *near = &m->near;
	unsigned int place = digit->place;
	u8 above = byte_of(near->above, place);
	u64 second_last = earlier_word(m, 2), half = half_back(m, digit);

	predict_from_words(m, LIKE_ABOVE, near->above, near->trend,
			   above == byte_of(near->twice_above, place),
			   is_close(near->above, digit) && above, digit);
	predict_from_words(m, LIKE_FOLLOWED, near->followed, near->twice_above,
			   above == byte_of(near->followed, place),
			   near->last == earlier_word(m, m->word.follow_distance + 1), digit);
	predict_from_words(m, LIKE_PARALLEL, near->parallel, near->last,
			   !delta_from(near->parallel, digit),
			   near->parallel == near->above, digit);
	set_prediction(m, LIKE_HALF, byte_of(half, place), byte_of(second_last, place),
		       pack_bits(!delta_from(half, digit), agrees(second_last, digit),
				 place < HALF_SIZE, place % HALF_SIZE == HALF_SIZE - 1));
	predict_from_words(m, LIKE_MOVED, near->moved, near->above + m->word.period * WORD_SIZE,
			   m->word.moved_hits & 1, m->word.moved_hits >> 1, digit);
	if (place < REGION_BYTES)
		predict_same_step(m, digit);
	else
		predict_from_words(m, LIKE_SAME_STEP, near->pointer, second_last, false, false,
				   digit);
}

/* The lowest byte of either half tends to have the alignment and tag of the followed word's. */
static __always_inline unsigned int nibble_context(const struct model *m, const struct digit *digit)
{
	if (digit->place % HALF_SIZE == 0)
		return digit->place / HALF_SIZE * 16 + byte_of(m->near.followed, digit->place) % 16;
	return 32 + 2 * digit->place + agrees(m->near.above, digit);
}

static __always_inline void set_number_literal(struct model *m, const struct digit *digit)
{
	const struct neighbours *near = &m->near;
	unsigned int place = digit->place;
	u64 half = half_back(m, digit);

	m->literal.trees[0] = m->cells.number_tree[place];
	m->literal.trees[1] = hashed_row(m, HASHED_PREFIX, at_place(digit->prefix, digit));
	m->literal.trees[2] = hashed_row(m, HASHED_SHAPES, at_place(m->word.shapes, digit));
	m->literal.nibbles = m->cells.number_nibbles[nibble_context(m, digit)];
	m->literal.gains = m->gains[place];
	set_anchor(m, 0, m->prediction.values[2 * BY_PREFIX],
		   change_count(m->prediction.states[BY_PREFIX]));
	set_anchor(m, 1, byte_of(near->above, place),
		   agrees(near->above, digit) + 2 * is_close(near->above, digit));
	set_anchor(m, 2, byte_of(half, place), (place < HALF_SIZE) + 2 * !delta_from(half, digit));
}

u64 kcodec_arith_max_code_number(struct model *m, u64 number, u64 upper, unsigned int unknown)
{
	struct digit digit = { .place = unknown, .prefix = upper };

	/* The known bytes count as guessed. */
	m->prediction.path = (2 << (WORD_SIZE - unknown)) - 1;
	while (digit.place--) {
		u8 byte = byte_of(number, digit.place);

		if (digit.place == REGION_BYTES - 1)
			digit.relative = last_in_region(m, digit.prefix);
		m->prediction.role = min_t(unsigned int, digit.place, ROLE_UPPER);
		m->prediction.guess_context = at_place(digit.prefix, &digit);
		predict_number_by_contexts(m, &digit);
		predict_number_by_references(m, &digit);
		if (kcodec_arith_max_code_guess(m, byte)) {
			byte = m->prediction.guess;
		} else {
			set_number_literal(m, &digit);
			byte = kcodec_arith_max_code_literal(m, byte);
		}
		learn_byte(m, byte);
		digit.prefix = digit.prefix << BYTE_BITS | byte;
	}
	return digit.prefix;
}
