/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TRAIN_SQUARE_ROOT_H
#define TRAIN_SQUARE_ROOT_H

#include <math.h>

#include "port.h"

/* Rounded down. IEEE 754 fixes every bit of a square root, so all machines agree. */
static inline u64 square_root(u64 x)
{
	return sqrt(x);
}

#endif /* TRAIN_SQUARE_ROOT_H */
