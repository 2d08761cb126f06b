/* SPDX-License-Identifier: GPL-2.0-only */
/* The tests' one zram device. */
#ifndef SWAP_ZRAM_H
#define SWAP_ZRAM_H

#define ZRAM_DEVICE	"/dev/zram0"
#define ZRAM_SETTING	"/sys/block/zram0/"

struct zram_stats {
	long data_bytes;
	long compressed_bytes;
	long raw_pages;		/* too large to gain, and so counted as whole pages */
};

/* @recompressor may be NULL. Switches zswap off, which would take the pages first. */
void zram_create(const char *algorithm, const char *recompressor);
void zram_destroy(void);
struct zram_stats zram_stats(void);

/* At the start of the device, past the page cache. zram_read() returns 0 or -errno. */
void zram_write(const char *pages, long count);
int zram_read(char *pages, long count);

#endif /* SWAP_ZRAM_H */
