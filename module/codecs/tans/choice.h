/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing between the word mode and the lanes, mostly without running both. */
#ifndef KCODEC_TANS_CHOICE_H
#define KCODEC_TANS_CHOICE_H

#include "codecs/tans/encoder.h"

enum tans_prospect {
	WORDS_UNFIT,	/* only the lanes are worth running */
	WORDS_DOUBTFUL,	/* the word mode runs, and a guess at LZ77 checks its result */
	WORDS_FIT,
};

/* Judges the data by a sample. */
enum tans_prospect kcodec_tans_prospect(const u8 *data, size_t size);

/*
 * Tells whether the lanes may beat the @length that @encoder has just reached on @size
 * bytes. This uses the encoder's hash tables as scratch.
 */
bool kcodec_tans_lanes_may_win(struct tans_encoder *encoder, enum tans_prospect prospect,
			       size_t size, size_t length);

#endif /* KCODEC_TANS_CHOICE_H */
