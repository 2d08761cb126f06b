// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <sched.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "kcodec.h"
#include "system.h"
#include "workers.h"

#define CPUS		2
#define GENERATIONS	2
#define PAGE_WORDS	(PAGE_BYTES / sizeof(u64))
#define POLL_US		50000

/* All swap is in RAM here, so most pages must shrink to a small part with every algorithm. */
#define MOST_POINTERS	24

static long noise_one_in;

static u64 next_random(u64 *state)
{
	*state = *state * 6364136223846793005ULL + 1442695040888963407ULL;
	return *state ^ *state >> 32;
}

/* A sparse page of pointers, or noise. Its first word makes it unlike any other. */
static void make_page(u64 *page, long worker, long index, long generation)
{
	u64 name = worker << 48 | generation << 40 | (index + 1), state = name;

	if (next_random(&state) % noise_one_in == 0) {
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
	static u64 expected[MAX_PAGE_BYTES / sizeof(u64)];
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

void workers_start(struct workers *workers, long pages, long pages_per_noise_page)
{
	noise_one_in = pages_per_noise_page;
	workers->succeeded = 0;
	for (workers->running = 0; workers->running < WORKERS; workers->running++) {
		pid_t pid = fork();

		if (pid < 0)
			err(EXIT_FAILURE, "fork");
		if (!pid)
			work(workers->running, pages / WORKERS + 1);
	}
}

bool workers_wait_for_zswap(struct workers *workers, long pages)
{
	long before = vm_counter("zswpout");
	int status;

	while (workers->running && vm_counter("zswpout") - before < pages) {
		usleep(POLL_US);
		if (waitpid(-1, &status, WNOHANG) > 0) {
			workers->running--;
			workers->succeeded += !status;
		}
	}
	return workers->running;
}
