/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef BENCH_DICTIONARY_H
#define BENCH_DICTIONARY_H

#include "options.h"

/* Gives the peer zstd-dict, which must be linked, the file that @options name, or exits. */
void load_zstd_dictionary(const struct options *options, unsigned int block_size);

#endif /* BENCH_DICTIONARY_H */
