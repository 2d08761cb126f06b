// SPDX-License-Identifier: GPL-2.0-only
/*
 * zswap in front of a stock zram, as kcodec-swap sets it up, at twice the guest's
 * memory. Some pages cannot be compressed, and halfway the pool is made to be full.
 */
#include <limits.h>
#include <sys/sysinfo.h>

#include "lib/guest.h"
#include "lib/harness.h"
#include "system.h"
#include "workers.h"
#include "zswap.h"

#define TIMEOUT_S	3000
/* These alone fill an eighth of the RAM. */
#define NOISE_ONE_IN	16
/* A guest of this size has less than the 80% that auto allows, so the limit must come down. */
#define SMALL_POOL	"2"
#define ZRAM_READS	"/sys/block/zram1/stat"

FIXTURE(stacked) {};

FIXTURE_SETUP(stacked)
{
	shell("kcodec-swap auto");
	/* Where zram takes our names, only the unit's fallback for zswap leads to this route. */
	if (strcmp(get(ZSWAP_SETTING "enabled"), "Y"))
		shell("kcodec-swap off && kcodec-swap unit-start zswap lzhuff");
	ASSERT_STREQ("80", get(ZSWAP_SETTING "max_pool_percent"));
}

FIXTURE_TEARDOWN_PARENT(stacked)
{
	shell("kcodec-swap off >/dev/null");
}

TEST_F_TIMEOUT(stacked, every_byte_survives_noise_and_a_full_pool, TIMEOUT_S)
{
	long pages = 2 * get_phys_pages(), in = vm_counter("zswpin");
	long hits = get_number(ZSWAP_COUNTER "pool_limit_hit");
	struct workers workers;

	workers_start(&workers, pages, NOISE_ONE_IN);
	/* By then, all of the memory has been written, and the first pages have been read. */
	ASSERT_TRUE(workers_wait_for_zswap(&workers, pages));
	EXPECT_EQ(hits, get_number(ZSWAP_COUNTER "pool_limit_hit"));
	shell("kcodec-swap status");
	put(ZSWAP_SETTING "max_pool_percent", SMALL_POOL);
	workers_wait_for_zswap(&workers, LONG_MAX);
	put(ZSWAP_SETTING "max_pool_percent", "80");

	hits = get_number(ZSWAP_COUNTER "pool_limit_hit") - hits;
	TH_LOG("%ld pages; %ld came from zswap and %ld from zram; the pool was full %ld times",
	       pages, vm_counter("zswpin") - in, get_number(ZRAM_READS), hits);
	EXPECT_EQ(WORKERS, workers.succeeded);
	EXPECT_EQ(0, vm_counter("oom_kill"));
	EXPECT_LE(pages / 10, hits);
	EXPECT_LE(pages / 10, vm_counter("zswpin") - in);
	EXPECT_LE(pages / 10, get_number(ZRAM_READS));
}

TEST_HARNESS_MAIN
