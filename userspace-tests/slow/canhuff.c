// SPDX-License-Identifier: GPL-2.0-only
/*
 * canhuff is slowest where it builds an own code for many values, and where its
 * parser cannot predict whether the next word has to be searched for as text. Its
 * text mode is slowest on many short matches.
 */
#include "coding/word.h"
#include "lib/slow.h"

/* Noise in which, at random, one word in @one_in is a copy of an earlier one. */
static void fill_copied_words(u8 *data, unsigned int size, unsigned int one_in, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = random_word(random);
	for (unsigned int at = WORD_SIZE; at + WORD_SIZE <= size; at += WORD_SIZE) {
		unsigned int reach = min_t(unsigned int, at / WORD_SIZE, 64);
		unsigned int back = 1 + random_below(random, reach);

		if (!random_below(random, one_in))
			copy_word(data + at, data + at - back * WORD_SIZE);
	}
}

/* Each word is a copy from just before it, unaligned, so that loads wait for two stores. */
static void fill_overlaps(u8 *data, unsigned int size, unsigned int period, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = i < period || i % 16 == 0 ? random_word(random) : data[i - period];
}

/* Copied words, with a counter in every @spacing bytes that switches the search for trends on. */
static void fill_trends(u8 *data, unsigned int size, unsigned int spacing, u64 *random)
{
	fill_copied_words(data, size, 3, random);
	for (unsigned int at = 0; at + WORD_SIZE <= size; at += WORD_SIZE)
		if (at % spacing < spacing / 4)
			store_word(data + at, 0x55d0c4a3e000 + at);
}

/* Text of short runs, whose matches at offsets below 8 take the decoder's careful path. */
static void fill_stutters(u8 *data, unsigned int size, unsigned int longest, u64 *random)
{
	fill_letters(data, size, 26, random);
	for (unsigned int at = WORD_SIZE; at < size; at += 2) {
		unsigned int period = 2 + random_below(random, 6);

		for (unsigned int n = 6 + random_below(random, longest - 5); n && at < size; n--) {
			data[at] = data[at - period];
			at++;
		}
	}
}

const struct slow_input slow_inputs_canhuff[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-100", fill_alphabet, 100 },
	{ "alphabet-200", fill_alphabet, 200 },
	{ "letters-2", fill_letters, 2 },
	{ "letters-3", fill_letters, 3 },
	{ "letters-4", fill_letters, 4 },
	{ "letters-26", fill_letters, 26 },
	{ "stutters", fill_stutters, 12 },
	{ "records-4", fill_records, 4 },
	{ "near-noise", fill_near_noise, 64 },
	{ "copied-words", fill_copied_words, 2 },
	{ "overlaps", fill_overlaps, 9 },
	{ "trends", fill_trends, 512 },
	{ }
};
