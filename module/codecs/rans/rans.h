/* SPDX-License-Identifier: GPL-2.0-only */
/* rans: words and text, coded by rANS with trained tables. */
#ifndef KCODEC_RANS_H
#define KCODEC_RANS_H

#include "codecs/codec.h"

enum rans_mode {
	RANS_BLOCKS,
	RANS_ARRAYS,
};

int kcodec_rans_encode(const struct codec_job *job, unsigned int *mode);
int kcodec_rans_decode(const struct codec_job *job, unsigned int mode);

#endif /* KCODEC_RANS_H */
