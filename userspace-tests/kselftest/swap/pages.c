// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <fcntl.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <unistd.h>

#include "kcodec.h"
#include "pages.h"

/* Prints its PID, fills a table, and then prints until the full pipe stops it. */
#define REAL_PROGRAM "echo $$; exec awk 'BEGIN {"					\
	"for (i = 0; i < 6000; i++) table[\"key\" int(rand() * 1e9)] = i % 3 ? i : \"row \" i;"	\
	"while (1) print 0 }'"

/* Reclaim may pass over a page, as when it is locked for a moment. */
#define PAGEOUT_ATTEMPTS	10

const char *heap_pages;
const char *noise_pages;

static char *map_pages(long count)
{
	char *pages = mmap(NULL, count * PAGE_BYTES, PROT_READ | PROT_WRITE,
			   MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (pages == MAP_FAILED)
		err(EXIT_FAILURE, "mmap");
	return pages;
}

static off_t find_heap(int pid)
{
	char line[256];
	FILE *maps;

	snprintf(line, sizeof(line), "/proc/%d/maps", pid);
	maps = fopen(line, "r");
	while (maps && fgets(line, sizeof(line), maps)) {
		if (strstr(line, "[heap]")) {
			fclose(maps);
			return strtoul(line, NULL, 16);
		}
	}
	errx(EXIT_FAILURE, "awk has no heap");
}

static void read_heap(int pid, char *page)
{
	const char *end = page + HEAP_BYTES;
	char path[64];
	int memory;

	snprintf(path, sizeof(path), "/proc/%d/mem", pid);
	memory = open(path, O_RDONLY);
	for (off_t at = find_heap(pid); page < end; at += PAGE_BYTES) {
		if (pread(memory, page, PAGE_BYTES, at) != PAGE_BYTES)
			err(EXIT_FAILURE, "reading awk's heap");
		if (!is_same_filled(page))
			page += PAGE_BYTES;
	}
	close(memory);
}

static char *sample_heap(void)
{
	FILE *program = popen(REAL_PROGRAM, "r");
	char *pages = map_pages(HEAP_PAGES);
	int pid, ready;

	if (!program || fscanf(program, "%d %d", &pid, &ready) != 2)
		errx(EXIT_FAILURE, "awk does not run");
	read_heap(pid, pages);
	pclose(program);
	return pages;
}

static char *sample_noise(void)
{
	char *pages = map_pages(NOISE_PAGES);

	if (getrandom(pages, NOISE_PAGES * PAGE_BYTES, GRND_INSECURE) != NOISE_PAGES * PAGE_BYTES)
		err(EXIT_FAILURE, "getrandom");
	return pages;
}

/* Once, before the harness forks for each test. */
static __attribute__((constructor)) void sample_pages(void)
{
	heap_pages = sample_heap();
	noise_pages = sample_noise();
}

long stream_size(const char *algorithm, const char *data, long size)
{
	const struct kcodec *codec = kcodec_find(algorithm);
	static u8 stream[2 * MAX_PAGE_BYTES];
	unsigned int length = sizeof(stream);
	void *workspace;

	if (posix_memalign(&workspace, KCODEC_WORKSPACE_ALIGN, codec->workspace_size) ||
	    codec->compress((const u8 *)data, size, stream, &length, workspace))
		errx(EXIT_FAILURE, "the library's %s fails", algorithm);
	free(workspace);
	return length;
}

long compressed_size(const char *algorithm, const char *pages, long count)
{
	long total = 0;

	for (long i = 0; i < count; i++)
		total += stream_size(algorithm, pages + i * PAGE_BYTES, PAGE_BYTES);
	return total;
}

/* A new page waits in a list of its CPU, and MADV_PAGEOUT drains only its own CPU's. */
static void stay_on_this_cpu(void)
{
	cpu_set_t cpus;

	CPU_ZERO(&cpus);
	CPU_SET(sched_getcpu(), &cpus);
	if (sched_setaffinity(0, sizeof(cpus), &cpus))
		err(EXIT_FAILURE, "sched_setaffinity");
}

static bool any_resident(char *pages, long count)
{
	unsigned char resident;

	for (long i = 0; i < count; i++)
		if (mincore(pages + i * PAGE_BYTES, PAGE_BYTES, &resident) || (resident & 1))
			return true;
	return false;
}

char *swap_out_copy(const char *pages, long count)
{
	char *copy = map_pages(count);

	stay_on_this_cpu();
	memcpy(copy, pages, count * PAGE_BYTES);
	for (int i = 0; i < PAGEOUT_ATTEMPTS; i++) {
		if (madvise(copy, count * PAGE_BYTES, MADV_PAGEOUT))
			err(EXIT_FAILURE, "MADV_PAGEOUT");
		if (!any_resident(copy, count))
			return copy;
	}
	errx(EXIT_FAILURE, "the pages do not leave memory");
}
