// SPDX-License-Identifier: GPL-2.0-only
/* These tests may crash a kernel, and prove little without its checks. */
#include "kselftest.h"
#include "lib/guest.h"

static void __attribute__((__constructor__)) require_debug_kernel(void)
{
	if (!guest_has_debug_kernel())
		ksft_exit_skip("only for the guest of scripts/vm -k debug\n");
}
