/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing between an array and LZ77 for a block, before either has coded it. */
#ifndef KCODEC_ARRAYS_CHOICE_H
#define KCODEC_ARRAYS_CHOICE_H

#include "modes/arrays/shape_choice.h"
#include "search/repeats.h"

/* A guess at a length may be off by this many bytes. A larger margin codes more blocks twice. */
#define ARRAY_GUESS_ERROR 40

/**
 * struct array_choice - how to try a block as an array
 * @shape: the likeliest shape
 * @length_to_beat: about the bytes that LZ77 would take, or 0 if only a try can tell
 * @is_plain: the block shows no repeats, pointers or records, so that a host with a
 *	better model than LZ77's has little to gain by it
 */
struct array_choice {
	struct array_shape shape;
	u16 length_to_beat;
	bool is_plain;
};

/* @size is 1 to ARRAY_BLOCK_SIZE. Returns false if the block is not worth trying. */
bool kcodec_choose_array(const u8 *data, size_t size, struct array_choice *choice,
			 struct repeat_scratch *scratch);

#endif /* KCODEC_ARRAYS_CHOICE_H */
