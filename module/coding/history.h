/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * These functions predict a word from the words before it. The encoder and the
 * decoder must agree on all of it, so it is part of every format that uses it.
 */
#ifndef KCODEC_HISTORY_H
#define KCODEC_HISTORY_H

#include "coding/word.h"

/* A stream gives the size of a record, its stride, in words and in this many bits. */
#define STRIDE_BITS		6
#define MAX_STRIDE		BIT(STRIDE_BITS)

#define FOLLOW_WORD_BITS	10
#define FOLLOW_SHAPE_BITS	9

/* Returns the word @back places before word @index, or 0 if that is before the data. */
static __always_inline u64 word_before(const u8 *data, unsigned int index, unsigned int back)
{
	return likely(back <= index) ? load_word(data + (size_t)(index - back) * WORD_SIZE) : 0;
}

/* The shape of a word is its nonzero_mask(). @shapes holds those of the last three words. */
static __always_inline u32 push_shape(u32 shapes, u64 word)
{
	return (shapes << 8 | nonzero_mask(word)) & 0xffffff;
}

/**
 * struct follower - where each context last came up; starts as all zeros
 * @after_word: the index of the word that came after a word with this hash
 * @after_shapes: the same, for three shapes
 */
struct follower {
	u16 after_word[1 << FOLLOW_WORD_BITS];
	u16 after_shapes[1 << FOLLOW_SHAPE_BITS];
};

/*
 * Records differ in size and come in any order, but what came after a word once
 * tends to come after it again. Returns how far back the best model for word
 * @index lies. That stays @distance, which starts as 1, while it predicts well.
 * Otherwise it is the word after the last equal word, or else the word after
 * the last equal @shapes.
 */
static __always_inline unsigned int follow(struct follower *follower, const u8 *data,
					   unsigned int index, unsigned int distance, u32 shapes)
{
	u64 last = word_before(data, index, 1), second = word_before(data, index, 2);
	/* A zero is too weak a context by itself. */
	u64 context = last ? last : second * 5 + word_before(data, index, 3) * 3 + shapes;
	u16 *after_word = &follower->after_word[hash_word(context, FOLLOW_WORD_BITS)];
	u16 *after_shapes = &follower->after_shapes[hash_word(shapes, FOLLOW_SHAPE_BITS)];

	if (last != word_before(data, index, distance + 1) ||
	    (!last && second != word_before(data, index, distance + 2))) {
		if (*after_word && word_before(data, *after_word, 1) == last)
			distance = index - *after_word;
		else if (*after_shapes)
			distance = index - *after_shapes;
	}
	*after_word = index;
	*after_shapes = index;
	return distance;
}

#endif /* KCODEC_HISTORY_H */
