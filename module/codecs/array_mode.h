/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A further mode for an LZ77 algorithm, its host. Those 4 KiB blocks of the data that
 * are arrays of numbers are coded as such. The others are put together and given to
 * the host. Documentation/formats/arrays.rst has the format.
 */
#ifndef KCODEC_ARRAY_MODE_H
#define KCODEC_ARRAY_MODE_H

#include "codecs/stream.h"
#include "coding/array_choice.h"

#define ARRAY_MAX_BLOCKS (KCODEC_MAX_SIZE / ARRAY_BLOCK_SIZE)

/* The host's workspace is a union that has this among its members. */
struct array_scratch {
	struct array_choice choices[ARRAY_MAX_BLOCKS];
	union {
		struct repeat_scratch repeats;
		struct array_encoder encoder;
		struct array_decoder decoder;
	};
};

/**
 * struct array_host - the algorithm that codes what is not an array
 * @encode: as in struct stream_format, for the host's own modes
 * @decode: likewise
 * @mode: the number of the array mode. The host's own modes are those below it.
 *	The array mode has no tables, but must name those that @encode uses.
 * @window: the offset in the workspace of KCODEC_MAX_SIZE bytes. @encode must accept
 *	its data from their start, and with one block of data must leave their last
 *	ARRAY_BLOCK_SIZE bytes alone.
 * @usual_lead: by how many percent the host tends to beat LZ77 on what may be an
 *	array, and has repeats, pointers or records too
 * @greatest_lead: by how many percent it may do so
 */
struct array_host {
	int (*encode)(const struct codec_job *job, unsigned int *mode);
	int (*decode)(const struct codec_job *job, unsigned int mode);
	unsigned int mode;
	size_t window;
	unsigned int usual_lead, greatest_lead;
};

/* These serve as @encode and @decode of the host's struct stream_format, for all its modes. */
int kcodec_array_mode_encode(const struct array_host *host, const struct codec_job *job,
			     unsigned int *mode);
int kcodec_array_mode_decode(const struct array_host *host, const struct codec_job *job,
			     unsigned int mode);

#endif /* KCODEC_ARRAY_MODE_H */
