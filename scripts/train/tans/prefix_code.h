/* SPDX-License-Identifier: GPL-2.0-only */
/* Making the prefix codes that codecs/tans/tables.h describes. */
#ifndef TRAIN_TANS_PREFIX_CODE_H
#define TRAIN_TANS_PREFIX_CODE_H

#include "count.h"

/*
 * Returns the extra bits that tell apart the @count symbols from @first on, or
 * NO_GROUP if those may not share a codeword. @count is a power of two.
 */
typedef unsigned int extra_bits_fn(size_t first, size_t count);

#define NO_GROUP		255

/* The codeword of a symbol, lowest bit first, stands for @count symbols from @first on. */
struct codeword {
	u8 bits, length;
	u16 first, count;
};

/* Gives each of the first @symbols a codeword, so that all SLOTS are in use. */
void make_prefix_code(const u64 *counts, size_t symbols, extra_bits_fn *extra_bits,
		      struct codeword *codewords);

#endif /* TRAIN_TANS_PREFIX_CODE_H */
