// SPDX-License-Identifier: GPL-2.0-only
/*
 * The three ways in which pages reach a compressor. Each direction is one system
 * call for all the pages, because a system call is slow in User-Mode Linux.
 */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/swap.h>
#include <time.h>
#include <unistd.h>

#include "swap/system.h"
#include "swap/zram.h"
#include "swap/zswap.h"
#include "timing.h"

/* scripts/bench/host-clock.sh adds this to the kernel. */
#define HOST_CLOCK	"/sys/module/time/parameters/host_cpu_ns"
#define RAM_DISK	"/dev/ram0"
#define SWAP_MAGIC	"SWAPSPACE2"
/* The version and the last page follow the space that a boot loader may use. */
#define SWAP_INFO_AT	1024

/* In microseconds. */
struct instant {
	double cpu;
	double wall;
};

/*
 * A call for all the pages is about as long as the host's time slice. By the wall clock, a
 * busy host would add other programs' turns to a slow algorithm in every round, and spare
 * a fast one now and then. So the host's CPU time counts.
 */
static struct instant now(void)
{
	static int host_clock = -1;
	struct timespec wall;
	char cpu_ns[32] = "";

	if (host_clock < 0)
		host_clock = open(HOST_CLOCK, O_RDONLY);
	clock_gettime(CLOCK_MONOTONIC, &wall);
	if (pread(host_clock, cpu_ns, sizeof(cpu_ns) - 1, 0) <= 0)
		err(EXIT_FAILURE, "cannot read " HOST_CLOCK);
	return (struct instant){ atof(cpu_ns) / 1e3, wall.tv_sec * 1e6 + wall.tv_nsec / 1e3 };
}

static void stop_watch(struct timing *timing, enum direction direction, struct instant start,
		       struct pages pages)
{
	struct instant end = now();

	timing->cpu[direction] = (end.cpu - start.cpu) * PAGE_BYTES / pages.size;
	timing->wall[direction] = (end.wall - start.wall) * PAGE_BYTES / pages.size;
}

static void advise(char *memory, size_t size, int advice)
{
	if (madvise(memory, size, advice))
		err(EXIT_FAILURE, "madvise %d", advice);
}

static void start_zram(const char *algorithm, struct pages pages)
{
	char size[32];

	snprintf(size, sizeof(size), "%zu", 2 * pages.size + (4 << 20));
	put(ZRAM_SETTING "comp_algorithm", algorithm);
	put(ZRAM_SETTING "disksize", size);
}

/* The guest has no mkswap. */
static void start_swap(const char *device)
{
	int fd = open(device, O_WRONLY | O_SYNC);
	unsigned int info[] = { 1, lseek(fd, 0, SEEK_END) / PAGE_BYTES - 1 };

	if (pwrite(fd, info, sizeof(info), SWAP_INFO_AT) < 0 ||
	    pwrite(fd, SWAP_MAGIC, strlen(SWAP_MAGIC), PAGE_BYTES - strlen(SWAP_MAGIC)) < 0 ||
	    close(fd) || swapon(device, 0))
		err(EXIT_FAILURE, "cannot swap to %s", device);
}

static void stop_swap(const char *device)
{
	if (swapoff(device))
		err(EXIT_FAILURE, "cannot stop swapping to %s", device);
}

static struct timing time_block_io(struct pages pages, char *copy)
{
	int fd = open(ZRAM_DEVICE, O_RDWR | O_DIRECT);
	struct instant start = now();
	struct timing timing;

	if (pwrite(fd, pages.data, pages.size, 0) != pages.size)
		err(EXIT_FAILURE, "cannot write " ZRAM_DEVICE);
	stop_watch(&timing, COMPRESS, start, pages);
	timing.ratio = (double)pages.size / zram_stats().compressed_bytes;

	start = now();
	if (pread(fd, copy, pages.size, 0) != pages.size)
		err(EXIT_FAILURE, "cannot read " ZRAM_DEVICE);
	stop_watch(&timing, DECOMPRESS, start, pages);
	close(fd);
	return timing;
}

/* zswap counts only its pool, so add the pages that it has passed on to the disk. */
static double stored_bytes(enum route route, long pages_to_disk)
{
	if (route == ROUTE_SWAP)
		return zram_stats().compressed_bytes;
	return get_number(ZSWAP_COUNTER "pool_total_size") + pages_to_disk * PAGE_BYTES;
}

static struct timing time_swapping(enum route route, struct pages pages, char *copy)
{
	long to_disk = -vm_counter("pswpout"), to_zswap = -vm_counter("zswpout");
	long count = pages.size / PAGE_BYTES, taken;
	struct timing timing;
	struct instant start;

	memcpy(copy, pages.data, pages.size);
	start = now();
	advise(copy, pages.size, MADV_PAGEOUT);
	stop_watch(&timing, COMPRESS, start, pages);

	to_disk += vm_counter("pswpout");
	to_zswap += vm_counter("zswpout");
	taken = to_disk + to_zswap;
	if (taken < count - count / 100 || (route == ROUTE_SWAP && to_zswap))
		errx(EXIT_FAILURE, "of %ld pages, %ld went to zswap and %ld to the device", count,
		     to_zswap, to_disk);
	timing.ratio = taken * PAGE_BYTES / stored_bytes(route, to_disk);

	start = now();
	advise(copy, pages.size, MADV_POPULATE_READ);
	stop_watch(&timing, DECOMPRESS, start, pages);
	return timing;
}

static void start_route(enum route route, const char *algorithm, struct pages pages)
{
	put(ZSWAP_SETTING "enabled", route == ROUTE_ZSWAP ? "Y" : "N");
	if (route == ROUTE_ZSWAP)
		zswap_select(algorithm);
	else
		start_zram(algorithm, pages);
	if (route != ROUTE_BLOCK_IO)
		start_swap(route == ROUTE_SWAP ? ZRAM_DEVICE : RAM_DISK);
}

static void stop_route(enum route route)
{
	if (route != ROUTE_BLOCK_IO)
		stop_swap(route == ROUTE_SWAP ? ZRAM_DEVICE : RAM_DISK);
	if (route != ROUTE_ZSWAP)
		zram_destroy();
}

struct timing time_route(enum route route, const char *algorithm, struct pages pages)
{
	char *copy = mmap(NULL, pages.size, PROT_READ | PROT_WRITE,
			  MAP_PRIVATE | MAP_ANONYMOUS | MAP_POPULATE, -1, 0);
	struct timing timing;

	if (copy == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	start_route(route, algorithm, pages);
	timing = route == ROUTE_BLOCK_IO ? time_block_io(pages, copy) :
					   time_swapping(route, pages, copy);
	for (size_t at = 0; at < pages.size; at += PAGE_BYTES)
		if (memcmp(copy + at, pages.data + at, PAGE_BYTES))
			errx(EXIT_FAILURE, "%s gave page %zu back wrong", algorithm,
			     at / PAGE_BYTES);
	munmap(copy, pages.size);
	stop_route(route);
	return timing;
}
