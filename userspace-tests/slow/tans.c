// SPDX-License-Identifier: GPL-2.0-only
/*
 * tans compresses slowest what the word mode and the lanes both try, and words that each
 * need a search. It decompresses slowest words whose tokens need a branch at random.
 */
#include "coding/word.h"
#include "lib/slow.h"

static void put_word(u8 *data, unsigned int size, unsigned int at, u64 word)
{
	for (unsigned int i = at; i < size && i < at + WORD_SIZE; i++, word >>= 8)
		data[i] = word;
}

/* Each word is one of @kinds pointers, at random, plus a small number. */
static void fill_scattered(u8 *data, unsigned int size, unsigned int kinds, u64 *random)
{
	for (unsigned int at = 0; at < size; at += WORD_SIZE) {
		u64 kind = random_below(random, kinds);

		put_word(data, size, at, (random_word(&kind) >> 17) + random_below(random, 100));
	}
}

/* Pointers, and between them strings of one word out of so many @letters. */
static void fill_short_texts(u8 *data, unsigned int size, unsigned int letters, u64 *random)
{
	fill_scattered(data, size, 16, random);
	for (unsigned int at = 0; at + WORD_SIZE <= size; at += 2 * WORD_SIZE) {
		for (unsigned int i = 0; i < WORD_SIZE; i++)
			data[at + i] = 'a' + random_below(random, letters);
		at += WORD_SIZE * random_below(random, 2);
	}
}

/* Records of @fields words, each of which at random goes on counting or jumps. */
static void fill_broken_trends(u8 *data, unsigned int size, unsigned int fields, u64 *random)
{
	u64 words[8] = { 0 };

	for (unsigned int at = 0; at < size; at += WORD_SIZE) {
		unsigned int field = at / WORD_SIZE % fields;

		words[field] += random_below(random, 4) ? 48 + field : random_below(random, 99999);
		put_word(data, size, at, words[field] + (field % 2 ? 0x7f3a12000000ULL : 0));
	}
}

/* One text, out of so many @letters. */
static void fill_one_text(u8 *data, unsigned int size, unsigned int letters, u64 *random)
{
	for (unsigned int at = 0; at < size; at++)
		data[at] = 'a' + random_below(random, letters);
}

const struct slow_input slow_inputs_tans[] = {
	{ "alphabet-2", fill_alphabet, 2 },
	{ "alphabet-4", fill_alphabet, 4 },
	{ "alphabet-8", fill_alphabet, 8 },
	{ "letters-4", fill_one_text, 4 },
	{ "letters-8", fill_one_text, 8 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "long-numbers", fill_long_numbers, 3 },
	{ "scattered-8", fill_scattered, 8 },
	{ "scattered-100", fill_scattered, 100 },
	{ "short-texts", fill_short_texts, 3 },
	{ "broken-trends", fill_broken_trends, 5 },
	{ "planes", fill_planes, 0 },
	{ "planes-of-runs", fill_planes, 68 },
	{ }
};
