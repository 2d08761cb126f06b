// SPDX-License-Identifier: GPL-2.0-only
/* A stream says whether it was written with the released tables. */
#include "modes/lanes/lanes.h"

const struct stream_tables kcodec_lanes_stream_tables = {
	.id = &kcodec_lzhuff_lanes_tables_id,
	.released_id = 0xeaa8706d,
};
