// SPDX-License-Identifier: GPL-2.0-only
/* A faulty algorithm for zram to notice: it reports success with less than a page. */
#include <crypto/internal/scompress.h>
#include <linux/device/driver.h>
#include <linux/module.h>

#include "compat/crypto.h"

#define KEPT_BYTES	64U

static int keep_start(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen)
{
	*dlen = min3(slen, *dlen, KEPT_BYTES);
	memcpy(dst, src, *dlen);
	return 0;
}

/* The algorithm registers through whichever interface this kernel's zram uses. */
#ifdef HAVE_LEGACY_COMPRESS

static int transform(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
		     u8 *dst, unsigned int *dlen)
{
	return keep_start(src, slen, dst, dlen);
}

static struct crypto_alg algorithm = {
	.cra_name	 = "short-decoder",
	.cra_driver_name = "short-decoder-generic",
	.cra_flags	 = CRYPTO_ALG_TYPE_COMPRESS,
	.cra_module	 = THIS_MODULE,
	.cra_u.compress	 = { .coa_compress = transform, .coa_decompress = transform },
};

module_driver(algorithm, crypto_register_alg, crypto_unregister_alg);

#else

static void *alloc_context(SCOMP_ALLOC_PARAMS)
{
	return ZERO_SIZE_PTR;
}

static void free_context(SCOMP_FREE_PARAMS(context))
{
}

static int transform(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
		     u8 *dst, unsigned int *dlen, void *context)
{
	return keep_start(src, slen, dst, dlen);
}

static struct scomp_alg algorithm = {
	SCOMP_CTX_OPS(alloc_context, free_context),
	.compress		= transform,
	.decompress		= transform,
	.base.cra_name		= "short-decoder",
	.base.cra_driver_name	= "short-decoder-scomp",
	.base.cra_module	= THIS_MODULE,
};

module_driver(algorithm, crypto_register_scomp, crypto_unregister_scomp);

#endif

MODULE_DESCRIPTION("A compressor that loses data, for tests");
MODULE_LICENSE("GPL");
