// SPDX-License-Identifier: GPL-2.0-only
/*
 * Every page has the same chance to be drawn, whichever process it is in, so each
 * process counts by its size. The pages are first chosen, and then copied.
 */
#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/pages.h"
#include "bench/process.h"
#include "fail.h"

struct reservoir {
	struct page_ref *chosen;
	size_t limit;
	size_t seen;
};

/* Reservoir sampling: every page seen so far has the same chance to be among the chosen. */
static void offer_page(void *context, struct page_ref page, double share)
{
	struct reservoir *reservoir = context;
	size_t slot = reservoir->seen++;

	if (slot >= reservoir->limit)
		slot = drand48() * reservoir->seen;
	if (slot < reservoir->limit)
		reservoir->chosen[slot] = page;
}

/* Swap would store a page once, however many processes map it, so together they offer it once. */
static void offer_share(void *context, struct page_ref page, double share)
{
	if (drand48() < share)
		offer_page(context, page, share);
}

static int by_process_and_address(const void *a, const void *b)
{
	const struct page_ref *left = a, *right = b;

	if (left->pid != right->pid)
		return left->pid < right->pid ? -1 : 1;
	return (left->number > right->number) - (left->number < right->number);
}

/* Sorts the chosen pages, makes room for their copies, and returns where they end. */
static const struct page_ref *finish_choice(struct reservoir *reservoir, struct pages *pages)
{
	size_t count = min_t(size_t, reservoir->seen, reservoir->limit);

	qsort(reservoir->chosen, count, sizeof(*reservoir->chosen), by_process_and_address);
	*pages = (struct pages){ .data = allocate(count, getpagesize()), .size = getpagesize() };
	return reservoir->chosen + count;
}

static int copy_pages(const struct process *process, const struct page_ref *page,
		      const struct page_ref *end, struct pages *pages)
{
	for (; page < end; page++) {
		u8 *copy = pages->data + pages->count * pages->size;
		int copied = process_copy_page(process, *page, copy);

		if (copied < 0)
			return copied;
		pages->count += copied;
	}
	return 0;
}

static void check_process(unsigned int pid, int err)
{
	if (err == -EACCES)
		die("no permission to read process %u; run as root, or with CAP_SYS_PTRACE", pid);
	if (err == -ESRCH)
		die("process %u has no memory to read: it has ended, or is a kernel thread", pid);
	if (err)
		die("process %u: %s", pid, strerror(-err));
}

struct pages draw_from_process(unsigned int pid, size_t limit)
{
	struct reservoir reservoir = { allocate(limit, sizeof(struct page_ref)), limit };
	const struct page_ref *end;
	struct process process;
	struct pages pages;
	int err = process_open(&process, pid);

	if (err == -ESRCH)
		die("no such process: %u", pid);
	check_process(pid, err ?: process_open_memory(&process) ?:
			   process_scan(&process, offer_page, &reservoir));
	end = finish_choice(&reservoir, &pages);
	check_process(pid, copy_pages(&process, reservoir.chosen, end, &pages));
	if (!pages.count)
		die("process %u has ended, or has no resident anonymous pages", pid);

	pages.origin = format_string("process %u", pid);
	process_close(&process);
	free(reservoir.chosen);
	return pages;
}

/* Opens a process other than this one, if it has memory and @name, or any name for NULL. */
static bool open_if_wanted(struct process *process, unsigned int pid, const char *name)
{
	if (!pid || pid == getpid() || process_open(process, pid))
		return false;
	if (process_has_command(process) && (!name || process_is_named(process, name)))
		return true;
	process_close(process);
	return false;
}

static DIR *open_proc(void)
{
	DIR *proc = opendir("/proc");

	if (!proc)
		die("/proc: %m");
	return proc;
}

static bool open_next(struct process *process, DIR *proc, const char *name)
{
	const struct dirent *entry;

	while ((entry = readdir(proc)))
		if (open_if_wanted(process, strtoul(entry->d_name, NULL, 10), name))
			return true;
	return false;
}

bool any_process_is_named(const char *name)
{
	DIR *proc = open_proc();
	struct process process;
	bool found = open_next(&process, proc, name);

	if (found)
		process_close(&process);
	closedir(proc);
	return found;
}

/* A process may end at any time, which only leaves it out. */
static void scan_processes(const char *name, struct reservoir *reservoir, unsigned int *scanned,
			   unsigned int *denied)
{
	DIR *proc = open_proc();
	struct process process;

	while (open_next(&process, proc, name)) {
		int err = process_open_memory(&process) ?:
			  process_scan(&process, offer_share, reservoir);

		*scanned += !err;
		*denied += err == -EACCES;
		process_close(&process);
	}
	closedir(proc);
}

/* Each process is opened a second time, since there may be more of them than open files. */
static void copy_from_processes(const char *name, struct reservoir *reservoir, struct pages *pages)
{
	const struct page_ref *end = finish_choice(reservoir, pages), *first, *next;

	for (first = reservoir->chosen; first < end; first = next) {
		struct process process;

		for (next = first; next < end && next->pid == first->pid; next++)
			;
		if (!open_if_wanted(&process, first->pid, name))
			continue;
		if (!process_open_memory(&process))
			copy_pages(&process, first, next, pages);
		process_close(&process);
	}
}

static char *describe(unsigned int count, const char *name)
{
	return format_string("%u process%s%s%s", count, count == 1 ? "" : "es",
			     name ? " named " : "", name ?: "");
}

struct pages draw_from_processes(const char *name, size_t limit)
{
	struct reservoir reservoir = { allocate(limit, sizeof(struct page_ref)), limit };
	unsigned int scanned = 0, denied = 0;
	struct pages pages;
	char *left_out;

	scan_processes(name, &reservoir, &scanned, &denied);
	copy_from_processes(name, &reservoir, &pages);
	pages.origin = describe(scanned, name);
	left_out = describe(denied, name);
	if (!pages.count && denied)
		die("no permission to read %s; run as root, or with CAP_SYS_PTRACE", left_out);
	if (!scanned && name)
		die("no such process: %s", name);
	if (!pages.count)
		die("found no resident anonymous pages in %s", pages.origin);
	if (denied)
		warn("no permission to read %s, so only %s counted; root may read all", left_out,
		     pages.origin);

	free(left_out);
	free(reservoir.chosen);
	return pages;
}
