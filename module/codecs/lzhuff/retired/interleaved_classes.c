// SPDX-License-Identifier: GPL-2.0-only
/*
 * These are the classes of mode 0. The released file of tables has a copy of
 * them, and a unit test compares the two.
 */
#include "codecs/lzhuff/retired/interleaved.h"

/* Class @i holds @first + (extra << @shift), for each extra of @width bits. */
#define RANGE(i, first, width, shift)						\
	.base[i] = (first), .step[i] = BIT(shift), .mask[i] = BIT(width) - 1,	\
	.bits[i] = (width), .step_bits[i] = (shift)

/* The eight classes from @i on start at values that are @gap apart. */
#define EIGHT_CLASSES(i, first, gap, ...)			\
	RANGE((i), (first), __VA_ARGS__),			\
	RANGE((i) + 1, (first) + (gap), __VA_ARGS__),		\
	RANGE((i) + 2, (first) + 2 * (gap), __VA_ARGS__),	\
	RANGE((i) + 3, (first) + 3 * (gap), __VA_ARGS__),	\
	RANGE((i) + 4, (first) + 4 * (gap), __VA_ARGS__),	\
	RANGE((i) + 5, (first) + 5 * (gap), __VA_ARGS__),	\
	RANGE((i) + 6, (first) + 6 * (gap), __VA_ARGS__),	\
	RANGE((i) + 7, (first) + 7 * (gap), __VA_ARGS__)

const struct value_classes kcodec_lzhuff_count_classes = {
	EIGHT_CLASSES(0, 0, 1, 0, 0),
	RANGE(8, 8, 2, 0), RANGE(9, 12, 3, 0), RANGE(10, 20, 5, 0), RANGE(11, 52, 12, 0),
};

/* The value of an offset class is a name: one of the last two offsets, or offset + 1. */
#define ANY_OFFSET(width)	RANGE(2 + (width), BIT(width) + 1, width, 0)
#define WORD_OFFSET(width)	RANGE(25 + (width), WORD_SIZE * (BIT(width) + 1) + 1, width, 3)

const struct value_classes kcodec_lzhuff_offset_classes = {
	RANGE(0, OFFSET_LAST, 0, 0), RANGE(1, OFFSET_SECOND_LAST, 0, 0),
	ANY_OFFSET(0), ANY_OFFSET(1), ANY_OFFSET(2), ANY_OFFSET(3), ANY_OFFSET(4), ANY_OFFSET(5),
	ANY_OFFSET(6), ANY_OFFSET(7), ANY_OFFSET(8), ANY_OFFSET(9), ANY_OFFSET(10), ANY_OFFSET(11),
	ANY_OFFSET(12), ANY_OFFSET(13), ANY_OFFSET(14), ANY_OFFSET(15), ANY_OFFSET(16),
	EIGHT_CLASSES(19, 8 + 1, WORD_SIZE, 0, 3),
	RANGE(27, 72 + 1, 2, 3), RANGE(28, 104 + 1, 2, 3),
	WORD_OFFSET(4), WORD_OFFSET(5), WORD_OFFSET(6), WORD_OFFSET(7), WORD_OFFSET(8),
	WORD_OFFSET(9), WORD_OFFSET(10), WORD_OFFSET(11), WORD_OFFSET(12), WORD_OFFSET(13),
};

const struct value_classes kcodec_lzhuff_length_classes = {
	RANGE(0, 3, 0, 0), RANGE(1, 4, 0, 0), RANGE(2, 5, 0, 0), RANGE(3, 6, 0, 0),
	RANGE(4, 7, 0, 0),
	EIGHT_CLASSES(5, 8, 1, 0, 0), EIGHT_CLASSES(13, 16, 1, 0, 0),
	EIGHT_CLASSES(21, 24, 1, 0, 0), EIGHT_CLASSES(29, 32, 1, 0, 0),
	EIGHT_CLASSES(37, 40, 1, 0, 0),
	EIGHT_CLASSES(45, LONG_LENGTH, 1, 2, 3), EIGHT_CLASSES(53, 80, 1, 3, 3),
	EIGHT_CLASSES(61, 144, 1, 4, 3), EIGHT_CLASSES(69, 272, 1, 9, 3),
};
