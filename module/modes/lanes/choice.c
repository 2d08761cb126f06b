// SPDX-License-Identifier: GPL-2.0-only
/*
 * A field is coded with one of its trained books, or with a code of its own.
 * Building a code takes up to a fifth of a page's time, so a sample of the
 * symbols decides whether that is worth trying.
 */
#include "modes/lanes/encoder.h"
#include "search/entropy.h"

/* The sample is made of batches, which are spread evenly over the field. */
#define SAMPLE_SIZE	128
#define SAMPLE_BATCHES	(SAMPLE_SIZE / PRICE_BATCH)

/* A field that takes fewer bits in a book is judged on half a sample, and gets no own code. */
#define LEAST_BOOK_BITS		1500
/* An own code is built if it promises to save a bit for every so many bytes of the block. */
#define BYTES_PER_SAVED_BIT	32
/* A code with many symbols is slow to build, so each beyond a few must save some more bits. */
#define FEW_SYMBOLS		48
#define CHARGE_PER_SYMBOL	10

/*
 * The books were trained on heaps. Text and packed data gain more from own codes, so for those
 * LEAST_BOOK_BITS is halved, and any saving will do. That is worth 1.5% of their size, and
 * takes 7% of their time.
 */
static bool books_suit(const struct lanes_encoder *work)
{
	return !is_made_of_bytes(work->guess.content);
}

/* Adds every second batch of the sample to @costs, from batch @first on. */
static __always_inline void price_half(struct book_costs *costs, const u64 *prices,
				       const u8 *symbols, size_t count, size_t first)
{
	for (size_t batch = first; batch < SAMPLE_BATCHES; batch += 2) {
		const u8 *start = symbols + batch * (count / SAMPLE_BATCHES);
		u64 sum = 0;

		unroll_by(PRICE_BATCH)
		for (size_t i = 0; i < PRICE_BATCH; i++)
			sum += prices[start[i]];
		book_costs_add(costs, sum);
	}
}

/*
 * Estimates the bits that an own code would save over a book in which the sample
 * takes @sample_bits. The sample's entropy is too low by about a bit for each
 * distinct symbol, and each of those also needs its length sent. The weights are
 * a least-squares fit to the savings on the training pages.
 */
static long estimate_saving(const u8 *symbols, size_t count, long sample_bits, u8 *seen)
{
	struct tally tally = start_tally(seen);
	long entropy, distinct, sample_saving;

	for (size_t batch = 0; batch < SAMPLE_BATCHES; batch++, symbols += count / SAMPLE_BATCHES)
		tally_bytes(&tally, symbols, PRICE_BATCH);
	distinct = tally_values(&tally);
	entropy = tally_bits(&tally);
	sample_saving = (3 * (sample_bits - entropy) - 5 * distinct) / 4;
	return sample_saving * (long)count / (long)SAMPLE_SIZE - 6 * distinct -
	       max_t(long, distinct - FEW_SYMBOLS, 0) * CHARGE_PER_SYMBOL;
}

/* Builds the field's own code if that promises to pay, and tells whether it beats the book. */
static bool own_code_wins(struct lanes_encoder *work, const u8 *symbols, size_t count,
			  size_t sample_bits)
{
	long least_saving = books_suit(work) ? work->block.size / BYTES_PER_SAVED_BIT : 0;
	size_t book_bits = sample_bits * count / SAMPLE_SIZE;
	struct own_encoder *own = &work->own;

	if (estimate_saving(symbols, count, sample_bits, own->lengths) < least_saving)
		return false;
	kcodec_own_code_count(own, symbols, count);
	kcodec_own_code_build(own);
	return kcodec_own_code_bits(own, &kcodec_lzhuff_lanes_tables.length_book) < book_bits;
}

const u16 *kcodec_lanes_send_code(struct lanes_encoder *work, enum lanes_field field,
				  struct bit_writer *writer)
{
	const struct kcodec_lzhuff_lanes_tables *tables = &kcodec_lzhuff_lanes_tables;
	const u8 *symbols = field_symbols(&work->block, field);
	size_t count = work->block.counts[field];
	size_t least_bits = books_suit(work) ? LEAST_BOOK_BITS : LEAST_BOOK_BITS / 2;
	const u64 *prices = tables->prices[field];
	struct book_costs costs = { 0 };
	struct book_choice choice;

	if (count < SAMPLE_SIZE)
		kcodec_cost_of_bytes(&costs, prices, symbols, count, 1);
	else
		price_half(&costs, prices, symbols, count, 0);
	choice = cheapest_book(&costs, LANES_BOOKS);

	if (count >= SAMPLE_SIZE && choice.bits * count >= least_bits * SAMPLE_SIZE / 2) {
		price_half(&costs, prices, symbols, count, 1);
		choice = cheapest_book(&costs, LANES_BOOKS);
		if (own_code_wins(work, symbols, count, choice.bits)) {
			write_bits(writer, 1, 1);
			kcodec_own_code_write(&work->own, &tables->length_book, writer);
			return work->own.codewords;
		}
	}
	/* A zero bit comes before the number of a book. */
	write_bits(writer, choice.book, 1 + LANES_BOOK_BITS);
	return tables->books[field][choice.book].codewords;
}
