// SPDX-License-Identifier: GPL-2.0-only
/* This file joins the encoder, the decoder and the tables of the lanes mode. */
#include "modes/lanes/lanes.h"

const struct stream_tables kcodec_lanes_stream_tables = {
	.id = &kcodec_lzhuff_lanes_tables_id,
	.released_id = 0xeaa8706d,
};

int kcodec_lanes_encode(const struct codec_job *job)
{
	union lanes_workspace *work = job->workspace;

	return kcodec_lanes_encode_blocks(&work->encoder, job);
}

int kcodec_lanes_decode(const struct codec_job *job)
{
	union lanes_workspace *work = job->workspace;

	return kcodec_lanes_decode_blocks(&work->decoder, job);
}
