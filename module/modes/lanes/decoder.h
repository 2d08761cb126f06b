/* SPDX-License-Identifier: GPL-2.0-only */
/* The decoder of the lanes mode reads the fields of a block, and then runs its sequences. */
#ifndef KCODEC_LANES_DECODER_H
#define KCODEC_LANES_DECODER_H

#include "modes/lanes/format.h"

struct lanes_decoder {
	struct own_decoder own_decoders[FIELDS];
	struct lanes_block block __aligned(32);
	u8 window[LANES_WINDOW_SIZE] __aligned(32);
};

/* Fills @work->block, whose size must be set. Returns false if the stream is not valid. */
bool kcodec_lanes_read_block(struct lanes_decoder *work, struct bit_reader *reader,
			     enum cpu_path path);

int kcodec_lanes_decode_blocks(struct lanes_decoder *work, const struct codec_job *job);

#endif /* KCODEC_LANES_DECODER_H */
