// SPDX-License-Identifier: GPL-2.0-only
/*
 * zstd at the kernel's level and at the highest ordinary one, with contexts that are reused.
 * A third peer has a dictionary, through the calls that zram makes from Linux 6.12: that is
 * prepared once for each direction, at level 3 and with the parameters that suit a page.
 */
#define ZSTD_STATIC_LINKING_ONLY
#include <zstd.h>

#include "peers/peers.h"

#define DICTIONARY_LEVEL 3

static ZSTD_CDict *compress_dictionary;
static ZSTD_DDict *decompress_dictionary;

static bool prepare(const void *dictionary, size_t size, unsigned int block_size)
{
	ZSTD_compressionParameters parameters = ZSTD_getCParams(DICTIONARY_LEVEL, block_size, size);

	compress_dictionary = ZSTD_createCDict_advanced(dictionary, size, ZSTD_dlm_byRef,
							ZSTD_dct_auto, parameters,
							ZSTD_defaultCMem);
	decompress_dictionary = ZSTD_createDDict_byReference(dictionary, size);
	return compress_dictionary && decompress_dictionary;
}

/* A @dictionary brings its own level. */
static int compress(ZSTD_CCtx **context, int level, const ZSTD_CDict *dictionary, const u8 *src,
		    unsigned int slen, u8 *dst, unsigned int *dlen)
{
	size_t length;

	*context = *context ?: ZSTD_createCCtx();
	if (!*context)
		return -ENOMEM;
	length = dictionary ?
		 ZSTD_compress_usingCDict(*context, dst, *dlen, src, slen, dictionary) :
		 ZSTD_compressCCtx(*context, dst, *dlen, src, slen, level);
	if (ZSTD_isError(length))
		return -EIO;
	*dlen = length;
	return 0;
}

static int compress_3(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		      void *workspace)
{
	static ZSTD_CCtx *context;

	return compress(&context, 3, NULL, src, slen, dst, dlen);
}

static int compress_19(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		       void *workspace)
{
	static ZSTD_CCtx *context;

	return compress(&context, 19, NULL, src, slen, dst, dlen);
}

static int compress_dict(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
			 void *workspace)
{
	static ZSTD_CCtx *context;

	return compress(&context, DICTIONARY_LEVEL, compress_dictionary, src, slen, dst, dlen);
}

static int decompress(ZSTD_DCtx **context, const ZSTD_DDict *dictionary, const u8 *src,
		      unsigned int slen, u8 *dst, unsigned int *dlen)
{
	size_t length;

	*context = *context ?: ZSTD_createDCtx();
	if (!*context)
		return -ENOMEM;
	length = dictionary ?
		 ZSTD_decompress_usingDDict(*context, dst, *dlen, src, slen, dictionary) :
		 ZSTD_decompressDCtx(*context, dst, *dlen, src, slen);
	if (ZSTD_isError(length))
		return -EBADMSG;
	*dlen = length;
	return 0;
}

static int decompress_plain(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
			    void *workspace)
{
	static ZSTD_DCtx *context;

	return decompress(&context, NULL, src, slen, dst, dlen);
}

static int decompress_dict(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
			   void *workspace)
{
	static ZSTD_DCtx *context;

	return decompress(&context, decompress_dictionary, src, slen, dst, dlen);
}

const struct kcodec peer_zstd_3 = {
	.name = "zstd-3",
	.compress = compress_3,
	.decompress = decompress_plain,
};

const struct kcodec peer_zstd_19 = {
	.name = "zstd-19",
	.compress = compress_19,
	.decompress = decompress_plain,
};

const struct dictionary_peer peer_zstd_dict = {
	.codec = {
		.name = "zstd-dict",
		.compress = compress_dict,
		.decompress = decompress_dict,
	},
	.prepare = prepare,
};
