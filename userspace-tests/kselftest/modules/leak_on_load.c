// SPDX-License-Identifier: GPL-2.0-only
/* Shows that a leak on the debug kernel fails the run. */
#include <linux/module.h>
#include <linux/sizes.h>
#include <linux/slab.h>

/* Leak several blocks, since a stale register or stack slot may still point at the last. */
#define LEAKS 8

static int __init leak_on_load_init(void)
{
	for (int i = 0; i < LEAKS; i++) {
		if (!kzalloc(SZ_1K, GFP_KERNEL))
			return -ENOMEM;
	}
	return 0;
}
module_init(leak_on_load_init);

MODULE_DESCRIPTION("Leaks memory when it is loaded");
MODULE_LICENSE("GPL");
