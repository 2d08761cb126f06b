// SPDX-License-Identifier: GPL-2.0-only
/* Documentation/formats/frame.rst specifies what is written here. */
#include <stdlib.h>

#include "crc32.h"
#include "fail.h"
#include "frame.h"

static const u8 magic[] = { 0x89, 'K', 'C', 'F' };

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
	u32 payload_size;	/* the same for data that is stored, else less */
	u32 checksum;		/* of the frame's data up to here, so that order counts too */
	u8 data[FRAME_BLOCK_SIZE];
	/* Some of the kernel's compressors ignore the capacity, and count on twice the input. */
	u8 stream[2 * FRAME_BLOCK_SIZE];
};

static enum frame_status fail_with(struct frame_job *job, enum frame_status status, int error)
{
	job->error = error;
	return status;
}

static enum frame_status put(struct frame_job *job, const u8 *bytes, size_t length)
{
	if (fwrite(bytes, 1, length, job->out) != length)
		return fail_with(job, FRAME_WRITE_ERROR, -errno);
	return FRAME_OK;
}

static enum frame_status get(struct frame_job *job, u8 *bytes, size_t length)
{
	if (fread(bytes, 1, length, job->in) == length)
		return FRAME_OK;
	return ferror(job->in) ? fail_with(job, FRAME_READ_ERROR, -errno) : FRAME_TRUNCATED;
}

static enum frame_status write_header(struct frame_job *job, const char *name)
{
	size_t end = HEADER_NAME + strlen(name);
	u8 header[HEADER_MAX_SIZE];

	memcpy(header, magic, sizeof(magic));
	header[HEADER_VERSION] = FRAME_VERSION;
	header[HEADER_NAME_LENGTH] = strlen(name);
	memcpy(header + HEADER_NAME, name, strlen(name));
	put_unaligned_le32(crc32_update(0, header, end), header + end);
	return put(job, header, end + sizeof(u32));
}

static enum frame_status encode_block(struct frame_job *job, struct coder *coder,
				      struct block *block)
{
	unsigned int length = sizeof(block->stream);
	int err;

	block->payload_size = block->data_size;
	if (!block->data_size)
		return FRAME_OK;

	err = coder_call(coder, ALG_OP_COMPRESS, block->data, block->data_size, block->stream,
			 &length);
	if (err && !coder_lacked_room(coder, err))
		return fail_with(job, FRAME_CODER_ERROR, err);
	if (!err && length < block->data_size)
		block->payload_size = length;
	return FRAME_OK;
}

static u8 *payload(struct block *block)
{
	return block->payload_size == block->data_size ? block->data : block->stream;
}

static enum frame_status write_block(struct frame_job *job, struct block *block)
{
	u8 header[BLOCK_HEADER_SIZE];

	put_unaligned_le32(block->data_size, header + BLOCK_DATA_SIZE);
	put_unaligned_le32(block->payload_size, header + BLOCK_PAYLOAD_SIZE);
	put_unaligned_le32(block->checksum, header + BLOCK_CHECKSUM);
	return put(job, header, sizeof(header)) ?: put(job, payload(block), block->payload_size);
}

static enum frame_status fill_block(struct frame_job *job, struct block *block)
{
	block->data_size = feof(job->in) ? 0 : fread(block->data, 1, FRAME_BLOCK_SIZE, job->in);
	if (ferror(job->in))
		return fail_with(job, FRAME_READ_ERROR, -errno);
	block->checksum = crc32_update(block->checksum, block->data, block->data_size);
	return FRAME_OK;
}

enum frame_status frame_write(struct frame_job *job, struct coder *coder)
{
	struct block *block = allocate(1, sizeof(*block));
	enum frame_status status = write_header(job, coder->name);

	memcpy(job->algorithm, coder->name, sizeof(job->algorithm));
	while (!status) {
		status = fill_block(job, block) ?: encode_block(job, coder, block) ?:
			 write_block(job, block);
		if (!block->data_size)
			break;
	}
	free(block);
	return status;
}

/* Byte by byte, so that a short file of another kind is not taken for a truncated frame. */
static enum frame_status read_magic(struct frame_job *job, u8 *header)
{
	for (size_t i = 0; i < sizeof(magic); i++) {
		enum frame_status status = get(job, header + i, 1);

		if (status)
			return status;
		if (header[i] != magic[i])
			return FRAME_NOT_A_FRAME;
	}
	return FRAME_OK;
}

static enum frame_status read_name(struct frame_job *job, u8 *header)
{
	unsigned int length = header[HEADER_NAME_LENGTH];
	u8 *name = header + HEADER_NAME;
	enum frame_status status;

	if (!length || length > ALG_NAME_MAX)
		return FRAME_BAD_HEADER;
	status = get(job, name, length + sizeof(u32));
	if (status)
		return status;
	if (get_unaligned_le32(name + length) != crc32_update(0, header, HEADER_NAME + length))
		return FRAME_BAD_HEADER;

