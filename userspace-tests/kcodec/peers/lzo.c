// SPDX-License-Identifier: GPL-2.0-only
#include <lzo/lzo1x.h>

#include "peers/peers.h"

/* The library takes no capacity, but documents this worst case. */
#define LONGEST_STREAM(slen) ((slen) + (slen) / 16 + 64 + 3)

static int compress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	lzo_uint length;

	if (*dlen < LONGEST_STREAM(slen) || lzo1x_1_compress(src, slen, dst, &length, workspace))
		return -ENOSPC;
	*dlen = length;
	return 0;
}

static int decompress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	lzo_uint length = *dlen;

	if (lzo1x_decompress_safe(src, slen, dst, &length, NULL))
		return -EBADMSG;
	*dlen = length;
	return 0;
}

const struct kcodec peer_lzo = {
	.name = "lzo",
	.workspace_size = LZO1X_1_MEM_COMPRESS,
	.compress = compress,
	.decompress = decompress,
};
