// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several processes on two CPUs work in twice the guest's memory and verify
 * every byte, while zswap's compressor is switched under them.
 */
#include <err.h>
#include <sys/sysinfo.h>

#include "kcodec.h"
#include "lib/guest.h"
#include "lib/harness.h"
#include "system.h"
#include "workers.h"
#include "zswap.h"

#define TURN_PAGES	500
#define TIMEOUT_S	3000
#define DEBUG_PAGES	4096
#define NOISE_ONE_IN	256

FIXTURE(pressure) {};

FIXTURE_SETUP(pressure)
{
	zswap_start(kcodec_list[0]->name);
	put(ZSWAP_SETTING "max_pool_percent", "80");
	/* It would move pages from the pool to the disk, which saves nothing here. */
	if (exists(ZSWAP_SETTING "shrinker_enabled"))
		put(ZSWAP_SETTING "shrinker_enabled", "N");
}

FIXTURE_TEARDOWN_PARENT(pressure)
{
	zswap_stop();
}

/* The debug kernel would take an hour, so there a control group stands for a smaller guest. */
static long memory_pages(void)
{
	if (!guest_has_debug_kernel())
		return get_phys_pages();
	if (guest_join_cgroup())
		errx(EXIT_FAILURE, "cannot join a control group");
	shell("echo %ld >" GUEST_CGROUP "memory.max", DEBUG_PAGES * PAGE_BYTES);
	return DEBUG_PAGES;
}

TEST_F_TIMEOUT(pressure, every_byte_survives_switching, TIMEOUT_S)
{
	long pages = 2 * memory_pages(), in = vm_counter("zswpin");
	const struct kcodec *const *codec = kcodec_list;
	struct workers workers;
	int rounds = 0;

	workers_start(&workers, pages, NOISE_ONE_IN);
	while (workers_wait_for_zswap(&workers, TURN_PAGES)) {
		if (!*++codec) {
			codec = kcodec_list;
			rounds++;
		}
		zswap_select((*codec)->name);
	}

	TH_LOG("%ld pages, %ld swapped in, %d rounds of all algorithms",
	       pages, vm_counter("zswpin") - in, rounds);
	EXPECT_EQ(WORKERS, workers.succeeded);
	EXPECT_LE(2, rounds);
	EXPECT_LE(pages / 2, vm_counter("zswpin") - in);
}

TEST_HARNESS_MAIN
