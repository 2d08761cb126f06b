// SPDX-License-Identifier: GPL-2.0-only
/* lzw: the format of compress(1). It has no stored mode and no tables. */
#include "codecs/lzw/lzw.h"

DEFINE_KCODEC(lzw, lzw_encode, lzw_decode,
	      .name = "lzw",
	      .workspace_size = LZW_WORKSPACE_SIZE,
	      .bound = lzw_bound);
