// SPDX-License-Identifier: GPL-2.0-only
/* A kernel warning on demand, to show that scripts/vm notices one. */
#include <linux/module.h>

static int __init warn_on_load_init(void)
{
	WARN_ON(1);
	return 0;
}
module_init(warn_on_load_init);

MODULE_DESCRIPTION("Warns when it is loaded");
MODULE_LICENSE("GPL");
