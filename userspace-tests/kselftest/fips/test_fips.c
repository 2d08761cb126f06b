// SPDX-License-Identifier: GPL-2.0-only
/* In a guest booted with fips=1, where registering an algorithm would panic. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "lib/request.h"

TEST(mode_is_on)
{
	EXPECT_EQ(1, guest_read_number("/proc/sys/crypto/fips_enabled"));
}

TEST(module_declines_with_a_message)
{
	struct module_image image;

	ASSERT_EQ(0, guest_read_module("kcodec", &image));
	EXPECT_EQ(-EOPNOTSUPP, guest_load_module(&image));
	EXPECT_TRUE(guest_log_has("kcodec: not available in FIPS mode"));
}

TEST(bind_finds_nothing)
{
	EXPECT_EQ(-ENOENT, alg_bind(ANY_CODEC->name));
	EXPECT_FALSE(guest_has_module("kcodec"));
}

TEST_HARNESS_MAIN
