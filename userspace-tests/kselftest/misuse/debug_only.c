// SPDX-License-Identifier: GPL-2.0-only
/* These tests may crash a kernel, and prove little without its checks. */
#include <string.h>
#include <sys/utsname.h>

#include "kselftest.h"

static void __attribute__((__constructor__)) require_debug_kernel(void)
{
	struct utsname system;

	if (uname(&system) || !strstr(system.release, "-debug"))
		ksft_exit_skip("only for the guest of scripts/vm -k debug\n");
}
