// SPDX-License-Identifier: GPL-2.0-only
/*
 * Stands for a compressor that doubles its input and ignores its capacity. Where
 * that one would overrun the buffer, this one fails with -ERANGE.
 *
 * "room-checker" is offered through every interface, and "room-checker-alone"
 * through scomp only.
 */
#include <crypto/internal/scompress.h>
#include <linux/module.h>

#include "compat/crypto.h"

static int check_room(unsigned int slen, u8 *dst, unsigned int *dlen)
{
	if (*dlen < 2 * slen)
		return -ERANGE;
	memset(dst, 0, 2 * slen);
	*dlen = 1;
	return 0;
}

static void *alloc_nothing(SCOMP_ALLOC_PARAMS)
{
	return ZERO_SIZE_PTR;
}

static void free_nothing(SCOMP_FREE_PARAMS(context))
{
}

static int scomp_check(struct crypto_scomp *tfm, const u8 *src, unsigned int slen,
		       u8 *dst, unsigned int *dlen, void *context)
{
	return check_room(slen, dst, dlen);
}

#define CHECKER(name) {						\
	SCOMP_CTX_OPS(alloc_nothing, free_nothing),		\
	.compress		= scomp_check,			\
	.decompress		= scomp_check,			\
	.base.cra_name		= name,				\
	.base.cra_driver_name	= name "-scomp",		\
	.base.cra_module	= THIS_MODULE,			\
}

static struct scomp_alg checkers[] = { CHECKER("room-checker"), CHECKER("room-checker-alone") };

#ifdef HAVE_LEGACY_COMPRESS
static int legacy_check(struct crypto_tfm *tfm, const u8 *src, unsigned int slen,
			u8 *dst, unsigned int *dlen)
{
	return check_room(slen, dst, dlen);
}

static struct crypto_alg twins[] = { {
	.cra_name	 = "room-checker",
	.cra_driver_name = "room-checker-generic",
	.cra_flags	 = CRYPTO_ALG_TYPE_COMPRESS,
	.cra_module	 = THIS_MODULE,
	.cra_u.compress	 = { .coa_compress = legacy_check, .coa_decompress = legacy_check },
} };
#else
static struct crypto_alg twins[0];
#endif

static int __init room_checker_init(void)
{
	int err = crypto_register_algs(twins, ARRAY_SIZE(twins));

	if (err)
		return err;
	err = crypto_register_scomps(checkers, ARRAY_SIZE(checkers));
	if (err)
		crypto_unregister_algs(twins, ARRAY_SIZE(twins));
	return err;
}

static void __exit room_checker_exit(void)
{
	crypto_unregister_scomps(checkers, ARRAY_SIZE(checkers));
	crypto_unregister_algs(twins, ARRAY_SIZE(twins));
}

module_init(room_checker_init);
module_exit(room_checker_exit);

MODULE_ALIAS_CRYPTO("room-checker");
MODULE_ALIAS_CRYPTO("room-checker-alone");
MODULE_DESCRIPTION("A compressor that reports too little room, for tests");
MODULE_LICENSE("GPL");
