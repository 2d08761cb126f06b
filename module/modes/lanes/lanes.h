/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * This is all that an algorithm needs to write the lanes mode. It gives the mode a
 * number, names kcodec_lanes_stream_tables for it in its struct stream_format, and
 * calls kcodec_lanes_encode() and kcodec_lanes_decode().
 */
#ifndef KCODEC_LANES_LANES_H
#define KCODEC_LANES_LANES_H

#include "coding/stream.h"
#include "modes/lanes/decoder.h"
#include "modes/lanes/encoder.h"

/* The workspace of a job starts with this. */
union lanes_workspace {
	struct lanes_encoder encoder;
	struct {
		/* The gap gives both directions the same block and window, which stay warm. */
		u8 gap[offsetof(struct lanes_encoder, block) -
		       offsetof(struct lanes_decoder, block)];
		struct lanes_decoder decoder;
	};
};

/*
 * The encoder copies its input to this offset in the workspace, unless the input lies
 * there already. The offset suits @window in struct array_host.
 */
#define LANES_INPUT_OFFSET	(offsetof(union lanes_workspace, encoder.window) + MATCH_PREFIX)

/* These two have the contracts of @encode and @decode in struct stream_format. */
int kcodec_lanes_encode(const struct codec_job *job);
int kcodec_lanes_decode(const struct codec_job *job);

extern const struct stream_tables kcodec_lanes_stream_tables;

#endif /* KCODEC_LANES_LANES_H */
