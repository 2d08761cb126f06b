// SPDX-License-Identifier: GPL-2.0-only
/* arith is slowest where it has to spell out every byte. */
#include "lib/slow.h"

const struct slow_input slow_inputs_arith[] = {
	{ "alphabet-2", fill_alphabet, 2 },
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "long-numbers", fill_long_numbers, 3 },
	{ "planes", fill_planes, 0 },
	{ "planes-of-runs", fill_planes, 68 },
	{ }
};
