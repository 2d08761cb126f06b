/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing between the word mode and the lanes, mostly without running both. */
#ifndef KCODEC_TANS_CHOICE_H
#define KCODEC_TANS_CHOICE_H

#include "codecs/tans/encoder.h"

/* Tells from a sample whether the word mode is worth running. */
bool kcodec_tans_words_may_win(const u8 *data, size_t size);

/*
 * Tells whether a page that seems to suit the lanes has rows that count up, as an index has.
 * The word mode may then take a third of the lanes' size, but only running both can tell.
 */
bool kcodec_tans_has_counters(const u8 *data, size_t size);

/*
 * Tells whether the lanes may beat the @length that @encoder has just reached on @size
 * bytes. This uses the encoder's hash tables as scratch.
 */
bool kcodec_tans_lanes_may_win(struct tans_encoder *encoder, size_t size, size_t length);

#endif /* KCODEC_TANS_CHOICE_H */
