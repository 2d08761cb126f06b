// SPDX-License-Identifier: GPL-2.0-only
/* What the patched zram adds: for "scripts/vm -z" on Linux 6.12 and later. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "pages.h"
#include "zram.h"

static _Alignas(PAGE_BYTES) char read_back[HEAP_PAGES * PAGE_BYTES];

FIXTURE(recompress) {};

FIXTURE_VARIANT(recompress) {
	const char *primary;
	const char *recompressor;
};

#define KCODEC(id, name) FIXTURE_VARIANT_ADD(recompress, lz4_then_##id) { "lz4", name };
#include "codecs/list.h"

FIXTURE_VARIANT_ADD(recompress, headline) { "lzhuff", "arith-max" };

FIXTURE_SETUP(recompress)
{
	zram_create(variant->primary, variant->recompressor);
}

FIXTURE_TEARDOWN_PARENT(recompress)
{
	zram_destroy();
}

TEST_F(recompress, shrinks_the_device_and_keeps_the_data)
{
	struct zram_stats before, after;

	zram_write(heap_pages, HEAP_PAGES);
	before = zram_stats();
	put(ZRAM_SETTING "idle", "all");
	put(ZRAM_SETTING "recompress", "type=idle");
	after = zram_stats();

	EXPECT_EQ(before.data_bytes, after.data_bytes);
	EXPECT_GT(before.compressed_bytes, after.compressed_bytes);
	ASSERT_EQ(0, zram_read(read_back, HEAP_PAGES));
	EXPECT_EQ(0, memcmp(read_back, heap_pages, sizeof(read_back)));
}

FIXTURE(backend) {};

FIXTURE_SETUP(backend)
{
	shell("modprobe zram");
}

FIXTURE_TEARDOWN_PARENT(backend)
{
	zram_destroy();
}

TEST_F(backend, lists_the_name_while_it_is_selected)
{
	put(ZRAM_SETTING "comp_algorithm", "lzw\n");
	EXPECT_NE(NULL, strstr(get(ZRAM_SETTING "comp_algorithm"), "[lzw]"));
	put(ZRAM_SETTING "comp_algorithm", "zstd");
	EXPECT_EQ(NULL, strstr(get(ZRAM_SETTING "comp_algorithm"), "lzw"));
}

TEST_F(backend, refuses_what_is_no_compressor)
{
	EXPECT_EQ(-EINVAL, guest_write(ZRAM_SETTING "comp_algorithm", "no-such-name"));
	EXPECT_EQ(-EINVAL, guest_write(ZRAM_SETTING "comp_algorithm", "crc32c"));
	EXPECT_EQ(-EINVAL, guest_write(ZRAM_SETTING "comp_algorithm", "crypto"));
	EXPECT_EQ(-EINVAL, guest_write(ZRAM_SETTING "comp_algorithm", "\n"));
}

TEST_F(backend, refuses_a_level)
{
	put(ZRAM_SETTING "comp_algorithm", "lzw");
	put(ZRAM_SETTING "algorithm_params", "priority=0 level=3");
	EXPECT_EQ(-EOPNOTSUPP, guest_write(ZRAM_SETTING "disksize", "1M"));
}

TEST_F(backend, serves_the_kernels_own_algorithms)
{
	/* Debian's zram has no backend for it. */
	zram_create("lzo-rle", NULL);
	zram_write(heap_pages, HEAP_PAGES);
	EXPECT_GT(sizeof(read_back), zram_stats().compressed_bytes);
	ASSERT_EQ(0, zram_read(read_back, HEAP_PAGES));
	EXPECT_EQ(0, memcmp(read_back, heap_pages, sizeof(read_back)));
}

TEST_F(backend, outlives_a_cpu_going_offline)
{
	zram_create("lzw", NULL);
	zram_write(heap_pages, HEAP_PAGES);
	put("/sys/devices/system/cpu/cpu1/online", "0");
	put("/sys/devices/system/cpu/cpu1/online", "1");
	shell("taskset -p 2 %d >/dev/null", getpid());
	ASSERT_EQ(0, zram_read(read_back, HEAP_PAGES));
	EXPECT_EQ(0, memcmp(read_back, heap_pages, sizeof(read_back)));
}

/* Recompression decodes as a read does, but reports the error without a kernel warning. */
TEST_F(backend, a_short_result_is_an_error)
{
	shell("modprobe short_decoder");
	zram_create("short-decoder", "lz4");
	zram_write(heap_pages, 1);
	put(ZRAM_SETTING "idle", "all");
	EXPECT_EQ(-EBADMSG, guest_write(ZRAM_SETTING "recompress", "type=idle"));
}

TEST_HARNESS_MAIN
