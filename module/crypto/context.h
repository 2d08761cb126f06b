/* SPDX-License-Identifier: GPL-2.0-only */
/* A context is an algorithm with its workspace. It serves one call at a time. */
#ifndef KCODEC_CONTEXT_H
#define KCODEC_CONTEXT_H

#include "kcodec.h"

struct kcodec_context {
	const struct kcodec *codec;
	void *workspace;
};

/* Both functions may sleep. The first returns an ERR_PTR() on failure. */
struct kcodec_context *kcodec_context_alloc(const struct kcodec *codec);
void kcodec_context_free(struct kcodec_context *context);

#endif /* KCODEC_CONTEXT_H */
