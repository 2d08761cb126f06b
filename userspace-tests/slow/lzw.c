// SPDX-License-Identifier: GPL-2.0-only
/* lzw is slowest on short phrases, and on phrases that share buckets of its hash table. */
#include "lib/slow.h"

#define FIRST_PHRASE	257

/* The hash of codecs/lzw/encode.c puts "prefix, then byte" in bucket prefix + row * spacing. */
#define ROW_SCATTER_INVERSE	181
#define SPACING(size)		((size) <= 4096 ? 64 : 224)

static u8 byte_of_row(unsigned int row)
{
	return ~row * ROW_SCATTER_INVERSE;
}

/*
 * The first quarter repeats no pair of bytes, so each pair becomes a phrase with a
 * known code. The rest extends those phrases by the byte that leads to one of a few
 * buckets.
 */
static void fill_shared_buckets(u8 *data, unsigned int size, unsigned int unused, u64 *random)
{
	static u16 code_of[256][256];
	static u8 uses[256][256];
	unsigned int at = 1;
	u8 next_second[256] = { 0 };

	memset(code_of, 0, sizeof(code_of));
	memset(uses, 0, sizeof(uses));
	fill_alphabet(data, size, 256, random);
	for (; at < size / 4; at++) {
		while (code_of[data[at - 1]][data[at]])
			data[at]++;
		code_of[data[at - 1]][data[at]] = FIRST_PHRASE + at - 1;
	}
	for (; at + 2 <= size; at += 2) {
		u8 first = data[at - 1], second = next_second[first];

		for (unsigned int tries = 0; tries < 256 && !code_of[first][second]; tries++)
			second++;
		next_second[first] = second + 1;
		data[at] = second;
		data[at + 1] = byte_of_row(255 - uses[first][second]++ -
					   code_of[first][second] / SPACING(size));
	}
}

const struct slow_input slow_inputs_lzw[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "noise", fill_alphabet, 256 },
	{ "shared-buckets", fill_shared_buckets, 0 },
	{ }
};
