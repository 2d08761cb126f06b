/* SPDX-License-Identifier: GPL-2.0-only */
/* Noticing encrypted or compressed data before time is spent on coding it. */
#ifndef KCODEC_NOISE_H
#define KCODEC_NOISE_H

#include "port.h"

/* Of @scratch, which is aligned for a u32 and may hold anything. */
#define NOISE_SCRATCH_SIZE 4096

/* Short inputs are never noise: they say too little, and are cheap to try. */
bool kcodec_looks_like_noise(const u8 *data, unsigned int size, void *scratch);

#endif /* KCODEC_NOISE_H */
