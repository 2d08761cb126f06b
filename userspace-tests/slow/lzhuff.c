// SPDX-License-Identifier: GPL-2.0-only
/* lzhuff is slowest on many short matches, and where it cannot foresee whether a probe hits. */
#include "lib/slow.h"

/* Bytes above 127 pass for machine code, if one in 8 is random. The others have few @values. */
static void fill_high_bytes(u8 *data, unsigned int size, unsigned int values, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = 0x80 + random_below(random, random_below(random, 8) ? values : 128);
}

const struct slow_input slow_inputs_lzhuff[] = {
	{ "alphabet-2", fill_alphabet, 2 },
	{ "alphabet-4", fill_alphabet, 4 },
	{ "alphabet-8", fill_alphabet, 8 },
	{ "alphabet-16", fill_alphabet, 16 },
	{ "letters-4", fill_letters, 4 },
	{ "letters-8", fill_letters, 8 },
	{ "letters-6", fill_letters, 6 },
	{ "high-bytes-2", fill_high_bytes, 2 },
	{ "high-bytes-4", fill_high_bytes, 4 },
	{ "high-bytes-6", fill_high_bytes, 6 },
	{ "records-3", fill_records, 3 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "planes", fill_planes, 0 },
	{ "planes-of-runs", fill_planes, 68 },
	{ }
};
