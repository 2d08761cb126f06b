// SPDX-License-Identifier: GPL-2.0-only
/* The scomp interface, which serves zswap and every other caller of acomp. */
#include <crypto/internal/scompress.h>
#include <linux/module.h>

#include "crypto/context.h"
#include "crypto/register.h"

static int scomp_compress(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			  u8 *dst, unsigned int *dlen, void *ctx)
{
	struct kcodec_context *context = ctx;

	return context->codec->compress(src, slen, dst, dlen, context->workspace);
}

static int scomp_decompress(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
			    u8 *dst, unsigned int *dlen, void *ctx)
{
	struct kcodec_context *context = ctx;

	return context->codec->decompress(src, slen, dst, dlen, context->workspace);
}

static void scomp_free(SCOMP_FREE_PARAMS(ctx))
{
	kcodec_context_free(ctx);
}

/* scomp does not tell an allocator its algorithm, so each algorithm gets its own. */
#define KCODEC(id, name)					\
static void *scomp_alloc_##id(SCOMP_ALLOC_PARAMS)		\
{								\
	return kcodec_context_alloc(kcodec_find(name));		\
}								\
MODULE_ALIAS_CRYPTO(name);					\
MODULE_ALIAS_CRYPTO(name "-scomp");
#include "codecs/list.h"
#undef KCODEC

static struct scomp_alg algs[] = {
#define KCODEC(id, name) {					\
	SCOMP_CTX_OPS(scomp_alloc_##id, scomp_free),		\
	.compress		= scomp_compress,		\
	.decompress		= scomp_decompress,		\
	.base.cra_name		= name,				\
	.base.cra_driver_name	= name "-scomp",		\
	.base.cra_module	= THIS_MODULE,			\
},
#include "codecs/list.h"
#undef KCODEC
};

int kcodec_register_scomp(void)
{
	return crypto_register_scomps(algs, ARRAY_SIZE(algs));
}

void kcodec_unregister_scomp(void)
{
	crypto_unregister_scomps(algs, ARRAY_SIZE(algs));
}
