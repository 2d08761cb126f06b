/* SPDX-License-Identifier: GPL-2.0-only */
/* zswap, in front of a RAM disk. */
#ifndef SWAP_ZSWAP_H
#define SWAP_ZSWAP_H

#define ZSWAP_COUNTER	"/sys/kernel/debug/zswap/"

void zswap_start(const char *algorithm);
void zswap_select(const char *algorithm);
void zswap_stop(void);

#endif /* SWAP_ZSWAP_H */
