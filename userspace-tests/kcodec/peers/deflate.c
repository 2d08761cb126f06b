// SPDX-License-Identifier: GPL-2.0-only
/* zlib, with the settings of the kernel's crypto/deflate.c. */
#define ZLIB_CONST
#include <zlib.h>

#include "peers/peers.h"

#define RAW_WINDOW_BITS	(-11)
#define MEMORY_LEVEL	8

static int run(z_stream *stream, int (*code)(z_stream *stream, int flush), const u8 *src,
	       unsigned int slen, u8 *dst, unsigned int *dlen)
{
	stream->next_in = src;
	stream->avail_in = slen;
	stream->next_out = dst;
	stream->avail_out = *dlen;
	if (code(stream, Z_FINISH) != Z_STREAM_END)
		return stream->avail_out ? -EBADMSG : -ENOSPC;
	*dlen = stream->total_out;
	return 0;
}

static int pack(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	static z_stream stream;

	if (stream.state ? deflateReset(&stream) :
			   deflateInit2(&stream, Z_DEFAULT_COMPRESSION, Z_DEFLATED, RAW_WINDOW_BITS,
					MEMORY_LEVEL, Z_DEFAULT_STRATEGY))
		return -ENOMEM;
	return run(&stream, deflate, src, slen, dst, dlen);
}

static int unpack(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	static z_stream stream;

	if (stream.state ? inflateReset(&stream) : inflateInit2(&stream, RAW_WINDOW_BITS))
		return -ENOMEM;
	return run(&stream, inflate, src, slen, dst, dlen);
}

const struct kcodec peer_deflate = {
	.name = "deflate",
	.compress = pack,
	.decompress = unpack,
};
