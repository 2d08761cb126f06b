// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a running process through /proc, which does not stop it. Reading a
 * page that is in swap would bring it back, so pagemap is asked first.
 */
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/process.h"

#define PAGEMAP_PRESENT		BIT_ULL(63)
#define PAGEMAP_FILE_OR_SHARED	BIT_ULL(61)
#define PAGEMAP_EXCLUSIVE	BIT_ULL(56)
#define PAGEMAP_BATCH		4096

/* A record of smaps. The sizes are in KiB. */
struct mapping {
	u64 start;
	u64 end;
	bool is_shared_anonymous;
	double anonymous, resident, proportional, shared;
};

/* All else is opened through the directory, so a later process with this PID is not mixed in. */
int process_open(struct process *process, unsigned int pid)
{
	char path[sizeof("/proc/4294967295")];

	snprintf(path, sizeof(path), "/proc/%u", pid);
	*process = (struct process){ pid, open(path, O_RDONLY | O_DIRECTORY), -1, -1 };
	if (process->directory < 0)
		return errno == ENOENT ? -ESRCH : -errno;
	return 0;
}

void process_close(struct process *process)
{
	const int fds[] = { process->pagemap, process->memory, process->directory };

	for (size_t i = 0; i < ARRAY_SIZE(fds); i++)
		if (fds[i] >= 0)
			close(fds[i]);
}

static int open_entry(const struct process *process, const char *name)
{
	int fd = openat(process->directory, name, O_RDONLY);

	if (fd >= 0)
		return fd;
	return errno == EPERM ? -EACCES : errno == ENOENT ? -ESRCH : -errno;
}

/* Fills @text, of PATH_MAX bytes, with an entry's first line or string. It is empty on failure. */
static void read_text(const struct process *process, const char *name, char *text)
{
	int fd = open_entry(process, name);
	ssize_t length = fd < 0 ? 0 : read(fd, text, PATH_MAX - 1);

	text[max_t(ssize_t, length, 0)] = '\0';
	text[strcspn(text, "\n")] = '\0';
	if (fd >= 0)
		close(fd);
}

bool process_has_command(const struct process *process)
{
	char command[PATH_MAX];

	read_text(process, "cmdline", command);
	return *command;
}

bool process_is_named(const struct process *process, const char *name)
{
	char text[PATH_MAX];

	read_text(process, "comm", text);
	if (!strcmp(text, name))
		return true;
	/* comm holds only the first 15 characters. */
	read_text(process, "cmdline", text);
	return !strcmp(basename(text), name);
}

int process_open_memory(struct process *process)
{
	process->memory = open_entry(process, "mem");
	if (process->memory < 0)
		return process->memory;
	process->pagemap = open_entry(process, "pagemap");
	return min_t(int, process->pagemap, 0);
}

static int read_pagemap(const struct process *process, u64 page, u64 *entries, size_t count)
{
	size_t size = count * sizeof(*entries);
	ssize_t length = pread(process->pagemap, entries, size, page * sizeof(*entries));

	if (length < 0)
		return -errno;
	return length == size ? 0 : -ESRCH;
}

static bool qualifies(struct page_ref page, u64 entry)
{
	return entry & PAGEMAP_PRESENT &&
	       (page.is_shared_anonymous || !(entry & PAGEMAP_FILE_OR_SHARED));
}

/*
 * Only root may ask how many processes map a page. smaps gives the mean over a mapping:
 * its proportional size, less the part that is not shared, divided by the part that is.
 */
static double share_of_shared_page(const struct mapping *mapping)
{
	if (!mapping->shared)
		return 1;
	return (mapping->proportional - (mapping->resident - mapping->shared)) / mapping->shared;
}

static int scan_mapping(const struct process *process, const struct mapping *mapping,
			page_visitor *visit, void *context)
{
	u64 first = mapping->start / getpagesize(), end = mapping->end / getpagesize();
	double share = share_of_shared_page(mapping);
	u64 entries[PAGEMAP_BATCH];

	/* Programs reserve terabytes that hold nothing, and pagemap would list every page. */
	if (!(mapping->is_shared_anonymous ? mapping->resident : mapping->anonymous))
		return 0;
	for (; first < end; first += PAGEMAP_BATCH) {
		size_t count = min_t(u64, end - first, PAGEMAP_BATCH);
		int err = read_pagemap(process, first, entries, count);

		if (err)
			return err;
		for (size_t i = 0; i < count; i++) {
			struct page_ref page = { process->pid, mapping->is_shared_anonymous,
						 first + i };

			if (qualifies(page, entries[i]))
				visit(context, page, entries[i] & PAGEMAP_EXCLUSIVE ? 1 : share);
		}
	}
	return 0;
}

static bool parse_heading(const char *line, struct mapping *mapping)
{
	/* The kernel's names for shared memory without a file, which goes to swap too. */
	static const char *const names[] = { "/dev/zero", "/SYSV", "[anon_shmem:", "/memfd:" };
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

/* Returns the line's number if it is the field @name, and else 0. */
static double field(const char *line, const char *name)
{
	return strncmp(line, name, strlen(name)) ? 0 : strtod(line + strlen(name), NULL);
}

int process_scan(const struct process *process, page_visitor *visit, void *context)
{
	int fd = open_entry(process, "smaps"), err = 0;
	FILE *smaps = fd < 0 ? NULL : fdopen(fd, "r");
	struct mapping mapping = {};
	char *line = NULL;
	size_t size = 0;

	if (!smaps)
		return fd < 0 ? fd : -errno;
	while (!err && getline(&line, &size, smaps) > 0) {
		if (parse_heading(line, &mapping))
			continue;
		mapping.resident += field(line, "Rss:");
		mapping.proportional += field(line, "Pss:");
		mapping.shared += field(line, "Shared_Clean:") + field(line, "Shared_Dirty:");
		mapping.anonymous += field(line, "Anonymous:");
		/* This field follows the others. */
		if (!strncmp(line, "Anonymous:", strlen("Anonymous:")))
			err = scan_mapping(process, &mapping, visit, context);
	}
	if (ferror(smaps))
		err = -ESRCH;
	free(line);
	fclose(smaps);
	return err;
}

int process_copy_page(const struct process *process, struct page_ref page, u8 *copy)
{
	ssize_t size = getpagesize(), length;
	u64 entry;
	int err = read_pagemap(process, page.number, &entry, 1);

	if (err || !qualifies(page, entry))
		return err;
	length = pread(process->memory, copy, size, page.number * size);
	return length ? length == size : -ESRCH;
}
