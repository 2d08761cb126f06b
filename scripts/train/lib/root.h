/* SPDX-License-Identifier: GPL-2.0-only */
/* This square root gives the same result on every machine. */
#ifndef TRAIN_ROOT_H
#define TRAIN_ROOT_H

#include <math.h>

#include "port.h"

/* The result is rounded down. Below 2^48, no rounding in sqrt() reaches the next integer. */
static inline u64 root_of(u64 number)
{
	return number >> 48 ? (u64)sqrt(number >> 16) << 8 : (u64)sqrt(number);
}

#endif /* TRAIN_ROOT_H */
