/* SPDX-License-Identifier: GPL-2.0-or-later */
/* The three calls that zcomp.c makes to reach the algorithms of the crypto API. */
#ifndef __BACKEND_CRYPTO_H__
#define __BACKEND_CRYPTO_H__

#include "zcomp.h"

#ifdef CONFIG_ZRAM_BACKEND_CRYPTO

/* Returns the backend for the algorithm @name, or NULL. It may run modprobe. */
const struct zcomp_ops *kcodec_zram_find(const char *name);

/* Tells whether kcodec_zram_find() has returned a backend for @name. */
bool kcodec_zram_serves(const char *name);

/* Must precede the backend's setup_params(), which is not told its algorithm. */
void kcodec_zram_bind(struct zcomp *comp);

#else

static inline const struct zcomp_ops *kcodec_zram_find(const char *name)
{
	return NULL;
}

static inline bool kcodec_zram_serves(const char *name)
{
	return false;
}

static inline void kcodec_zram_bind(struct zcomp *comp)
{
}

#endif /* CONFIG_ZRAM_BACKEND_CRYPTO */

#endif /* __BACKEND_CRYPTO_H__ */
