/* SPDX-License-Identifier: GPL-2.0-only */
/* One running process, as /proc shows it. Failures are negative errnos. */
#ifndef BENCH_PROCESS_H
#define BENCH_PROCESS_H

#include "port.h"

struct process {
	unsigned int pid;
	int directory;
	int pagemap;
	int memory;
};

/* A resident page that could go to swap. */
struct page_ref {
	unsigned int pid;
	bool is_shared_anonymous;
	u64 number;	/* its address, divided by the page size */
};

/* @share is this process's part of the page: 1, or less if others map it too. */
typedef void page_visitor(void *context, struct page_ref page, double share);

/* This opens only the directory, which any user may. -ESRCH means that there is none. */
int process_open(struct process *process, unsigned int pid);
void process_close(struct process *process);

/* Kernel threads and zombies have no command line, and no memory either. */
bool process_has_command(const struct process *process);

/* Goes by the name that ps shows, and by the last part of the command line's first word. */
bool process_is_named(const struct process *process, const char *name);

/* This takes a debugger's permission, and comes before the two calls below. */
int process_open_memory(struct process *process);
int process_scan(const struct process *process, page_visitor *visit, void *context);

/* Returns 1, or 0 if the page has been swapped out or unmapped since the scan. */
int process_copy_page(const struct process *process, struct page_ref page, u8 *copy);

#endif /* BENCH_PROCESS_H */
