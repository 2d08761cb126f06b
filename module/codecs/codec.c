// SPDX-License-Identifier: GPL-2.0-only
/* This file lists the algorithms, and finds one by name. */
#include "codecs/codec.h"

const struct kcodec *const kcodec_list[] = {
#define KCODEC(id, name) &kcodec_##id,
#include "codecs/list.h"
#undef KCODEC
	NULL
};

const struct kcodec *kcodec_find(const char *name)
{
	const struct kcodec *const *codec = kcodec_list;

	while (*codec && strcmp((*codec)->name, name))
		codec++;
	return *codec;
}
