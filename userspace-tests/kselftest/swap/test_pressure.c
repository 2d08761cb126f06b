// SPDX-License-Identifier: GPL-2.0-only
/*
 * Several processes on two CPUs work in twice the guest's memory and verify
 * every byte, while zswap's compressor is switched under them.
 */
#include <err.h>
#include <sched.h>
#include <sys/sysinfo.h>

#include "kcodec.h"
#include "lib/guest.h"
#include "lib/harness.h"
#include "system.h"
#include "zswap.h"

#define CPUS		2
#define WORKERS		4
#define GENERATIONS	2
#define PAGE_WORDS	(PAGE_BYTES / sizeof(u64))
#define TURN_PAGES	500
#define POLL_US		50000
#define TIMEOUT_S	3000
#define DEBUG_PAGES	4096

/* The disk is RAM too, so nearly all pages must shrink to a small part with every algorithm. */
#define MOST_POINTERS	24
#define NOISE_ONE_IN	256

static u64 next_random(u64 *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state ^ *state >> 32;
}

/* A sparse page of pointers, or noise. Its first word makes it unlike any other. */
static void make_page(u64 *page, long worker, long index, long generation)
{
	u64 name = worker << 48 | generation << 40 | (index + 1), state = name;

	if (next_random(&state) % NOISE_ONE_IN == 0) {
		for (size_t i = 0; i < PAGE_WORDS; i++)
			page[i] = next_random(&state);
	} else {
		memset(page, 0, PAGE_BYTES);
		for (int n = next_random(&state) % MOST_POINTERS; n; n--) {
			u64 bits = next_random(&state);

			page[(bits >> 32) % PAGE_WORDS] = 0x7f3500000000 + (bits & 0xffff0);
		}
	}
	page[0] = name;
}

static void work(long worker, long pages)
{
	u64 *memory = mmap(NULL, pages * PAGE_BYTES, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	static u64 expected[PAGE_WORDS];
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(worker % CPUS, &cpus);
	if (memory == MAP_FAILED || sched_setaffinity(0, sizeof(cpus), &cpus))
		err(EXIT_FAILURE, "worker %ld", worker);

	/* Each pass checks one generation and writes the next. */
	for (long generation = 0; generation <= GENERATIONS; generation++) {
		for (long i = 0; i < pages; i++) {
			u64 *page = memory + i * PAGE_WORDS;

			if (generation) {
				make_page(expected, worker, i, generation - 1);
				if (memcmp(page, expected, PAGE_BYTES))
					errx(EXIT_FAILURE, "page %ld differs", i);
			}
			if (generation < GENERATIONS)
				make_page(page, worker, i, generation);
		}
	}
	_exit(EXIT_SUCCESS);
}

FIXTURE(pressure) {
	int running;
	int succeeded;
};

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

/* Returns false if the workers end before zswap has stored a turn's pages. */
static bool wait_for_turn(FIXTURE_DATA(pressure) * self)
{
	long goal = vm_counter("zswpout") + TURN_PAGES;
	int status;

	while (self->running && vm_counter("zswpout") < goal) {
		usleep(POLL_US);
		if (waitpid(-1, &status, WNOHANG) > 0) {
			self->running--;
			self->succeeded += !status;
		}
	}
	return self->running;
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
	int rounds = 0;

	for (; self->running < WORKERS; self->running++) {
		pid_t pid = fork();

		ASSERT_LE(0, pid);
		if (!pid)
			work(self->running, pages / WORKERS + 1);
	}
	while (wait_for_turn(self)) {
		if (!*++codec) {
			codec = kcodec_list;
			rounds++;
		}
		zswap_select((*codec)->name);
	}

	TH_LOG("%ld pages, %ld swapped in, %d rounds of all algorithms",
	       pages, vm_counter("zswpin") - in, rounds);
	EXPECT_EQ(WORKERS, self->succeeded);
	EXPECT_LE(2, rounds);
	EXPECT_LE(pages / 2, vm_counter("zswpin") - in);
}

TEST_HARNESS_MAIN
