// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/rans/decoder.h"
#include "codecs/rans/encoder.h"
#include "codecs/rans/rans.h"
#include "modes/arrays/arrays.h"

union rans_workspace {
	struct encoder encoder;
	struct decoder decoder;
	struct array_scratch arrays;
};

/* One block leaves the end of the window alone, where the array mode keeps its draft. */
static_assert(BLOCK_BYTES + WINDOW_SLACK <= KCODEC_MAX_SIZE - ARRAY_BLOCK_SIZE);

DEFINE_ARRAY_HOST(host,
		  .encode = kcodec_rans_encode,
		  .decode = kcodec_rans_decode,
		  .mode = RANS_ARRAYS,
		  .window = offsetof(union rans_workspace, encoder.window) + PREFIX_BYTES,
		  .usual_lead = 20,
		  .greatest_lead = 70)

static const struct stream_tables tables = {
	.id = &kcodec_rans_tables_id,
	.released_id = RANS_RELEASED_ID,
};

static const struct stream_format format = {
	.encode = host_encode,
	.decode = host_decode,
	.modes = { [RANS_BLOCKS] = &tables, [RANS_ARRAYS] = &tables },
};

DEFINE_STREAM_KCODEC(rans, &format,
		     .name = "rans",
		     .workspace_size = sizeof(union rans_workspace),
		     .tables_size = sizeof(kcodec_rans_tables));
