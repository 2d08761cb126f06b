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
#include "codecs/stream.h"

#define STORED			0
#define TABLES_SHIFT		5
#define LENGTH_BYTES_SHIFT	3
#define LENGTH_BYTES_MASK	3
#define IMPLIED_LENGTH		4096

/* The other values are spare, for the tables and formats of later releases. */
enum {
	TABLES_RELEASED = 1,
	TABLES_LOCAL = 7,
};

static unsigned int own_tables(const struct stream_format *format)
{
	return *format->tables_id == format->released_tables_id ? TABLES_RELEASED : TABLES_LOCAL;
}

static unsigned int length_offset(const struct stream_format *format)
{
	return own_tables(format) == TABLES_LOCAL ? 1 + sizeof(u32) : 1;
}

static unsigned int length_bytes(unsigned int length)
{
	if (length == IMPLIED_LENGTH)
		return 0;
	return 1 + (length > BIT(8)) + (length > BIT(16));
}

static void write_header(const struct stream_format *format, unsigned int mode,
			 unsigned int length, u8 *dst)
{
	unsigned int bytes = length_bytes(length);

	dst[0] = own_tables(format) << TABLES_SHIFT | bytes << LENGTH_BYTES_SHIFT | mode;
	if (own_tables(format) == TABLES_LOCAL)
		put_unaligned_le32(*format->tables_id, dst + 1);
	for (unsigned int i = 0; i < bytes; i++)
		dst[length_offset(format) + i] = (length - 1) >> 8 * i;
}

static unsigned int read_length(const u8 *src, unsigned int bytes)
{
	unsigned int length = 0;

	if (!bytes)
		return IMPLIED_LENGTH;
	while (bytes--)
		length = length << 8 | src[bytes];
	return length + 1;
}

unsigned int stream_bound(unsigned int slen)
{
	return slen + 1;
}

int stream_compress(const struct stream_format *format, const struct codec_job *job)
{
	unsigned int header = length_offset(format) + length_bytes(job->slen);
	/* Coding has to beat storing. */
	unsigned int limit = min_t(unsigned int, job->dlen, job->slen);

	if (limit > header) {
		struct codec_job body = *job;
		unsigned int mode = 0;
		int size;

		body.dst += header;
		body.dlen = limit - header;
		size = format->encode(&body, &mode);
		if (size >= 0) {
			write_header(format, mode, job->slen, job->dst);
			return header + size;
		}
	}

	if (job->dlen < stream_bound(job->slen))
		return -ENOSPC;
	job->dst[0] = STORED;
	memcpy(job->dst + 1, job->src, job->slen);
	return stream_bound(job->slen);
}

bool stream_is_foreign(const struct stream_format *format, const u8 *src, unsigned int slen)
{
	if (!slen || src[0] == STORED)
		return false;
	if (src[0] >> TABLES_SHIFT != own_tables(format) ||
	    src[0] % STREAM_MAX_MODES >= format->modes)
		return true;
	return own_tables(format) == TABLES_LOCAL && slen >= length_offset(format) &&
	       get_unaligned_le32(src + 1) != *format->tables_id;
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

int stream_decompress(const struct stream_format *format, const struct codec_job *job)
{
	unsigned int bytes = job->src[0] >> LENGTH_BYTES_SHIFT & LENGTH_BYTES_MASK;
	unsigned int header = length_offset(format) + bytes;
	struct codec_job body = *job;
	unsigned int length;
	int err;

	if (job->src[0] == STORED)
		return unstore(job);
	if (stream_is_foreign(format, job->src, job->slen) || job->slen <= header)
		return -EBADMSG;

	length = read_length(job->src + length_offset(format), bytes);
	/* A coded stream is never longer than its data, which bounds the work. */
	if (length_bytes(length) != bytes || length > KCODEC_MAX_SIZE || job->slen > length)
		return -EBADMSG;
	if (length > job->dlen)
		return -ENOSPC;

	body.src += header;
	body.slen -= header;
	body.dlen = length;
	err = format->decode(&body, job->src[0] % STREAM_MAX_MODES);
	return err ? err : (int)length;
}
