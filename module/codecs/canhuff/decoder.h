/* SPDX-License-Identifier: GPL-2.0-only */
/* canhuff's decoder needs the state of one mode at a time. */
#ifndef KCODEC_CANHUFF_DECODER_H
#define KCODEC_CANHUFF_DECODER_H

#include "codecs/canhuff/delta.h"
#include "codecs/canhuff/retired/patterns.h"
#include "codecs/canhuff/text.h"

union canhuff_decoder {
	struct delta_decoder delta;
	struct pattern_decoder patterns;
	struct text_decoder text;
	struct own_decoder own;
};

int kcodec_canhuff_decode(const struct codec_job *job, unsigned int mode);
int kcodec_canhuff_decode_delta(const struct codec_job *job);

#endif /* KCODEC_CANHUFF_DECODER_H */
