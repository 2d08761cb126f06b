// SPDX-License-Identifier: GPL-2.0-only
/*
 * A block is tried as an array if it passes three tests: it looks like no heap or text,
 * a sample of it has a shape, and that shape promises to beat a guess at LZ77's length.
 * Each test takes longer than the one before. The factors suit the training arrays.
 */
#include "coding/prefetch.h"
#include "modes/arrays/choice.h"
#include "search/content.h"
#include "search/heap.h"

/* If LZ77 needs fewer bytes than this, an array could save little, and would be slower. */
#define TINY_LENGTH	68

static_assert(ARRAY_SHORTEST_GUESS >= HEAP_SHORTEST_TEST && ARRAY_BLOCK_SIZE <= HEAP_LONGEST_TEST);
static_assert(ARRAY_SHORTEST_GUESS >= REPEAT_SHORTEST_BLOCK);
static_assert(ARRAY_BLOCK_SIZE == REPEAT_BLOCK_SIZE && ARRAY_LONGEST_LAG <= REPEAT_LONGEST_LAG);

bool kcodec_choose_array(const u8 *data, size_t size, struct array_choice *choice,
			 struct repeat_scratch *scratch)
{
	struct shape_guess guess;
	struct lz_guess lz;

	/* The samples would wait for memory one after another, and every coder reads it all. */
	if (size == ARRAY_BLOCK_SIZE)
		prefetch_bytes(data, ARRAY_BLOCK_SIZE);
	if (size < ARRAY_SHORTEST_GUESS || kcodec_looks_like_heap(data, size) ||
	    is_text(kcodec_guess_text(data, size, 1).content) ||
	    !kcodec_guess_shape(data, size, &guess))
		return false;
	*choice = (struct array_choice){ .shape = guess.shape };

	/*
	 * Without lags or planes, an array is only a Huffman code. That beats LZ77 on random
	 * categories, but no sample tells those from categories with a pattern.
	 */
	if (!guess.shape.lags[0] && guess.shape.planes == 1)
		return guess.length >= size / 8;

	lz = kcodec_guess_lz(data, size, guess.shape.lags[0] ?: WORD_SIZE, scratch);
	if (guess.is_doubtful)
		lz.length -= lz.length / 4;
	if (lz.length < TINY_LENGTH)
		return false;
	/* A block that gets this far has few repeats, and the guess is then an eighth low. */
	choice->length_to_beat = lz.length + lz.length / 8;
	choice->is_plain = !lz.has_repeats && !guess.is_doubtful &&
			   guess.shape.lags[0] <= WORD_SIZE;
	return guess.length < choice->length_to_beat;
}
