/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * lzhuff is LZ77 with trained canonical Huffman codes.
 * Documentation/formats/lzhuff.rst has the format.
 */
#ifndef KCODEC_LZHUFF_H
#define KCODEC_LZHUFF_H

#include "codecs/lzhuff/retired/interleaved.h"

enum lzhuff_mode {
	LZHUFF_INTERLEAVED,	/* has no encoder */
	LZHUFF_LANES,
	LZHUFF_ARRAYS,
};

#endif /* KCODEC_LZHUFF_H */
