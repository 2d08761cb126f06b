// SPDX-License-Identifier: GPL-2.0-only
/* A bare stream does not say what it is, so after a failure this file finds out by trying. */
#include <stdlib.h>

#include "bare.h"
#include "fail.h"
#include "file_kind.h"
#include "frame.h"
#include "z_file.h"

/* lzw can spend 16 bits on a byte, and other writers of .Z add clear codes and padding. */
#define MAX_STREAM (4 * KCODEC_MAX_SIZE)

struct buffer {
	u8 *bytes;
	size_t length;
};

/* Reads one byte more than @limit, if there is one. The caller frees the bytes in any case. */
static enum status read_all(struct transfer *transfer, struct buffer *buffer, size_t limit)
{
	buffer->bytes = allocate(1, limit + 1);
	return transfer_read(transfer, buffer->bytes, limit + 1, &buffer->length);
}

static enum status write_stream(struct transfer *transfer, struct coder *coder, struct buffer data)
{
	unsigned int length = MAX_STREAM;
	enum status status;
	u8 *stream;
	int err;

	if (!data.length)
		return STATUS_NO_DATA;
	if (data.length > KCODEC_MAX_SIZE)
		return STATUS_TOO_LARGE;

	stream = allocate(1, length);
	err = coder_call(coder, ALG_OP_COMPRESS, data.bytes, data.length, stream, &length);
	if (coder_lacked_room(coder, err))
		status = STATUS_KERNEL_LIMIT;
	else if (err)
		status = with_error(transfer, STATUS_CODER_ERROR, err);
	else
		status = transfer_write(transfer, stream, length);
	free(stream);
	return status;
}

enum status bare_write(struct transfer *transfer, struct coder *coder)
{
	struct buffer data;
	enum status status = read_all(transfer, &data, KCODEC_MAX_SIZE) ?:
			     write_stream(transfer, coder, data);

	free(data.bytes);
	return status;
}

/* Returns STATUS_OK if the input is nothing that we know. */
static enum status recognize(struct transfer *transfer, struct buffer input)
{
	if (starts_like_frame(input.bytes, input.length))
		return STATUS_NOT_BARE;
	if (starts_like_z_file(input.bytes, input.length)) {
		set_algorithm(transfer, Z_ALGORITHM);
		return STATUS_BARE_STREAM;
	}
	transfer->kind = identify_file(input.bytes, min_t(size_t, input.length, MAX_PEEK));
	if (transfer->kind)
		return STATUS_OTHER_FORMAT;

	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++) {
		if (input.length <= (*codec)->bound(KCODEC_MAX_SIZE) &&
		    library_reads(*codec, input.bytes, input.length)) {
			set_algorithm(transfer, (*codec)->name);
			return STATUS_BARE_STREAM;
		}
	}
	return STATUS_OK;
}

enum status diagnose_other_format(struct transfer *transfer)
{
	struct buffer input;
	enum status status = read_all(transfer, &input, MAX_STREAM);

	if (!status && !input.length)
		status = STATUS_EMPTY;
	status = status ?: recognize(transfer, input) ?: STATUS_OTHER_FORMAT;
	free(input.bytes);
	return status;
}

/* The tool's own reader tells a damaged .Z file from one that is only beyond the kernel's lzw. */
static enum status diagnose_z_file(struct transfer *transfer, struct buffer stream)
{
	struct transfer trial = { .in = fmemopen(stream.bytes, stream.length, "r") };
	enum status status;

	if (!trial.in)
		return with_error(transfer, STATUS_READ_ERROR, -errno);
	status = z_read(&trial);
	fclose(trial.in);
	transfer->z_flags = trial.z_flags;
	/* A file above MAX_STREAM was cut off when it was read, not before. */
	if (status == STATUS_Z_TRUNCATED && stream.length > MAX_STREAM)
		status = STATUS_OK;
	return status ?: STATUS_Z_NOT_FOR_KERNEL;
}

static enum status diagnose_failure(struct transfer *transfer, const struct coder *coder,
				    struct buffer stream, int err)
{
	enum status status = diagnose_stream(coder, stream.bytes, stream.length, err);

	transfer->error = err;
	if (status == STATUS_CODER_ERROR || status == STATUS_FOREIGN_MODULE)
		return status;
	if (coder->codec == &kcodec_lzw && starts_like_z_file(stream.bytes, stream.length))
		return diagnose_z_file(transfer, stream);
	if (err == -EMSGSIZE && coder->engine == ENGINE_KERNEL && coder->codec &&
	    library_reads(coder->codec, stream.bytes, stream.length))
		return STATUS_KERNEL_LIMIT;
	if (err == -EMSGSIZE || err == -ENOSPC)
		status = STATUS_TOO_LARGE;
	return recognize(transfer, stream) ?: status;
}

static enum status read_stream(struct transfer *transfer, struct coder *coder, struct buffer stream)
{
	unsigned int length = KCODEC_MAX_SIZE;
	enum status status;
	int err = -EMSGSIZE;
	u8 *data;

	if (!stream.length)
		return STATUS_EMPTY;

	data = allocate(1, length);
	if (stream.length <= MAX_STREAM)
		err = coder_call(coder, ALG_OP_DECOMPRESS, stream.bytes, stream.length, data,
				 &length);
	status = err ? diagnose_failure(transfer, coder, stream, err) :
		       transfer_write(transfer, data, length);
	free(data);
	return status;
}

enum status bare_read(struct transfer *transfer, struct coder *coder)
{
	struct buffer stream;
	enum status status = read_all(transfer, &stream, MAX_STREAM) ?:
			     read_stream(transfer, coder, stream);

	free(stream.bytes);
	return status;
}
