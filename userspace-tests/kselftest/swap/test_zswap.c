// SPDX-License-Identifier: GPL-2.0-only
/* Pages go out to the kernel's unpatched zswap, and come back. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "pages.h"
#include "zswap.h"

/* A control group counts the compressed bytes of its pages, which zswap does not. */
#define GROUP_BYTES	GUEST_CGROUP "memory.zswap.current"
#define POLL_US		20000
#define POLLS		500

FIXTURE(zswap) {};

FIXTURE_VARIANT(zswap) {
	const char *algorithm;
};

#define KCODEC(id, name) FIXTURE_VARIANT_ADD(zswap, id) { name };
#include "codecs/list.h"

FIXTURE_SETUP(zswap)
{
	zswap_start(variant->algorithm);
}

FIXTURE_TEARDOWN_PARENT(zswap)
{
	zswap_stop();
}

/* The kernel sums its per-CPU counts only every two seconds. */
static long settled_group_bytes(long expected)
{
	for (int i = 0; i < POLLS && get_number(GROUP_BYTES) != expected; i++)
		usleep(POLL_US);
	return get_number(GROUP_BYTES);
}

TEST_F(zswap, real_pages_pass_through_the_codec)
{
	long expected = compressed_size(variant->algorithm, heap_pages, HEAP_PAGES);
	long out = vm_counter("zswpout"), in = vm_counter("zswpin");
	long to_disk = vm_counter("pswpout");
	char *copy;

	ASSERT_EQ(0, guest_join_cgroup());
	copy = swap_out_copy(heap_pages, HEAP_PAGES);
	EXPECT_EQ(HEAP_PAGES, vm_counter("zswpout") - out);
	EXPECT_EQ(to_disk, vm_counter("pswpout"));
	EXPECT_EQ(expected, settled_group_bytes(expected));

	EXPECT_EQ(0, memcmp(copy, heap_pages, HEAP_BYTES));
	EXPECT_EQ(HEAP_PAGES, vm_counter("zswpin") - in);
}

/* Where zswap tells failures from pages that do not shrink, which 6.1 does not. */
static bool counts_failures(void)
{
	return exists(ZSWAP_COUNTER "reject_compress_fail");
}

static long failures(void)
{
	return counts_failures() ? get_number(ZSWAP_COUNTER "reject_compress_fail") : 0;
}

static long poorly_compressible(void)
{
	/* The newest kernels keep such a page as it is. The others send it to the disk. */
	if (exists(ZSWAP_COUNTER "stored_incompressible_pages"))
		return get_number(ZSWAP_COUNTER "stored_incompressible_pages");
	if (counts_failures())
		return get_number(ZSWAP_COUNTER "reject_compress_poor");
	return vm_counter("pswpout");
}

TEST_F(zswap, noise_is_poorly_compressible_not_a_failure)
{
	long poor = poorly_compressible(), failed = failures();
	char *copy = swap_out_copy(noise_pages, NOISE_PAGES);

	EXPECT_EQ(NOISE_PAGES, poorly_compressible() - poor);
	EXPECT_EQ(failed, failures());
	EXPECT_EQ(0, memcmp(copy, noise_pages, NOISE_PAGES * PAGE_BYTES));
}

TEST_HARNESS_MAIN
