// SPDX-License-Identifier: GPL-2.0-only
/* kcodec.ko: tests the algorithms, then offers them to the crypto API. */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/fips.h>
#include <linux/module.h>

#include "crypto/register.h"
#include "crypto/selftest.h"

static int __init kcodec_init(void)
{
	int err;

	/* In FIPS mode, the kernel panics if an unsigned module registers an algorithm. */
	if (fips_enabled) {
		pr_err("not available in FIPS mode; boot without fips=1 to use it\n");
		return -EOPNOTSUPP;
	}

	err = kcodec_selftest();
	if (err)
		return err;

	err = kcodec_register_legacy();
	if (err)
		return err;

	err = kcodec_register_scomp();
	if (err)
		kcodec_unregister_legacy();
	return err;
}

static void __exit kcodec_exit(void)
{
	kcodec_unregister_scomp();
	kcodec_unregister_legacy();
}

module_init(kcodec_init);
module_exit(kcodec_exit);

MODULE_AUTHOR("The kcodec developers");
MODULE_DESCRIPTION("Compression algorithms for memory pages");
MODULE_LICENSE("GPL");
#ifdef KCODEC_VERSION
MODULE_VERSION(KCODEC_VERSION);
#endif
