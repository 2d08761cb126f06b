// SPDX-License-Identifier: GPL-2.0-only
/* Reading and writing that count bytes, and looking ahead in a stream that cannot seek. */
#include "transfer.h"

/* A terminal would wait for more input after its end, so the end is not read twice. */
static enum status read_stream(struct transfer *transfer, u8 *bytes, size_t size, size_t *length)
{
	if (size && !feof(transfer->in))
		*length += fread(bytes, 1, size, transfer->in);
	return ferror(transfer->in) ? with_error(transfer, STATUS_READ_ERROR, -errno) : STATUS_OK;
}

enum status transfer_peek(struct transfer *transfer, size_t size)
{
	size_t known = transfer->ahead_length;

	assert(size <= sizeof(transfer->ahead));
	return read_stream(transfer, transfer->ahead + known, size - min_t(size_t, size, known),
			   &transfer->ahead_length);
}

enum status transfer_read(struct transfer *transfer, u8 *bytes, size_t size, size_t *length)
{
	size_t known = min_t(size_t, size, transfer->ahead_length);
	enum status status;

	memcpy(bytes, transfer->ahead, known);
	transfer->ahead_length -= known;
	memmove(transfer->ahead, transfer->ahead + known, transfer->ahead_length);

	*length = known;
	status = read_stream(transfer, bytes + known, size - known, length);
	transfer->bytes_in += *length;
	if (transfer->on_progress)
		transfer->on_progress(transfer);
	return status;
}

enum status transfer_write(struct transfer *transfer, const u8 *bytes, size_t length)
{
	if (transfer->out && fwrite(bytes, 1, length, transfer->out) != length)
		return with_error(transfer, STATUS_WRITE_ERROR, -errno);
	transfer->bytes_out += length;
	if (transfer->on_progress)
		transfer->on_progress(transfer);
	return STATUS_OK;
}

enum status transfer_copy(struct transfer *transfer)
{
	u8 bytes[64 * 1024];
	enum status status;
	size_t length;

	do {
		status = transfer_read(transfer, bytes, sizeof(bytes), &length) ?:
			 transfer_write(transfer, bytes, length);
	} while (!status && length);
	return status;
}
