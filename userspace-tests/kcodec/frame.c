// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/formats/frame.rst specifies what is written here. */
#include <stdlib.h>

#include "crc32.h"
#include "fail.h"
#include "file_kind.h"
#include "frame.h"

static const u8 magic[] = { 0x89, 'K', 'C', 'F' };

#define PADDING_UNIT 512

/* Offsets in the header. Its checksum follows the name. */
enum {
	HEADER_VERSION = sizeof(magic),
	HEADER_NAME_LENGTH,
	HEADER_NAME,
	HEADER_MAX_SIZE = HEADER_NAME + ALG_NAME_MAX + sizeof(u32),
};

/* Offsets in what precedes a block's payload. The end mark is an empty block. */
enum {
	BLOCK_DATA_SIZE = 0,
	BLOCK_PAYLOAD_SIZE = 4,
	BLOCK_CHECKSUM = 8,
	BLOCK_HEADER_SIZE = 12,
};

struct block {
	u32 data_size;
	u32 payload_size;	/* equal to data_size if the data is stored, else less */
	u32 checksum;		/* of the frame's data up to here, so that order counts too */
	u8 data[FRAME_BLOCK_SIZE];
	/* Some of the kernel's compressors ignore the capacity, and assume twice the input. */
	u8 stream[2 * FRAME_BLOCK_SIZE];
};

bool starts_like_frame(const u8 *bytes, size_t length)
{
	return length && !memcmp(bytes, magic, min_t(size_t, length, sizeof(magic)));
}

static enum status read_exactly(struct transfer *transfer, u8 *bytes, size_t size)
{
	size_t length;

	return transfer_read(transfer, bytes, size, &length) ?:
	       length == size ? STATUS_OK : STATUS_TRUNCATED;
}

static enum status write_header(struct transfer *transfer, const char *name)
{
	size_t end = HEADER_NAME + strlen(name);
	u8 header[HEADER_MAX_SIZE];

	memcpy(header, magic, sizeof(magic));
	header[HEADER_VERSION] = FRAME_VERSION;
	header[HEADER_NAME_LENGTH] = strlen(name);
	memcpy(header + HEADER_NAME, name, strlen(name));
	put_unaligned_le32(crc32_update(0, header, end), header + end);
	return transfer_write(transfer, header, end + sizeof(u32));
}

static enum status encode_block(struct transfer *transfer, struct coder *coder, struct block *block)
{
	unsigned int length = sizeof(block->stream);
	int err;

	block->payload_size = block->data_size;
	if (!block->data_size)
		return STATUS_OK;

	err = coder_call(coder, ALG_OP_COMPRESS, block->data, block->data_size, block->stream,
			 &length);
	if (err && !coder_lacked_room(coder, err))
		return with_error(transfer, STATUS_CODER_ERROR, err);
	if (!err && length < block->data_size)
		block->payload_size = length;
	return STATUS_OK;
}

static u8 *payload(struct block *block)
{
	return block->payload_size == block->data_size ? block->data : block->stream;
}

static enum status write_block(struct transfer *transfer, struct block *block)
{
	u8 header[BLOCK_HEADER_SIZE];

	put_unaligned_le32(block->data_size, header + BLOCK_DATA_SIZE);
	put_unaligned_le32(block->payload_size, header + BLOCK_PAYLOAD_SIZE);
	put_unaligned_le32(block->checksum, header + BLOCK_CHECKSUM);
	return transfer_write(transfer, header, sizeof(header)) ?:
	       transfer_write(transfer, payload(block), block->payload_size);
}

static enum status fill_block(struct transfer *transfer, struct block *block)
{
	size_t length;
	enum status status = transfer_read(transfer, block->data, FRAME_BLOCK_SIZE, &length);

	block->data_size = length;
	block->checksum = crc32_update(block->checksum, block->data, length);
	return status;
}

enum status frame_write(struct transfer *transfer, struct coder *coder)
{
	struct block *block = allocate(1, sizeof(*block));
	enum status status = write_header(transfer, coder->name);

	while (!status) {
		status = fill_block(transfer, block) ?: encode_block(transfer, coder, block) ?:
			 write_block(transfer, block);
		if (!block->data_size)
			break;
	}
	free(block);
	return status;
}

static enum status read_name(struct transfer *transfer, u8 *header)
{
	unsigned int length = header[HEADER_NAME_LENGTH];
	u8 *name = header + HEADER_NAME;
	enum status status;

	if (!length || length > ALG_NAME_MAX)
		return STATUS_BAD_HEADER;
	status = read_exactly(transfer, name, length + sizeof(u32));
	if (status)
		return status;
	if (get_unaligned_le32(name + length) != crc32_update(0, header, HEADER_NAME + length))
		return STATUS_BAD_HEADER;

