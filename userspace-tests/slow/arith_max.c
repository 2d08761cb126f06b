// SPDX-License-Identifier: GPL-2.0-only
/* arith-max is slowest where it has to spell out every bit. */
#include "lib/slow.h"

/* Random bytes from 128 up, with a zero in one word out of @words. */
static void fill_high_bytes(u8 *data, unsigned int size, unsigned int words, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = i % (words * sizeof(u64)) ? 128 + random_below(random, 128) : 0;
}

const struct slow_input slow_inputs_arith_max[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "high-bytes", fill_high_bytes, 16 },
	{ }
};
