// SPDX-License-Identifier: GPL-2.0-only
/*
 * No input can aim at the buckets of lzw's hash table, whose keys are random. What is
 * left is to fill the table quickly, to visit it out of order, and to make the jump
 * over zeros unpredictable.
 */
#include "codecs/lzw/lzw.h"
#include "lib/slow.h"

/* The encoder's dictionary, as the input so far has built it. */
static struct {
	unsigned int next;
	u16 longer[LZW_MAX_CODES][256];		/* the code of a phrase and one more byte */
	u32 start[LZW_MAX_CODES];		/* in the input */
	u16 length[LZW_MAX_CODES];
	u16 choices[256][LZW_MAX_CODES / 16];	/* the phrases to reuse, by first byte */
	unsigned int choice_count[256];
} model;

static void clear_model(void)
{
	memset(model.longer, 0, model.next * sizeof(model.longer[0]));
	model.next = LZW_FIRST_PHRASE;
	for (unsigned int byte = 0; byte < 256; byte++) {
		model.length[byte] = 1;
		model.choices[byte][0] = byte;
		model.choice_count[byte] = 1;
	}
}

static void add_phrase(unsigned int prefix, u8 byte, const u8 *data, unsigned int start,
		       unsigned int max_length)
{
	unsigned int code = model.next++, *count = &model.choice_count[data[start]];

	model.longer[prefix][byte] = code;
	model.start[code] = start;
	model.length[code] = model.length[prefix] + 1;
	if (model.length[code] <= max_length && *count < ARRAY_SIZE(model.choices[0]))
		model.choices[data[start]][(*count)++] = code;
	if (model.next == LZW_MAX_CODES)
		clear_model();
}

/* Known phrases of up to @max_length bytes in random order, each with a byte that ends it. */
static void fill_known_phrases(u8 *data, unsigned int size, unsigned int max_length, u64 *random)
{
	clear_model();
	data[0] = random_word(random);
	for (unsigned int at = 0; at + 1 < size;) {
		unsigned int start = at, count = model.choice_count[data[at]];
		unsigned int code = model.choices[data[at]][random_below(random, count)];
		u8 byte = random_word(random);

		for (unsigned int i = 1; i < model.length[code] && at + 1 < size; i++)
			data[++at] = data[model.start[code] + i];
		for (unsigned int tries = 0; tries < 256 && model.longer[code][byte]; tries++)
			byte++;
		if (at + 1 < size)
			data[++at] = byte;
		add_phrase(code, byte, data, start, max_length);
	}
}

/* Phrases just long enough for the loop that branches, each stretch followed by noise. */
static void fill_changing_lengths(u8 *data, unsigned int size, unsigned int periods, u64 *random)
{
	fill_alphabet(data, size, 256, random);
	for (unsigned int at = 0; at < size;) {
		unsigned int end = min_t(unsigned int, at + 20 * 32, size);
		unsigned int period = 2 + random_below(random, periods);

		for (; at < end; at++)
			data[at] = 1 + at % period + 8 * period;
		at += random_below(random, 64);
	}
}

/* Noise, broken up by runs of zeros that are just long enough for the jump. */
static void fill_short_zero_runs(u8 *data, unsigned int size, unsigned int spread, u64 *random)
{
	fill_alphabet(data, size, 256, random);
	for (unsigned int at = 0; at < size; at += 1 + random_below(random, spread)) {
		unsigned int run = min_t(unsigned int, 9 + random_below(random, spread), size - at);

		memset(data + at, 0, run);
		at += run;
	}
}

const struct slow_input slow_inputs_lzw[] = {
	{ "alphabet-16", fill_alphabet, 16 },
	{ "alphabet-64", fill_alphabet, 64 },
	{ "noise", fill_alphabet, 256 },
	{ "known-pairs", fill_known_phrases, 2 },
	{ "known-phrases", fill_known_phrases, 64 },
	{ "changing-lengths", fill_changing_lengths, 12 },
	{ "short-zero-runs", fill_short_zero_runs, 12 },
	{ }
};
