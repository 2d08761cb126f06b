// SPDX-License-Identifier: GPL-2.0-only
/*
 * zstd with a dictionary, through the calls that zram makes from Linux 6.12: the dictionary is
 * prepared once for each direction, at level 3 and with the parameters that suit a page.
 */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include "peers/peers.h"

#define LEVEL 3

static ZSTD_CDict *compress_dictionary;
static ZSTD_DDict *decompress_dictionary;

static bool prepare(const void *dictionary, size_t size, unsigned int block_size)
{
	ZSTD_compressionParameters parameters = ZSTD_getCParams(LEVEL, block_size, size);

	compress_dictionary = ZSTD_createCDict_advanced(dictionary, size, ZSTD_dlm_byRef,
							ZSTD_dct_auto, parameters,
							ZSTD_defaultCMem);
	decompress_dictionary = ZSTD_createDDict_byReference(dictionary, size);
	return compress_dictionary && decompress_dictionary;
}

static int compress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen, void *workspace)
{
	static ZSTD_CCtx *context;
	size_t length;

	context = context ?: ZSTD_createCCtx();
	if (!context)
		return -ENOMEM;
	length = ZSTD_compress_usingCDict(context, dst, *dlen, src, slen, compress_dictionary);
	if (ZSTD_isError(length))
		return -EIO;
	*dlen = length;
	return 0;
}

static int decompress(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	static ZSTD_DCtx *context;
	size_t length;

	context = context ?: ZSTD_createDCtx();
	if (!context)
		return -ENOMEM;
	length = ZSTD_decompress_usingDDict(context, dst, *dlen, src, slen, decompress_dictionary);
	if (ZSTD_isError(length))
		return -EBADMSG;
	*dlen = length;
	return 0;
}

const struct dictionary_peer peer_zstd_dict = {
	.codec = {
		.name = "zstd-dict",
		.compress = compress,
		.decompress = decompress,
	},
	.prepare = prepare,
};
