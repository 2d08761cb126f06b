/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_PROCESS_H
#define BENCH_PROCESS_H

#include "port.h"

struct pages {
	u8 *data;	/* for the caller to free */
	size_t count;
	size_t size;	/* of one */
};

/* Copies up to @limit of a process's resident anonymous pages, drawn at random, or exits. */
struct pages sample_process(unsigned int pid, size_t limit);

#endif /* BENCH_PROCESS_H */
