/* SPDX-License-Identifier: GPL-2.0-only */
/* From a parsed sequence to its symbols. */
#ifndef KCODEC_LZHUFF_CLASSES_H
#define KCODEC_LZHUFF_CLASSES_H

#include "codecs/lzhuff/lzhuff.h"

static __always_inline size_t count_key(size_t count)
{
	return min_t(size_t, count, COUNT_KEYS - 1);
}

static __always_inline size_t length_key(size_t length)
{
	return min_t(size_t, length, LENGTH_KEYS - WORD_SIZE + length % WORD_SIZE);
}

/* The classes of offsets beyond a block go by magnitude and alignment alone. */
static __always_inline size_t offset_key(size_t name)
{
	if (likely(name < NEAR_OFFSET_KEYS))
		return name;
	return NEAR_OFFSET_KEYS + 2 * (bits_for((name - 2) / MATCH_BLOCK_SIZE) - 1) +
	       (name % WORD_SIZE == 1);
}

static __always_inline size_t count_class(const struct lzhuff_tables *tables,
					  const struct sequence *sequence)
{
	return tables->count_class[count_key(sequence->literals)];
}

static __always_inline size_t offset_class(const struct lzhuff_tables *tables,
					   const struct sequence *sequence)
{
	return tables->offset_class[offset_key(sequence->offset_name)];
}

static __always_inline size_t length_class(const struct lzhuff_tables *tables,
					   const struct sequence *sequence)
{
	return tables->length_class[length_key(sequence->length)];
}

static __always_inline size_t head_symbol(size_t offset, size_t count)
{
	return offset * COUNT_CLASSES + count;
}

#endif /* KCODEC_LZHUFF_CLASSES_H */
