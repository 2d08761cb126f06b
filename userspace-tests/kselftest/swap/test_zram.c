// SPDX-License-Identifier: GPL-2.0-only
/* Pages are swapped to zram, and come back. Since Linux 6.12 that takes "scripts/vm -z". */
#include <sys/swap.h>

#include "lib/harness.h"
#include "pages.h"
#include "zram.h"

FIXTURE(zram) {};

FIXTURE_VARIANT(zram) {
	const char *algorithm;
};

#define KCODEC(id, name) FIXTURE_VARIANT_ADD(zram, id) { name };
#include "codecs/list.h"

FIXTURE_SETUP(zram)
{
	zram_create(variant->algorithm, NULL);
	shell("mkswap " ZRAM_DEVICE " >/dev/null");
	ASSERT_EQ(0, swapon(ZRAM_DEVICE, 0));
}

FIXTURE_TEARDOWN_PARENT(zram)
{
	EXPECT_EQ(0, swapoff(ZRAM_DEVICE));
	zram_destroy();
}

TEST_F(zram, real_pages_pass_through_the_codec)
{
	struct zram_stats before = zram_stats(), after;
	long in = vm_counter("pswpin");
	char *copy = swap_out_copy(heap_pages, HEAP_PAGES);

	after = zram_stats();
	EXPECT_EQ(HEAP_BYTES, after.data_bytes - before.data_bytes);
	EXPECT_EQ(compressed_size(variant->algorithm, heap_pages, HEAP_PAGES),
		  after.compressed_bytes - before.compressed_bytes);

	EXPECT_EQ(0, memcmp(copy, heap_pages, HEAP_BYTES));
	EXPECT_EQ(HEAP_PAGES, vm_counter("pswpin") - in);
}

/* zram fails the write on any error of the compressor, so noise must not be one. */
TEST_F(zram, noise_is_kept_as_it_is)
{
	char *copy = swap_out_copy(noise_pages, NOISE_PAGES);

	EXPECT_EQ(NOISE_PAGES, zram_stats().raw_pages);
	EXPECT_EQ(0, memcmp(copy, noise_pages, NOISE_PAGES * PAGE_BYTES));
}

TEST_HARNESS_MAIN
