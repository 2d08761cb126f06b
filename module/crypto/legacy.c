// SPDX-License-Identifier: GPL-2.0-only
/* The legacy crypto_comp interface, which zram uses on the kernels that have it. */
#include <crypto/algapi.h>
#include <linux/module.h>

#include "crypto/context.h"
#include "crypto/register.h"

#ifdef HAVE_LEGACY_COMPRESS

static struct kcodec_context **context_of(struct crypto_tfm *tfm)
{
	return crypto_tfm_ctx(tfm);
}

static int legacy_init(struct crypto_tfm *tfm)
{
	*context_of(tfm) = kcodec_context_alloc(kcodec_find(crypto_tfm_alg_name(tfm)));
	return PTR_ERR_OR_ZERO(*context_of(tfm));
}

static void legacy_exit(struct crypto_tfm *tfm)
{
	kcodec_context_free(*context_of(tfm));
}

static int legacy_compress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			   u8 *dst, unsigned int *dlen)
{
	struct kcodec_context *context = *context_of(tfm);

	return context->codec->compress(src, slen, dst, dlen, context->workspace);
}

static int legacy_decompress(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			     u8 *dst, unsigned int *dlen)
{
	struct kcodec_context *context = *context_of(tfm);

	return context->codec->decompress(src, slen, dst, dlen, context->workspace);
}

#define KCODEC(id, name) MODULE_ALIAS_CRYPTO(name "-generic");
#include "codecs/list.h"
#undef KCODEC

static struct crypto_alg algs[] = {
#define KCODEC(id, name) {						\
	.cra_name		= name,					\
	.cra_driver_name	= name "-generic",			\
	.cra_flags		= CRYPTO_ALG_TYPE_COMPRESS,		\
	.cra_ctxsize		= sizeof(struct kcodec_context *),	\
	.cra_module		= THIS_MODULE,				\
	.cra_init		= legacy_init,				\
	.cra_exit		= legacy_exit,				\
	.cra_u.compress = {						\
		.coa_compress	= legacy_compress,			\
		.coa_decompress	= legacy_decompress,			\
	},								\
},
#include "codecs/list.h"
#undef KCODEC
};

int kcodec_register_legacy(void)
{
	return crypto_register_algs(algs, ARRAY_SIZE(algs));
}

void kcodec_unregister_legacy(void)
{
	crypto_unregister_algs(algs, ARRAY_SIZE(algs));
}

#endif /* HAVE_LEGACY_COMPRESS */
