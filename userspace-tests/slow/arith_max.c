// SPDX-License-Identifier: GPL-2.0-only
/* arith-max is slowest where it has to spell out every bit. */
#include "lib/slow.h"

const struct slow_input slow_inputs_arith_max[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "long-numbers", fill_long_numbers, 3 },
	{ }
};
