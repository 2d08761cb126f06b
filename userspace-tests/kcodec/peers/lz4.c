// SPDX-License-Identifier: GPL-2.0-only
#include <lz4.h>

#include "peers/peers.h"

static int compress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	int length = LZ4_compress_fast_extState(workspace, (const char *)src, (char *)dst, slen,
						*dlen, 1);

	if (length <= 0)
		return -ENOSPC;
	*dlen = length;
	return 0;
}

static int decompress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	int length = LZ4_decompress_safe((const char *)src, (char *)dst, slen, *dlen);

	if (length < 0)
		return -EBADMSG;
	*dlen = length;
	return 0;
}

const struct kcodec peer_lz4 = {
	.name = "lz4",
	.workspace_size = sizeof(LZ4_stream_t),
	.compress = compress,
	.decompress = decompress,
};
