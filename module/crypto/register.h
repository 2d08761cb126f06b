/* SPDX-License-Identifier: GPL-2.0-only */
/* These register every algorithm with the crypto API's two compression interfaces. */
#ifndef KCODEC_REGISTER_H
#define KCODEC_REGISTER_H

#include "compat/crypto.h"

int kcodec_register_scomp(void);
void kcodec_unregister_scomp(void);

#ifdef HAVE_LEGACY_COMPRESS
int kcodec_register_legacy(void);
void kcodec_unregister_legacy(void);
#else
static inline int kcodec_register_legacy(void)
{
	return 0;
}

static inline void kcodec_unregister_legacy(void)
{
}
#endif

#endif /* KCODEC_REGISTER_H */
