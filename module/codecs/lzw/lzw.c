// SPDX-License-Identifier: GPL-2.0-only
/* lzw: the format of compress(1). It has no stored mode and no tables. */
#include "codecs/lzw/lzw.h"

DEFINE_KCODEC(lzw, kcodec_lzw_encode, kcodec_lzw_decode,
	      .name = "lzw",
	      .workspace_size = LZW_WORKSPACE_SIZE,
	      .bound = kcodec_lzw_bound);
