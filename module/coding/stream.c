// SPDX-License-Identifier: GPL-2.0-only
/*
 * A stream is STORED and the data, or a header and a body. The header:
 *
 *   1 byte	tables << 5 | length bytes << 3 | mode
 *   4 bytes	the tables' checksum, only with TABLES_LOCAL
 *   0-3 bytes	the length of the data less one; none stands for 4096
 *
 * Numbers are little-endian, and a length takes as few bytes as it can.
 */
#include "coding/stream.h"

#define STORED			0
#define TABLES_SHIFT		5
#define LENGTH_BYTES_SHIFT	3
#define LENGTH_BYTES_MASK	3

/* The other values are spare, for the tables and formats of later releases. */
enum {
	TABLES_RELEASED = 1,
	TABLES_LOCAL = 7,
};

static_assert(TABLES_RELEASED << TABLES_SHIFT == STREAM_PAGE_HEADER);

static u32 checksum_of(const struct stream_tables *tables)
{
	u32 checksum = *tables->id;

	for (size_t i = 0; i < ARRAY_SIZE(tables->borrowed) && tables->borrowed[i]; i++)
		checksum ^= *tables->borrowed[i]->id ^ tables->borrowed[i]->released_id;
	return checksum;
}

static unsigned int tables_field(const struct stream_tables *tables)
{
	return checksum_of(tables) == tables->released_id ? TABLES_RELEASED : TABLES_LOCAL;
}

static unsigned int length_offset(const struct stream_tables *tables)
{
	return tables_field(tables) == TABLES_LOCAL ? 1 + sizeof(u32) : 1;
}

static unsigned int length_bytes(unsigned int length)
{
	if (length == STREAM_IMPLIED_LENGTH)
		return 0;
	return 1 + (length > BIT(8)) + (length > BIT(16));
}

static void write_header(const struct stream_tables *tables, unsigned int mode,
			 unsigned int length, u8 *dst)
{
	unsigned int bytes = length_bytes(length);

	dst[0] = tables_field(tables) << TABLES_SHIFT | bytes << LENGTH_BYTES_SHIFT | mode;
	if (tables_field(tables) == TABLES_LOCAL)
		put_unaligned_le32(checksum_of(tables), dst + 1);
	for (unsigned int i = 0; i < bytes; i++)
		dst[length_offset(tables) + i] = (length - 1) >> 8 * i;
}

static unsigned int read_length(const u8 *src, unsigned int bytes)
{
	unsigned int length = 0;

	if (!bytes)
		return STREAM_IMPLIED_LENGTH;
	while (bytes--)
		length = length << 8 | src[bytes];
	return length + 1;
}

unsigned int kcodec_stream_bound(unsigned int slen)
{
	return slen + 1;
}

/* Returns the length of the coded stream, or -ENOSPC if it is longer than @limit. */
static int encode(const struct stream_format *format, const struct codec_job *job,
		  unsigned int limit)
{
	unsigned int bytes = length_bytes(job->slen), mode = 0, header;
	struct codec_job body = *job;
	int size;

	if (limit <= 1 + bytes)
		return -ENOSPC;
	body.dst += 1 + bytes;
	body.dlen = limit - 1 - bytes;
	size = format->encode(&body, &mode);
	if (size < 0)
		return size;

	/* Only the chosen mode tells whether the header needs room for a checksum. */
	header = length_offset(format->modes[mode]) + bytes;
	if (header + size > limit)
		return -ENOSPC;
	if (job->dst + header != body.dst)
		memmove(job->dst + header, body.dst, size);
	write_header(format->modes[mode], mode, job->slen, job->dst);
	return header + size;
}

int kcodec_stream_compress(const struct stream_format *format, const struct codec_job *job)
{
	/* A coded stream must be shorter than the stored one. */
	int size = encode(format, job, min_t(unsigned int, job->dlen, job->slen));

	if (size >= 0)
		return size;
	if (job->dlen < kcodec_stream_bound(job->slen))
		return -ENOSPC;
	job->dst[0] = STORED;
	memcpy(job->dst + 1, job->src, job->slen);
	return kcodec_stream_bound(job->slen);
}

bool kcodec_stream_is_foreign(const struct stream_format *format, const u8 *src, unsigned int slen)
{
	const struct stream_tables *tables;

	if (!slen || src[0] == STORED)
		return false;
	tables = format->modes[src[0] % STREAM_MAX_MODES];
	if (!tables || src[0] >> TABLES_SHIFT != tables_field(tables))
		return true;
	return tables_field(tables) == TABLES_LOCAL && slen >= length_offset(tables) &&
	       get_unaligned_le32(src + 1) != checksum_of(tables);
}

static int unstore(const struct codec_job *job)
{
	unsigned int length = job->slen - 1;

	if (!length)
		return -EBADMSG;
	if (length > KCODEC_MAX_SIZE)
		return -EMSGSIZE;
	if (length > job->dlen)
		return -ENOSPC;
	memcpy(job->dst, job->src + 1, length);
	return length;
}

int kcodec_stream_decompress(const struct stream_format *format, const struct codec_job *job)
{
	unsigned int bytes = job->src[0] >> LENGTH_BYTES_SHIFT & LENGTH_BYTES_MASK;
	unsigned int mode = job->src[0] % STREAM_MAX_MODES;
	struct codec_job body = *job;
	unsigned int header, length;
	int err;

	if (job->src[0] == STORED)
		return unstore(job);
	if (kcodec_stream_is_foreign(format, job->src, job->slen))
		return -EBADMSG;
	header = length_offset(format->modes[mode]) + bytes;
	if (job->slen <= header)
		return -EBADMSG;

	length = read_length(job->src + header - bytes, bytes);
	/* A coded stream is never longer than its data, which bounds the work. */
	if (length_bytes(length) != bytes || length > KCODEC_MAX_SIZE || job->slen > length)
		return -EBADMSG;
	if (length > job->dlen)
		return -ENOSPC;

	body.src += header;
	body.slen -= header;
	body.dlen = length;
	err = format->decode(&body, mode);
	return err ? err : (int)length;
}
