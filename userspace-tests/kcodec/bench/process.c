// SPDX-License-Identifier: GPL-2.0-only
/*
 * Samples a running process through /proc, which does not stop it. Reading a
 * page that is in swap would bring it back, so pagemap is asked first.
 */
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/process.h"
#include "fail.h"

#define PAGEMAP_PRESENT		BIT_ULL(63)
#define PAGEMAP_FILE_OR_SHARED	BIT_ULL(61)
#define PAGEMAP_BATCH		4096

struct mapping {
	u64 start;
	u64 end;
	bool is_shared_anonymous;
};

struct candidate {
	u64 page;	/* its address, divided by the page size */
	u64 unwanted;	/* pagemap flags that disqualify it */
};

struct process {
	unsigned int pid;
	int directory;
	int pagemap;
	int memory;
	struct candidate *chosen;
	size_t limit;
	size_t seen;
};

static _Noreturn void die_vanished(const struct process *process)
{
	die("process %u ended while it was being sampled", process->pid);
}

static int open_entry(const struct process *process, const char *name)
{
	int fd = openat(process->directory, name, O_RDONLY);

	if (fd >= 0)
		return fd;
	if (errno == EACCES || errno == EPERM)
		die("no permission to read process %u; run as root, or with CAP_SYS_PTRACE",
		    process->pid);
	if (errno == ESRCH || errno == ENOENT)
		die("process %u has no memory to read: it has ended, or is a kernel thread",
		    process->pid);
	die("/proc/%u/%s: %m", process->pid, name);
}

/* Through one directory, so that a later process with the same number is not mixed in. */
static void open_process(struct process *process)
{
	char *path = format_string("/proc/%u", process->pid);

	process->directory = open(path, O_RDONLY | O_DIRECTORY);
	if (process->directory < 0 && errno == ENOENT)
		die("no such process: %u", process->pid);
	if (process->directory < 0)
		die("%s: %m", path);
	free(path);
	process->memory = open_entry(process, "mem");
	process->pagemap = open_entry(process, "pagemap");
}

static void read_pagemap(const struct process *process, u64 page, u64 *entries, size_t count)
{
	size_t size = count * sizeof(*entries);
	ssize_t length = pread(process->pagemap, entries, size, page * sizeof(*entries));

	if (length < 0)
		die("/proc/%u/pagemap: %m", process->pid);
	if (length != size)
		die_vanished(process);
}

static bool qualifies(struct candidate candidate, u64 entry)
{
	return (entry & PAGEMAP_PRESENT) && !(entry & candidate.unwanted);
}

/* Reservoir sampling: every page seen so far has the same chance to be among the chosen. */
static void consider(struct process *process, struct candidate candidate)
{
	size_t slot = process->seen++;

	if (slot >= process->limit)
		slot = drand48() * process->seen;
	if (slot < process->limit)
		process->chosen[slot] = candidate;
}

static void scan_mapping(struct process *process, const struct mapping *mapping)
{
	u64 unwanted = mapping->is_shared_anonymous ? 0 : PAGEMAP_FILE_OR_SHARED;
	u64 end = mapping->end / getpagesize();
	u64 entries[PAGEMAP_BATCH];

	for (u64 page = mapping->start / getpagesize(); page < end; page += PAGEMAP_BATCH) {
		size_t count = min_t(u64, end - page, PAGEMAP_BATCH);

		read_pagemap(process, page, entries, count);
		for (size_t i = 0; i < count; i++) {
			struct candidate candidate = { page + i, unwanted };

			if (qualifies(candidate, entries[i]))
				consider(process, candidate);
		}
	}
}

static bool parse_mapping(const char *line, struct mapping *mapping)
{
	/* What the kernel calls shared memory without a file, which goes to swap too. */
	static const char *const names[] = { "/dev/zero", "/SYSV", "[anon_shmem:" };
	struct mapping parsed = {};
	int name = 0;

	if (sscanf(line, "%" SCNx64 "-%" SCNx64 " %*s %*s %*s %*s %n", &parsed.start, &parsed.end,
		   &name) != 2)
		return false;
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		parsed.is_shared_anonymous |= !strncmp(line + name, names[i], strlen(names[i]));
	*mapping = parsed;
	return true;
}

/* smaps tells which mappings hold anything: programs reserve terabytes that do not. */
static void scan_process(struct process *process)
{
	FILE *smaps = fdopen(open_entry(process, "smaps"), "r");
	struct mapping mapping = {};
	char *line = NULL;
	size_t size = 0;

	if (!smaps)
		die("/proc/%u/smaps: %m", process->pid);
	while (getline(&line, &size, smaps) > 0) {
		const char *field = mapping.is_shared_anonymous ? "Rss:" : "Anonymous:";

		if (!parse_mapping(line, &mapping) && !strncmp(line, field, strlen(field)) &&
		    strtoull(line + strlen(field), NULL, 10))
			scan_mapping(process, &mapping);
	}
	if (ferror(smaps))
		die_vanished(process);
	free(line);
	fclose(smaps);
}

static int by_page(const void *a, const void *b)
{
	const struct candidate *left = a, *right = b;

	return (left->page > right->page) - (left->page < right->page);
}

/* Skips a page that has been swapped out or unmapped since the scan. */
static void copy_page(const struct process *process, struct candidate candidate,
		      struct pages *pages)
{
	ssize_t length;
	u64 entry;

	read_pagemap(process, candidate.page, &entry, 1);
	if (!qualifies(candidate, entry))
		return;
	length = pread(process->memory, pages->data + pages->count * pages->size, pages->size,
		       candidate.page * pages->size);
	if (!length)
		die_vanished(process);
	if (length == pages->size)
		pages->count++;
}

struct pages sample_process(unsigned int pid, size_t limit)
{
	struct process process = { .pid = pid, .limit = limit };
	struct pages pages = { .size = getpagesize() };
	size_t count;

	open_process(&process);
	process.chosen = allocate(limit, sizeof(*process.chosen));
	scan_process(&process);

	count = min_t(size_t, process.seen, limit);
	qsort(process.chosen, count, sizeof(*process.chosen), by_page);
	pages.data = allocate(count, pages.size);
	for (size_t i = 0; i < count; i++)
		copy_page(&process, process.chosen[i], &pages);
	if (!pages.count)
		die("process %u has ended, or has no resident anonymous pages", pid);

	free(process.chosen);
	close(process.pagemap);
	close(process.memory);
	close(process.directory);
	return pages;
}
