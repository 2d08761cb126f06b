/* SPDX-License-Identifier: GPL-2.0-only */
/* An encoder notices encrypted or compressed data before it spends time on coding it. */
#ifndef KCODEC_NOISE_H
#define KCODEC_NOISE_H

#include "port.h"

/* This is the size of @scratch, which is aligned for a u32 and may hold anything. */
#define NOISE_SCRATCH_SIZE 4096

/* A short input never counts as noise, because it says too little and is cheap to code. */
bool kcodec_looks_like_noise(const u8 *data, unsigned int size, void *scratch);

/*
 * Among n random bytes, n^2 / 512 pairs are equal, with a standard deviation of n / 23.
 * Returns the most equal pairs that pass for noise, if so many @deviations are allowed.
 */
static inline size_t pairs_in_noise(size_t n, size_t deviations)
{
	return n * n / 512 + deviations * n / 23;
}

#endif /* KCODEC_NOISE_H */
