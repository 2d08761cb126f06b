/* SPDX-License-Identifier: GPL-2.0-only */
/* What a fuzz target is made of. scripts/test/fuzz runs them. */
#ifndef KCODEC_FUZZ_H
#define KCODEC_FUZZ_H

#include <stdio.h>

#include "../../unit/lib/calls.h"
#include "../../unit/lib/samples.h"

/* Each target defines these two. try_input() returns how many bytes it had coded. */
size_t try_input(const struct kcodec *codec, const u8 *input, size_t size);
void write_seed(const struct kcodec *codec, const u8 *data, unsigned int size, FILE *file);

/* Seeds the choices that an input does not spell out. */
u64 hash_input(const u8 *input, size_t size);

/* Fills the workspace with one of several kinds of junk. */
void spoil_workspace(const struct kcodec *codec, u64 *random);

#endif /* KCODEC_FUZZ_H */
