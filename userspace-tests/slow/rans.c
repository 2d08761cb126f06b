// SPDX-License-Identifier: GPL-2.0-only
/*
 * rans compresses slowest what it parses both as words and as text with many
 * short matches. It decompresses slowest such text, and symbols that take the escape.
 */
#include "coding/word.h"
#include "lib/slow.h"

/* Each word is an earlier one, at random, with @changes random bytes. */
static void fill_far_words(u8 *data, unsigned int size, unsigned int changes, u64 *random)
{
	for (unsigned int at = 0; at < size; at += WORD_SIZE) {
		u8 word[WORD_SIZE];

		if (at < 8 * WORD_SIZE)
			store_word(word, random_word(random) >> 16);
		else
			copy_word(word, data + WORD_SIZE * random_below(random, at / WORD_SIZE));
		for (unsigned int i = 0; i < changes; i++)
			word[random_below(random, 6)] = random_word(random);
		memcpy(data + at, word, min_t(unsigned int, size - at, WORD_SIZE));
	}
}

/* Pieces of @length bytes from a small stock, so that every few bytes start a match. */
static void fill_pieces(u8 *data, unsigned int size, unsigned int length, u64 *random)
{
	u64 stock[64];

	for (size_t i = 0; i < ARRAY_SIZE(stock); i++)
		store_word(&stock[i], random_word(random));
	for (unsigned int at = 0; at < size; at += length)
		memcpy(data + at, &stock[random_below(random, ARRAY_SIZE(stock))],
		       min_t(unsigned int, size - at, length));
}

/* Bytes out of four values, of which @percent are zero. */
static void fill_sparse(u8 *data, unsigned int size, unsigned int percent, u64 *random)
{
	fill_alphabet(data, size, 4, random);
	for (unsigned int at = 0; at < size; at++)
		if (random_below(random, 100) < percent)
			data[at] = 0;
}

/* The same, with zeros at the top of each word. Such a block is parsed both ways to its end. */
static void fill_sparse_words(u8 *data, unsigned int size, unsigned int percent, u64 *random)
{
	fill_sparse(data, size, percent, random);
	for (unsigned int at = 0; at < size; at++)
		if (at % WORD_SIZE >= 6)
			data[at] = 0;
}

/* Packed rows of @length bytes, 13 or more, with a counter and three fields that change. */
static void fill_packed_rows(u8 *data, unsigned int size, unsigned int length, u64 *random)
{
	static const u32 choices[] = { 7, 99999, 1234567 };
	u8 row[13] = { 0 };

	for (unsigned int at = 0; at < size; at++) {
		if (at % length == 0) {
			put_unaligned_le32(1000 + at / length, row);
			row[4] = random_below(random, 3);
			put_unaligned_le16(random_below(random, 500), row + 5);
			put_unaligned_le32(choices[random_below(random, 3)], row + 7);
		}
		data[at] = at % length < sizeof(row) ? row[at % length] : 0;
	}
}

const struct slow_input slow_inputs_rans[] = {
	{ "alphabet-2", fill_alphabet, 2 },
	{ "alphabet-4", fill_alphabet, 4 },
	{ "alphabet-8", fill_alphabet, 8 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "long-numbers", fill_long_numbers, 3 },
	{ "far-words", fill_far_words, 1 },
	{ "pieces-3", fill_pieces, 3 },
	{ "pieces-4", fill_pieces, 4 },
	{ "packed-rows", fill_packed_rows, 13 },
	{ "sparse-40", fill_sparse, 40 },
	{ "sparse-words", fill_sparse_words, 40 },
	{ "planes", fill_planes, 0 },
	{ "planes-of-runs", fill_planes, 68 },
	{ }
};
