/* SPDX-License-Identifier: GPL-2.0-only */
/* A sample of a block tells the parser what kind of data to expect. Trials have set the limits. */
#ifndef KCODEC_DATA_KIND_H
#define KCODEC_DATA_KIND_H

#include "coding/window.h"
#include "search/sample.h"

enum data_kind {
	DATA_HEAP,	/* has aligned words */
	DATA_RECORDS,	/* has fields at any position, as a database has */
	DATA_TEXT,
};

#define KIND_SAMPLES		32

/*
 * Text has only printable bytes in most words. In a heap, the top bytes of two
 * neighbouring words are equal more often than two other bytes at that distance.
 */
static inline enum data_kind kind_of_data(const u8 *data, size_t size)
{
	size_t step, text = 0, aligned = 0, unaligned = 0;

	if (size < 2 * KIND_SAMPLES * WORD_SIZE)
		return DATA_HEAP;
	step = odd_sample_step(size / WORD_SIZE, KIND_SAMPLES);
	for (size_t i = 0; i < KIND_SAMPLES; i++) {
		const u8 *at = data + i * step;
		u64 word = load_word(at);

		text += !((word | (word - EACH_BYTE('\t'))) & EACH_BYTE(0x80));
		aligned += at[7] == at[WORD_SIZE + 7];
		unaligned += at[1] == at[WORD_SIZE + 4];
	}
	if (text > KIND_SAMPLES * 5 / 8)
		return DATA_TEXT;
	if (aligned > unaligned + KIND_SAMPLES / 6 || aligned > KIND_SAMPLES * 3 / 4)
		return DATA_HEAP;
	return DATA_RECORDS;
}

/* The last sample takes two words: last byte read < end of the block + WORD_SIZE. */
static_assert(MATCH_SLACK >= WORD_SIZE);

#endif /* KCODEC_DATA_KIND_H */
