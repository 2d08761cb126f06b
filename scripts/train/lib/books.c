// SPDX-License-Identifier: GPL-2.0-only
/* This is k-means in integers. A sample's distance from a book is its size in that book. */
#include <err.h>
#include <stdlib.h>

#include "books.h"
#include "corpus.h"

#define SEED_TRIALS	16	/* samples tried as the start of each new book */
#define SEED_ROUNDS	4
#define SEED_STEP	7	/* a trial looks at one sample in so many */
#define GROWTH_ROUNDS	2
#define FINAL_ROUNDS	12
#define SEEN_WEIGHT	16	/* the weight of an occurrence; an unseen symbol has 1 */

struct sample {
	struct {
		u16 symbol, count;
	} *tallies;
	size_t distinct;
	size_t book, bits;
};

void samples_add(struct samples *samples, const u32 *counts, size_t symbols)
{
	struct sample sample = { 0 };

	sample.tallies = allocate(symbols, sizeof(*sample.tallies));
	for (size_t symbol = 0; symbol < symbols; symbol++) {
		if (!counts[symbol])
			continue;
		sample.tallies[sample.distinct].symbol = symbol;
		sample.tallies[sample.distinct++].count = counts[symbol];
	}
	samples->items = reallocarray(samples->items, samples->count + 1, sizeof(sample));
	if (!samples->items)
		err(1, "reallocarray");
	samples->items[samples->count++] = sample;
}

void samples_add_bytes(struct samples *samples, const u8 *bytes, size_t count)
{
	u32 counts[256] = { 0 };

	for (size_t i = 0; i < count; i++)
		counts[bytes[i]]++;
	samples_add(samples, counts, ARRAY_SIZE(counts));
}

#define PACKAGE (-1)

struct coin {
	u64 weight;
	int symbol;
};

static int lighter_first(const void *left, const void *right)
{
	const struct coin *a = left, *b = right;

	return a->weight != b->weight ? (a->weight < b->weight ? -1 : 1) : a->symbol - b->symbol;
}

/* This is package-merge. Each row merges the symbols with the pairs of the row before. */
void optimal_lengths(const u64 *weights, size_t symbols, unsigned int limit, u8 *lengths)
{
	static struct coin rows[HUFFMAN_MAX_LENGTH][2 * BOOK_MAX_SYMBOLS];
	size_t used = 0, row_size, wanted;

	memset(lengths, 0, symbols);
	for (size_t symbol = 0; symbol < symbols; symbol++)
		if (weights[symbol])
			rows[0][used++] = (struct coin){ weights[symbol], symbol };
	qsort(rows[0], used, sizeof(struct coin), lighter_first);

	row_size = used;
	for (unsigned int row = 1; row < limit; row++) {
		const struct coin *pair = rows[row - 1], *pairs_end = pair + row_size / 2 * 2;
		size_t leaf = 0;

		for (row_size = 0; leaf < used || pair < pairs_end; row_size++) {
			u64 package = pair < pairs_end ? pair[0].weight + pair[1].weight : ~0ULL;

			if (leaf < used && rows[0][leaf].weight <= package) {
				rows[row][row_size] = rows[0][leaf++];
			} else {
				rows[row][row_size] = (struct coin){ package, PACKAGE };
				pair += 2;
			}
		}
	}

	wanted = 2 * used - 2;
	for (unsigned int row = limit; row--;) {
		size_t packages = 0;

		for (size_t i = 0; i < wanted; i++) {
			if (rows[row][i].symbol == PACKAGE)
				packages++;
			else
				lengths[rows[row][i].symbol]++;
		}
		wanted = 2 * packages;
	}
}

static size_t bits_in(const struct book *book, const struct sample *sample)
{
	size_t bits = 0;

	for (size_t i = 0; i < sample->distinct; i++)
		bits += sample->tallies[i].count * book->lengths[sample->tallies[i].symbol];
	return bits;
}

static void add_weights(u64 *weights, const struct sample *sample)
{
	for (size_t i = 0; i < sample->distinct; i++)
		weights[sample->tallies[i].symbol] += SEEN_WEIGHT * sample->tallies[i].count;
}

/* This function overwrites the weights. */
static void fit_book(struct book *book, const struct book_layout *layout, u64 *weights)
{
	for (size_t i = 0; i < BOOK_MAX_SYMBOLS; i++)
		weights[i]++;
	for (size_t i = 0, first = 0; i < BOOK_MAX_CODES && layout->codes[i].symbols; i++) {
		optimal_lengths(weights + first, layout->codes[i].symbols, layout->codes[i].limit,
				book->lengths + first);
		first += layout->codes[i].symbols;
	}
	memset(weights, 0, BOOK_MAX_SYMBOLS * sizeof(*weights));
}

static void choose_books(const struct samples *samples, const struct book *books, size_t count)
{
	for (struct sample *s = samples->items; s < samples->items + samples->count; s++) {
		s->bits = SIZE_MAX;
		for (size_t book = 0; book < count; book++) {
			size_t bits = bits_in(&books[book], s);

			if (bits < s->bits) {
				s->bits = bits;
				s->book = book;
			}
		}
	}
}

static void refine_books(const struct samples *samples, const struct book_layout *layout,
			 struct book *books, size_t count, unsigned int rounds)
{
	u64 weights[BOOK_MAX_SYMBOLS] = { 0 };

	while (rounds--) {
		for (size_t book = 0; book < count; book++) {
			for (size_t i = 0; i < samples->count; i++)
				if (samples->items[i].book == book)
					add_weights(weights, &samples->items[i]);
			fit_book(&books[book], layout, weights);
		}
		choose_books(samples, books, count);
	}
}

/* Grows a book from @seed and the samples that it suits. Returns the bits that it saves. */
static size_t try_seed(const struct samples *samples, const struct book_layout *layout,
		       const struct sample *seed, struct book *book)
{
	u64 weights[BOOK_MAX_SYMBOLS] = { 0 };
	size_t saved = 0;

	add_weights(weights, seed);
	for (unsigned int round = 0; round < SEED_ROUNDS; round++) {
		fit_book(book, layout, weights);
		saved = 0;
		for (size_t i = 0; i < samples->count; i += SEED_STEP) {
			const struct sample *sample = &samples->items[i];
			size_t bits = bits_in(book, sample);

			if (bits < sample->bits)
				saved += sample->bits - bits;
			/*
			 * A book that is made from one sample fits few others, so at
			 * first it accepts near misses.
			 */
			if (bits < sample->bits + (round ? 0 : sample->bits / 8))
				add_weights(weights, sample);
		}
	}
	return saved;
}

static void seed_book(const struct samples *samples, const struct book_layout *layout,
		      struct book *books, size_t index)
{
	size_t most = 0;

	for (size_t trial = 0; trial < SEED_TRIALS; trial++) {
		size_t seed = hash_word(index * SEED_TRIALS + trial, 32) % samples->count;
		struct book book = { 0 };
		size_t saved = try_seed(samples, layout, &samples->items[seed], &book);

		if (saved >= most) {
			most = saved;
			books[index] = book;
		}
	}
}

void train_books(const struct samples *samples, const struct book_layout *layout,
		 struct book *books, size_t count)
{
	if (!samples->count)
		errx(1, "too little to learn from: add more pages");
	refine_books(samples, layout, books, 1, 1);
	for (size_t used = 1; used < count; used++) {
		seed_book(samples, layout, books, used);
		choose_books(samples, books, used + 1);
		refine_books(samples, layout, books, used + 1, GROWTH_ROUNDS);
	}
	refine_books(samples, layout, books, count, FINAL_ROUNDS);
}
