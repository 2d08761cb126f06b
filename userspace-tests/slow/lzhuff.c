// SPDX-License-Identifier: GPL-2.0-only
/* lzhuff is slowest on many short matches, and where it cannot foresee whether a probe hits. */
#include "lib/slow.h"

/* Random bytes above 127 pass for machine code. Few values give many short matches. */
static void fill_high_bytes(u8 *data, unsigned int size, unsigned int values, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = 0x80 + 7 * random_below(random, values);
}

const struct slow_input slow_inputs_lzhuff[] = {
	{ "alphabet-2", fill_alphabet, 2 },
	{ "alphabet-4", fill_alphabet, 4 },
	{ "alphabet-8", fill_alphabet, 8 },
	{ "alphabet-16", fill_alphabet, 16 },
	{ "letters-4", fill_letters, 4 },
	{ "letters-8", fill_letters, 8 },
	{ "letters-6", fill_letters, 6 },
	{ "high-bytes-6", fill_high_bytes, 6 },
	{ "high-bytes-8", fill_high_bytes, 8 },
	{ "high-bytes-12", fill_high_bytes, 12 },
	{ "records-3", fill_records, 3 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "planes", fill_planes, 0 },
	{ "planes-of-runs", fill_planes, 68 },
	{ }
};
