// SPDX-License-Identifier: GPL-2.0-only
/* These are the classes of the numbers. The table is the inverse of class_of_number(). */
#include "modes/lanes/format.h"

#define RANGE(top, bits, shift)	{ (top) << (bits) << (shift), bits, shift }

/* Four classes share an exponent. The values 4 to 7 are the three top bits of their numbers. */
#define EXPONENT(...) \
	RANGE(4, __VA_ARGS__), RANGE(5, __VA_ARGS__), RANGE(6, __VA_ARGS__), RANGE(7, __VA_ARGS__)

#define CLASSES_BELOW_8192(shift)							\
	RANGE(0, 0, shift), RANGE(1, 0, shift), RANGE(2, 0, shift), RANGE(3, 0, shift),	\
	EXPONENT(0, shift), EXPONENT(1, shift), EXPONENT(2, shift), EXPONENT(3, shift),	\
	EXPONENT(4, shift), EXPONENT(5, shift), EXPONENT(6, shift), EXPONENT(7, shift),	\
	EXPONENT(8, shift), EXPONENT(9, shift), EXPONENT(10, shift)

static_assert(MANTISSA_BITS == 2 && MOST_EXTRA_BITS == 13);

const struct number_class kcodec_lanes_number_classes[256] = {
	CLASSES_BELOW_8192(3),
	[WORD_CLASSES] = CLASSES_BELOW_8192(0), EXPONENT(11, 0), EXPONENT(12, 0), EXPONENT(13, 0),
};
