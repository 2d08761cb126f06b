// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/lzhuff/lzhuff.h"
#include "codecs/stream.h"

static_assert(MATCH_WINDOW_SIZE >= KCODEC_MAX_SIZE);

union lzhuff_workspace {
	struct lzhuff_encoder encoder;
	struct lzhuff_decoder decoder;
};

static const struct stream_format format = {
	.encode = lzhuff_encode,
	.decode = lzhuff_decode,
	.modes = LZHUFF_MODES,
	.tables_id = &lzhuff_tables_id,
	.released_tables_id = 0xc2eaa78b,
};

DEFINE_STREAM_KCODEC(lzhuff, &format,
		     .name = "lzhuff",
		     .workspace_size = sizeof(union lzhuff_workspace),
		     .tables_size = sizeof(lzhuff_tables));
