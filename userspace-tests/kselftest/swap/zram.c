// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "system.h"
#include "zram.h"

/* The least on which ext4 has a journal. */
#define DEVICE_SIZE	"8M"

void zram_create(const char *algorithm, const char *recompressor)
{
	if (!exists(ZRAM_SETTING))
		shell("modprobe zram");
	put(ZSWAP_SETTING "enabled", "N");
	put(ZRAM_SETTING "comp_algorithm", algorithm);
	if (recompressor)
		shell("echo algo=%s priority=1 >" ZRAM_SETTING "recomp_algorithm", recompressor);
	put(ZRAM_SETTING "disksize", DEVICE_SIZE);
}

void zram_destroy(void)
{
	put(ZRAM_SETTING "reset", "1");
}

struct zram_stats zram_stats(void)
{
	struct zram_stats stats;

	if (sscanf(get(ZRAM_SETTING "mm_stat"), "%ld %ld %*d %*d %*d %*d %*d %ld",
		   &stats.data_bytes, &stats.compressed_bytes, &stats.raw_pages) != 3)
		errx(EXIT_FAILURE, "cannot read mm_stat");
	return stats;
}

void zram_write(const char *pages, long count)
{
	int device = open(ZRAM_DEVICE, O_WRONLY | O_DIRECT);

	if (write(device, pages, count * PAGE_BYTES) != count * PAGE_BYTES)
		err(EXIT_FAILURE, "writing " ZRAM_DEVICE);
	close(device);
}

int zram_read(char *pages, long count)
{
	int device = open(ZRAM_DEVICE, O_RDONLY | O_DIRECT);
	int ret = read(device, pages, count * PAGE_BYTES) < 0 ? -errno : 0;

	close(device);
	return ret;
}
