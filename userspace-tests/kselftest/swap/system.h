/* SPDX-License-Identifier: GPL-2.0-only */
/* Commands, settings and counters. A failure ends the test, with the reason. */
#ifndef SWAP_SYSTEM_H
#define SWAP_SYSTEM_H

#include <stdbool.h>
#include <unistd.h>

#define PAGE_BYTES	sysconf(_SC_PAGESIZE)
#define MAX_PAGE_BYTES	65536
#define ZSWAP_SETTING	"/sys/module/zswap/parameters/"

/* Runs a shell command, which must succeed. */
void shell(const char *format, ...);

void put(const char *path, const char *text);
bool exists(const char *path);

/* The first line of a file, valid until the next call. */
const char *get(const char *path);
long get_number(const char *path);

/* A counter of /proc/vmstat. */
long vm_counter(const char *name);

/* zram and zswap store a page of one repeated word without calling a compressor. */
bool is_same_filled(const char *page);

#endif /* SWAP_SYSTEM_H */
