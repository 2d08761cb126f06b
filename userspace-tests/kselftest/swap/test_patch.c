// SPDX-License-Identifier: GPL-2.0-only
/* What our zram driver adds to the stock one: for "scripts/vm -z" on Linux 6.12 and later. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "pages.h"
#include "zram.h"

static _Alignas(MAX_PAGE_BYTES) char read_back[HEAP_BYTES];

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

TEST_F(backend, refuses_a_dictionary)
{
	put(ZRAM_SETTING "comp_algorithm", "lzw");
	put(ZRAM_SETTING "algorithm_params", "priority=0 dict=/etc/passwd");
	EXPECT_EQ(-EOPNOTSUPP, guest_write(ZRAM_SETTING "disksize", "1M"));
}

/* The driver has room for 64 names, and a name that comes again must not take more. */
TEST_F(backend, takes_a_name_any_number_of_times)
{
	for (int i = 0; i < 100; i++)
		ASSERT_EQ(0, guest_write(ZRAM_SETTING "comp_algorithm", i % 2 ? "lzw" : "lzw\n"));
}

/* All backends of a device keep their data in the same pointer. */
TEST_F(backend, leaves_the_device_fit_for_zrams_own_algorithms)
{
	static const char *const names[] = { "lzw", "lz4", "lzw", "zstd" };

	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		zram_create(names[i], NULL);
		zram_write(heap_pages, 1);
		ASSERT_EQ(0, zram_read(read_back, 1));
		EXPECT_EQ(0, memcmp(read_back, heap_pages, PAGE_BYTES));
		zram_destroy();
	}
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

/* Decoding the page would fail, because the recompressor has kept only its start. */
TEST_F(backend, recompression_does_not_decode_its_own_pages_again)
{
	shell("modprobe short_decoder");
	zram_create("lz4", "short-decoder");
	zram_write(heap_pages, 1);
	for (int run = 0; run < 2; run++) {
		put(ZRAM_SETTING "idle", "all");
		EXPECT_EQ(0, guest_write(ZRAM_SETTING "recompress", "type=idle priority=1"));
		EXPECT_EQ(64, zram_stats().compressed_bytes);
	}
}

TEST_HARNESS_MAIN
