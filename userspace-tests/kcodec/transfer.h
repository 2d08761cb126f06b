/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Data on its way from one stdio stream to another, through one of the file formats.
 * The code for those neither prints nor exits, but returns a status. With fmemopen(),
 * tests and fuzzers run it on memory.
 */
#ifndef TOOL_TRANSFER_H
#define TOOL_TRANSFER_H

#include <stdio.h>

#include "af_alg.h"
#include "port.h"

/* A tar header, the longest thing that is needed to tell formats apart. */
#define MAX_PEEK 512

enum status {
	STATUS_OK,
	STATUS_READ_ERROR,	/* with @error */
	STATUS_WRITE_ERROR,	/* with @error */
	STATUS_CODER_ERROR,	/* with @error: the engine failed, not the data */
	STATUS_NO_CODER,	/* with @error, from coder_open() for @algorithm */
	STATUS_EMPTY,
	STATUS_OTHER_FORMAT,	/* with @kind */
	STATUS_BAD_STREAM,
	STATUS_FOREIGN_STREAM,	/* other tables or a newer format than the library's */
	STATUS_FOREIGN_MODULE,	/* the library reads the stream, but the kernel does not */

	/* Frames */
	STATUS_TRAILING_DATA,	/* with @kind */
	STATUS_NEWER_VERSION,	/* with @version */
	STATUS_TRUNCATED,
	STATUS_BAD_HEADER,
	STATUS_BAD_SIZE,
	STATUS_BAD_CHECKSUM,

	/* Bare streams */
	STATUS_NO_DATA,
	STATUS_TOO_LARGE,
	STATUS_KERNEL_LIMIT,	/* the stream does not fit the kernel's buffer */
	STATUS_BARE_STREAM,	/* of @algorithm, where something else was expected */
	STATUS_NOT_BARE,	/* a frame, where a bare stream was expected */

	/* .Z files */
	STATUS_Z_TRUNCATED,
	STATUS_Z_BAD_WIDTH,	/* with @z_flags */
	STATUS_Z_BAD_CODE,
	STATUS_Z_NINE_BITS,	/* a bad code, after a dictionary of 9 bits has filled */
	STATUS_Z_OLD_STYLE,	/* a bad code, without block mode */
	STATUS_Z_EARLY_CLEAR,
	STATUS_Z_NOT_FOR_KERNEL,
};

struct transfer {
	FILE *in;
	FILE *out;		/* NULL discards the data */
	u64 bytes_in, bytes_out;
	/* If set, this is called after each read and each write. */
	void (*on_progress)(struct transfer *transfer);
	void *context;

	/* Input that has been looked at, but not yet read. */
	u8 ahead[MAX_PEEK];
	size_t ahead_length;

	/* Details for messages. */
	int error;
	unsigned int version;
	u8 z_flags;
	const struct file_kind *kind;	/* NULL if it is not known */
	char algorithm[ALG_NAME_MAX + 1];
};

/* Sets *@length to @size, or to less at the end of the input. */
enum status transfer_read(struct transfer *transfer, u8 *bytes, size_t size, size_t *length);
enum status transfer_write(struct transfer *transfer, const u8 *bytes, size_t length);

/* Fills @ahead with @size bytes or more, or else with the rest of the input. */
enum status transfer_peek(struct transfer *transfer, size_t size);

/* Copies the rest of the input as it is. */
enum status transfer_copy(struct transfer *transfer);

static inline void set_algorithm(struct transfer *transfer, const char *name)
{
	snprintf(transfer->algorithm, sizeof(transfer->algorithm), "%s", name);
}

static inline enum status with_error(struct transfer *transfer, enum status status, int error)
{
	transfer->error = error;
	return status;
}

#endif /* TOOL_TRANSFER_H */
