/* SPDX-License-Identifier: GPL-2.0-only */
/* What the benchmark needs to know about the machine. */
#ifndef BENCH_MACHINE_H
#define BENCH_MACHINE_H

#include "port.h"

/* Tells whether QEMU translates our instructions, which makes times meaningless. */
bool is_emulated(void);

/* How many bytes to read so that nothing else is left in the first two cache levels. */
size_t eviction_size(void);

/* For the caller to free. */
char *cpu_model(void);

#endif /* BENCH_MACHINE_H */