	for (unsigned int i = 0; i < length; i++)
		if (name[i] <= ' ' || name[i] > '~')
			return STATUS_BAD_HEADER;
	memcpy(transfer->algorithm, name, length);
	transfer->algorithm[length] = '\0';
	return STATUS_OK;
}

static enum status read_header(struct transfer *transfer)
{
	u8 header[HEADER_MAX_SIZE];
	enum status status = read_exactly(transfer, header, HEADER_VERSION + 1);

	if (status)
		return status;
	/* The version is checked first, since a later one may put the checksum elsewhere. */
	transfer->version = header[HEADER_VERSION];
	if (transfer->version != FRAME_VERSION)
		return transfer->version > FRAME_VERSION ? STATUS_NEWER_VERSION : STATUS_BAD_HEADER;
	return read_exactly(transfer, header + HEADER_NAME_LENGTH, 1) ?:
	       read_name(transfer, header);
}

static enum status read_block(struct transfer *transfer, struct block *block)
{
	u8 header[BLOCK_HEADER_SIZE];
	enum status status = read_exactly(transfer, header, sizeof(header));

	if (status)
		return status;
	block->data_size = get_unaligned_le32(header + BLOCK_DATA_SIZE);
	block->payload_size = get_unaligned_le32(header + BLOCK_PAYLOAD_SIZE);
	block->checksum = get_unaligned_le32(header + BLOCK_CHECKSUM);
	if (block->data_size > FRAME_BLOCK_SIZE || block->payload_size > block->data_size ||
	    (block->data_size && !block->payload_size))
		return STATUS_BAD_SIZE;
	return read_exactly(transfer, payload(block), block->payload_size);
}

static enum status decode_block(struct transfer *transfer, struct coder *coder, struct block *block)
{
	unsigned int length = block->data_size;
	int err;

	if (payload(block) == block->data)
		return STATUS_OK;
	err = coder_call(coder, ALG_OP_DECOMPRESS, block->stream, block->payload_size, block->data,
			 &length);
	if (!err)
		return length == block->data_size ? STATUS_OK : STATUS_BAD_STREAM;
	transfer->error = err;
	return diagnose_stream(coder, block->stream, block->payload_size, err);
}

static enum status read_blocks(struct transfer *transfer, struct coder *coder, struct block *block)
{
	enum status status;
	u32 checksum = 0;

	do {
		status = read_block(transfer, block) ?: decode_block(transfer, coder, block);
		if (status)
			return status;
		checksum = crc32_update(checksum, block->data, block->data_size);
		if (checksum != block->checksum)
			return STATUS_BAD_CHECKSUM;
		status = transfer_write(transfer, block->data, block->data_size);
	} while (!status && block->data_size);
	return status;
}

static enum status read_frame(struct transfer *transfer, enum engine engine, struct block *block)
{
	enum status status = read_header(transfer);
	struct coder coder;
	int err;

	if (status)
		return status;
	err = coder_open(&coder, transfer->algorithm, engine);
	if (err)
		return with_error(transfer, STATUS_NO_CODER, err);
	status = read_blocks(transfer, &coder, block);
	coder_close(&coder);
	return status;
}

/* tar fills its last record with zeros when it writes to a tape or a FIFO. */
static enum status skip_padding(struct transfer *transfer)
{
	static const u8 zeros[PADDING_UNIT];
	u8 bytes[PADDING_UNIT];
	enum status status;
	size_t length;

	do {
		status = transfer_read(transfer, bytes, sizeof(bytes), &length);
		if (!status && memcmp(bytes, zeros, length))
			return STATUS_TRAILING_DATA;
	} while (!status && length);
	return status ?: transfer->bytes_in % PADDING_UNIT ? STATUS_TRAILING_DATA : STATUS_OK;
}

static enum status read_other_data(struct transfer *transfer, bool follows_frame)
{
	enum status status = transfer_peek(transfer, MAX_PEEK);

	transfer->kind = identify_file(transfer->ahead, transfer->ahead_length);
	return status ?: follows_frame ? skip_padding(transfer) : STATUS_OTHER_FORMAT;
}

enum status frame_read(struct transfer *transfer, enum engine engine)
{
	struct block *block = allocate(1, sizeof(*block));
	enum status status = transfer_peek(transfer, sizeof(magic));
	bool follows_frame = false;

	while (!status && starts_like_frame(transfer->ahead, transfer->ahead_length)) {
		status = read_frame(transfer, engine, block) ?:
			 transfer_peek(transfer, sizeof(magic));
		follows_frame = true;
	}
	free(block);
	if (!status && transfer->ahead_length)
		return read_other_data(transfer, follows_frame);
	return status ?: follows_frame ? STATUS_OK : STATUS_EMPTY;
}
