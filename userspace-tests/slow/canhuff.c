// SPDX-License-Identifier: GPL-2.0-only
/* canhuff is slowest where it builds a code for many values, and then uses it for every byte. */
#include "lib/slow.h"

const struct slow_input slow_inputs_canhuff[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ }
};
