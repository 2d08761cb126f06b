/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Guessing from a sample whether a block is an array, and of what shape. Streams
 * carry the answer, so a better guess changes no format.
 */
#ifndef KCODEC_ARRAYS_SHAPE_CHOICE_H
#define KCODEC_ARRAYS_SHAPE_CHOICE_H

#include "modes/arrays/block.h"

/* A shorter block has no room for the sample. */
#define ARRAY_SHORTEST_GUESS	512
/* No guess has a longer lag. This one suits the indices of a 27-point stencil. */
#define ARRAY_LONGEST_LAG	108

/**
 * struct shape_guess - what a sample says about a block
 * @shape: the likeliest shape
 * @length: roughly the bytes that the block takes in that shape
 * @is_doubtful: the block may as well be text or the rows of a database, which have
 *	repeats at any alignment
 */
struct shape_guess {
	struct array_shape shape;
	size_t length;
	bool is_doubtful;
};

/*
 * @size is ARRAY_SHORTEST_GUESS to ARRAY_BLOCK_SIZE. Returns false for a block that
 * looks like text, or noise, or anything else that has no shape.
 */
bool kcodec_guess_shape(const u8 *data, size_t size, struct shape_guess *guess);

#endif /* KCODEC_ARRAYS_SHAPE_CHOICE_H */
