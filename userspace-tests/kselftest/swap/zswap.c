// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdlib.h>
#include <string.h>
#include <sys/swap.h>

#include "system.h"
#include "zswap.h"

/* It takes memory only for the pages that zswap passes on. */
#define DISK		"/dev/ram0"
#define DISK_KIB	(2 << 20)

void zswap_select(const char *algorithm)
{
	put(ZSWAP_SETTING "compressor", algorithm);
	if (strcmp(get(ZSWAP_SETTING "compressor"), algorithm))
		errx(EXIT_FAILURE, "zswap did not take %s", algorithm);
}

void zswap_start(const char *algorithm)
{
	if (!exists(DISK))
		shell("modprobe brd rd_nr=1 rd_size=%d && mkswap " DISK " >/dev/null", DISK_KIB);
	if (swapon(DISK, 0))
		err(EXIT_FAILURE, "swapon");
	if (exists(ZSWAP_SETTING "zpool"))
		put(ZSWAP_SETTING "zpool", "zsmalloc");
	put(ZSWAP_SETTING "enabled", "Y");
	zswap_select(algorithm);
}

void zswap_stop(void)
{
	if (swapoff(DISK))
		err(EXIT_FAILURE, "swapoff");
	put(ZSWAP_SETTING "enabled", "N");
	zswap_select("lzo");
}