	for (unsigned int i = 0; i < length; i++)
		if (name[i] <= ' ' || name[i] > '~')
			return FRAME_BAD_HEADER;
	memcpy(job->algorithm, name, length);
	job->algorithm[length] = '\0';
	return FRAME_OK;
}

static enum frame_status read_header(struct frame_job *job)
{
	u8 header[HEADER_MAX_SIZE];
	enum frame_status status = read_magic(job, header) ?: get(job, header + HEADER_VERSION, 1);

	if (status)
		return status;
	/* Before the checksum: a later version may lay the rest out differently. */
	job->version = header[HEADER_VERSION];
	if (job->version != FRAME_VERSION)
		return job->version > FRAME_VERSION ? FRAME_NEWER_VERSION : FRAME_BAD_HEADER;
	return get(job, header + HEADER_NAME_LENGTH, 1) ?: read_name(job, header);
}

static enum frame_status read_block(struct frame_job *job, struct block *block)
{
	u8 header[BLOCK_HEADER_SIZE];
	enum frame_status status = get(job, header, sizeof(header));

	if (status)
		return status;
	block->data_size = get_unaligned_le32(header + BLOCK_DATA_SIZE);
	block->payload_size = get_unaligned_le32(header + BLOCK_PAYLOAD_SIZE);
	block->checksum = get_unaligned_le32(header + BLOCK_CHECKSUM);
	if (block->data_size > FRAME_BLOCK_SIZE || block->payload_size > block->data_size ||
	    (block->data_size && !block->payload_size))
		return FRAME_BAD_SIZE;
	return get(job, payload(block), block->payload_size);
}

static bool library_reads(const struct kcodec *codec, const u8 *stream, unsigned int length)
{
	unsigned int capacity = KCODEC_MAX_SIZE;
	u8 *data = allocate(1, capacity);
	struct coder coder;
	int err;

	coder_open_native(&coder, codec);
	err = coder_call(&coder, ALG_OP_DECOMPRESS, stream, length, data, &capacity);
	coder_close(&coder);
	free(data);
	return !err;
}

enum frame_status diagnose_stream(const struct coder *coder, const u8 *stream, unsigned int length,
				  int err)
{
	const struct kcodec *codec = coder->codec;

	if (err == -ENOMEM || err == -ENOBUFS)
		return FRAME_CODER_ERROR;
	if (err != -EBADMSG || !codec || !codec->is_foreign)
		return FRAME_BAD_STREAM;
	if (codec->is_foreign(stream, length))
		return FRAME_FOREIGN_STREAM;
	if (coder->engine == ENGINE_KERNEL && library_reads(codec, stream, length))
		return FRAME_FOREIGN_MODULE;
	return FRAME_BAD_STREAM;
}

static enum frame_status decode_block(struct frame_job *job, struct coder *coder,
				      struct block *block)
{
	unsigned int length = block->data_size;
	int err;

	if (payload(block) == block->data)
		return FRAME_OK;
	err = coder_call(coder, ALG_OP_DECOMPRESS, block->stream, block->payload_size, block->data,
			 &length);
	if (!err)
		return length == block->data_size ? FRAME_OK : FRAME_BAD_STREAM;
	return fail_with(job, diagnose_stream(coder, block->stream, block->payload_size, err), err);
}

static enum frame_status read_blocks(struct frame_job *job, struct coder *coder,
				     struct block *block)
{
	enum frame_status status;
	u32 checksum = 0;

	do {
		status = read_block(job, block) ?: decode_block(job, coder, block);
		if (status)
			return status;
		checksum = crc32_update(checksum, block->data, block->data_size);
		if (checksum != block->checksum)
			return FRAME_BAD_CHECKSUM;
		status = put(job, block->data, block->data_size);
	} while (!status && block->data_size);
	return status;
}

static enum frame_status read_frame(struct frame_job *job, enum engine engine, struct block *block)
{
	enum frame_status status = read_header(job);
	struct coder coder;
	int err;

	if (status)
		return status;
	err = coder_open(&coder, job->algorithm, engine);
	if (err)
		return fail_with(job, FRAME_NO_CODER, err);
	status = read_blocks(job, &coder, block);
	coder_close(&coder);
	return status;
}

enum frame_status frame_read(struct frame_job *job, enum engine engine)
{
	struct block *block = allocate(1, sizeof(*block));
	enum frame_status status = FRAME_EMPTY;

	while (ungetc(getc(job->in), job->in) != EOF) {
		bool follows_frame = status == FRAME_OK;

		status = read_frame(job, engine, block);
		if (status == FRAME_NOT_A_FRAME && follows_frame)
			status = FRAME_TRAILING_DATA;
		if (status)
			break;
	}
	if (ferror(job->in))
		status = fail_with(job, FRAME_READ_ERROR, -errno);
	free(block);
	return status;
}
