// SPDX-License-Identifier: GPL-2.0-only
/*
 * A field is coded with one of its trained books, or with a code of its own.
 * Building a code takes up to a fifth of a page's time, so a sample of the
 * symbols decides whether that is worth trying.
 */
#include "codecs/lzhuff/lanes.h"

/* The sample is made of batches, which are spread evenly over the field. */
#define SAMPLE_BITS	7
#define SAMPLE_SIZE	BIT(SAMPLE_BITS)
#define SAMPLE_BATCHES	(SAMPLE_SIZE / PRICE_BATCH)

/* A field that takes fewer bits in a book is not examined for an own code. */
#define LEAST_BOOK_BITS		1200
/* An own code is built if it promises to save a bit for every so many bytes of the block. */
#define BYTES_PER_SAVED_BIT	32

/* Entry c is how much 16 * c * log2(c) grows from c to c + 1. */
static const u8 entropy_steps[SAMPLE_SIZE] = {
	0, 32, 44, 52, 58, 62, 66, 70, 72, 76, 77, 79, 82, 83, 85, 86,
	88, 89, 90, 92, 93, 94, 95, 96, 97, 97, 99, 100, 100, 101, 102, 103,
	103, 105, 104, 106, 106, 107, 107, 108, 109, 109, 109, 110, 111, 111, 112, 112,
	113, 113, 114, 114, 114, 115, 116, 115, 117, 116, 117, 118, 117, 119, 118, 119,
	119, 120, 120, 120, 121, 121, 121, 122, 122, 122, 123, 122, 124, 123, 124, 124,
	124, 125, 125, 125, 126, 126, 126, 126, 126, 127, 127, 128, 127, 128, 128, 129,
	128, 129, 129, 129, 130, 129, 130, 131, 130, 131, 130, 131, 132, 131, 132, 132,
	132, 132, 133, 132, 133, 133, 134, 133, 134, 134, 134, 134, 135, 134, 135, 135,
};

/* Returns the cheapest book for the sample, and the bits that the sample takes in it. */
static struct book_choice price_sample(const u64 *prices, const u8 *symbols, size_t count)
{
	struct book_costs costs = { 0 };

	for (size_t batch = 0; batch < SAMPLE_BATCHES; batch++, symbols += count / SAMPLE_BATCHES) {
		u64 sum = 0;

		unroll_by(PRICE_BATCH)
		for (size_t i = 0; i < PRICE_BATCH; i++)
			sum += prices[symbols[i]];
		book_costs_add(&costs, sum);
	}
	return cheapest_book(&costs, LANES_BOOKS);
}

/*
 * Estimates the bits that an own code would save over a book in which the sample
 * takes @sample_bits. The sample's entropy is too low by about a bit for each
 * distinct symbol, and each of those also needs its length sent. The weights are
 * a least-squares fit to the savings on the training pages.
 */
static long estimate_saving(const u8 *symbols, size_t count, long sample_bits, u8 *seen)
{
	long entropy = 16 * SAMPLE_SIZE * SAMPLE_BITS, distinct = 0, sample_saving;

	memset(seen, 0, 256);
	for (size_t batch = 0; batch < SAMPLE_BATCHES; batch++, symbols += count / SAMPLE_BATCHES) {
		unroll_by(PRICE_BATCH)
		for (size_t i = 0; i < PRICE_BATCH; i++)
			entropy -= entropy_steps[seen[symbols[i]]++];
	}
	for (size_t i = 0; i < 256; i += WORD_SIZE)
		distinct += sum_of_bytes(nonzero_bytes(load_word(seen + i)));
	sample_saving = (3 * (sample_bits - entropy / 16) - 5 * distinct) / 4;
	return sample_saving * (long)count / (long)SAMPLE_SIZE - 6 * distinct;
}

/* Builds the field's own code if that promises to pay, and tells whether it beats the book. */
static bool own_code_wins(struct lanes_workspace *work, const u8 *symbols, size_t count,
			  size_t sample_bits)
{
	long least_saving = work->block.size / BYTES_PER_SAVED_BIT;
	size_t book_bits = sample_bits * count / SAMPLE_SIZE;
	struct own_encoder *own = &work->encoder.own;

	if (book_bits < LEAST_BOOK_BITS ||
	    estimate_saving(symbols, count, sample_bits, own->lengths) < least_saving)
		return false;
	kcodec_own_code_count(own, symbols, count);
	kcodec_own_code_build(own);
	return kcodec_own_code_bits(own, &kcodec_lzhuff_lanes_tables.length_book) < book_bits;
}

const u16 *kcodec_lzhuff_send_code(struct lanes_workspace *work, enum lanes_field field,
				   struct bit_writer *writer)
{
	const struct kcodec_lzhuff_lanes_tables *tables = &kcodec_lzhuff_lanes_tables;
	const u8 *symbols = field_symbols(&work->block, field);
	size_t count = work->block.counts[field];
	struct book_choice choice;

	if (count < SAMPLE_SIZE) {
		struct book_costs costs;

		kcodec_cost_of_bytes(&costs, tables->prices[field], symbols, count, 1);
		choice = cheapest_book(&costs, LANES_BOOKS);
	} else {
		choice = price_sample(tables->prices[field], symbols, count);
		if (own_code_wins(work, symbols, count, choice.bits)) {
			write_bits(writer, 1, 1);
			kcodec_own_code_write(&work->encoder.own, &tables->length_book, writer);
			return work->encoder.own.codewords;
		}
	}
	/* A zero bit comes before the number of a book. */
	write_bits(writer, choice.book, 1 + LANES_BOOK_BITS);
	return tables->books[field][choice.book].codewords;
}
