/* SPDX-License-Identifier: GPL-2.0-only */
/* Copies of resident anonymous pages, drawn at random from running processes. */
#ifndef BENCH_PAGES_H
#define BENCH_PAGES_H

#include "port.h"

/* The caller frees @data and @origin. */
struct pages {
	u8 *data;
	size_t count;
	size_t size;	/* of one */
	char *origin;	/* such as "process 42" */
};

/* These take up to @limit pages, and exit if they find none. */
struct pages draw_from_process(unsigned int pid, size_t limit);

/* From all processes of that name, or from all that may be read if @name is NULL. */
struct pages draw_from_processes(const char *name, size_t limit);

bool any_process_is_named(const char *name);

#endif /* BENCH_PAGES_H */
