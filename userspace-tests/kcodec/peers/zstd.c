// SPDX-License-Identifier: GPL-2.0-only
/* zstd at the kernel's level and at the highest ordinary one, with contexts that are reused. */
#include <zstd.h>

#include "peers/peers.h"

static int compress(ZSTD_CCtx **context, int level, const u8 *src, unsigned int slen, u8 *dst,
		    unsigned int *dlen)
{
	size_t length;

	*context = *context ?: ZSTD_createCCtx();
	if (!*context)
		return -ENOMEM;
	length = ZSTD_compressCCtx(*context, dst, *dlen, src, slen, level);
	if (ZSTD_isError(length))
		return -EIO;
	*dlen = length;
	return 0;
}

static int compress_3(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	static ZSTD_CCtx *context;

	return compress(&context, 3, src, slen, dst, dlen);
}

static int compress_19(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		       void *workspace)
{
	static ZSTD_CCtx *context;

	return compress(&context, 19, src, slen, dst, dlen);
}

static int decompress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	static ZSTD_DCtx *context;
	size_t length;

	context = context ?: ZSTD_createDCtx();
	if (!context)
		return -ENOMEM;
	length = ZSTD_decompressDCtx(context, dst, *dlen, src, slen);
	if (ZSTD_isError(length))
		return -EBADMSG;
	*dlen = length;
	return 0;
}

const struct kcodec peer_zstd_3 = {
	.name = "zstd-3",
	.compress = compress_3,
	.decompress = decompress,
};

const struct kcodec peer_zstd_19 = {
	.name = "zstd-19",
	.compress = compress_19,
	.decompress = decompress,
};
