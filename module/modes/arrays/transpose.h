/* SPDX-License-Identifier: GPL-2.0-only */
/* Splitting words into byte planes, and joining them again. */
#ifndef KCODEC_ARRAYS_TRANSPOSE_H
#define KCODEC_ARRAYS_TRANSPOSE_H

#include "modes/arrays/block.h"

/* Returns the bytes in each plane. The words are rounded up to whole groups. */
static inline size_t plane_size(size_t words, size_t planes)
{
	return ((words + planes - 1) >> trailing_zeros(planes)) * WORD_SIZE;
}

/* Swaps every second field of @bits bits in @a with the field below it in @b. */
static __always_inline void swap_fields(u64 *a, u64 *b, size_t bits)
{
	u64 differences = (*a >> bits ^ *b) & ~0ULL / (BIT_ULL(bits) + 1);

	*a ^= differences << bits;
	*b ^= differences;
}

/*
 * Each group of @planes words gives one word to each plane, by a transposition that
 * is its own inverse. @joins is set to make words from planes.
 */
static __always_inline void transpose_groups(u8 *words, u8 *plane, size_t size, size_t planes,
					     bool joins)
{
	for (const u8 *end = plane + size; plane < end; plane += WORD_SIZE) {
		u64 group[ARRAY_MAX_PLANES];

		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i < planes; i++)
			group[i] = load_word(joins ? plane + i * size : words + i * WORD_SIZE);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 1 < planes; i += 2)
			swap_fields(&group[i], &group[i + 1], 8);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 2 < planes; i++)
			if (!(i & 2))
				swap_fields(&group[i], &group[i + 2], 16);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 4 < planes; i++)
			swap_fields(&group[i], &group[i + 4], 32);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i < planes; i++)
			store_word(joins ? words + i * WORD_SIZE : plane + i * size, group[i]);
		words += planes * WORD_SIZE;
	}
}

/* @planes is 2, 4 or 8, and each has @size bytes. Each number gets a loop of its own. */
static __always_inline void transpose(u8 *words, u8 *plane, size_t size, size_t planes, bool joins)
{
	if (planes == 2)
		transpose_groups(words, plane, size, 2, joins);
	else if (planes == 4)
		transpose_groups(words, plane, size, 4, joins);
	else
		transpose_groups(words, plane, size, 8, joins);
}

#endif /* KCODEC_ARRAYS_TRANSPOSE_H */
