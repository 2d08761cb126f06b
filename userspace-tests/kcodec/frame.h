/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The frame: data of any size as checked blocks. It works on stdio streams, so
 * fmemopen() makes it work on memory, and it neither prints nor exits.
 */
#ifndef TOOL_FRAME_H
#define TOOL_FRAME_H

#include <stdio.h>

#include "coder.h"

#define FRAME_VERSION		1
#define FRAME_BLOCK_SIZE	(64 * 1024)

enum frame_status {
	FRAME_OK,
	FRAME_READ_ERROR,	/* with @error */
	FRAME_WRITE_ERROR,	/* with @error */
	FRAME_CODER_ERROR,	/* with @error: the engine failed, not the data */
	FRAME_NO_CODER,		/* with @error, from coder_open() for @algorithm */
	FRAME_EMPTY,
	FRAME_NOT_A_FRAME,
	FRAME_TRAILING_DATA,
	FRAME_NEWER_VERSION,	/* with @version */
	FRAME_TRUNCATED,
	FRAME_BAD_HEADER,
	FRAME_BAD_SIZE,
	FRAME_BAD_STREAM,
	FRAME_BAD_CHECKSUM,
	FRAME_FOREIGN_STREAM,	/* other tables or a newer format than the library's */
	FRAME_FOREIGN_MODULE,	/* the library reads the stream, but the kernel does not */
};

struct frame_job {
	FILE *in;
	FILE *out;
	/* Details of a failure. */
	int error;
	unsigned int version;
	char algorithm[ALG_NAME_MAX + 1];
};

/* Writes all of the input as one frame. */
enum frame_status frame_write(struct frame_job *job, struct coder *coder);

/* Reads one frame after another. A block is written out only after its checksum agrees. */
enum frame_status frame_read(struct frame_job *job, enum engine engine);

/* Finds out why @coder gave the error @err for a stream, in a frame or bare. */
enum frame_status diagnose_stream(const struct coder *coder, const u8 *stream, unsigned int length,
				  int err);

#endif /* TOOL_FRAME_H */
