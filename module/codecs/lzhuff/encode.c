// SPDX-License-Identifier: GPL-2.0-only
/* Parses each block, chooses the books that suit it, and writes it. */
#include "codecs/lzhuff/classes.h"
#include "coding/noise.h"

/* A book is chosen on one symbol in so many, if there are enough. */
#define SEQUENCE_PRICE_STEP	4
#define LITERAL_PRICE_STEP	3
#define FEW_SEQUENCES		32
#define FEW_LITERALS		128

/* Building an own code takes a fifth of a page's time, so it is tried only where it should pay. */
#define MANY_LITERALS		1400
#define VARIETY_SAMPLES		64
#define OWN_CODE_HURDLE		900	/* bits */

static_assert(VARIETY_SAMPLES <= FEW_LITERALS);
static_assert(sizeof(struct lzhuff_encoder) >= NOISE_SCRATCH_SIZE);

/* Returns the book, and an estimate of the bits of all the literals in it. */
static struct book_choice choose_literal_book(const u8 *literals, size_t count)
{
	struct book_costs costs[LITERAL_PRICE_WORDS];
	struct book_choice choice;
	u32 priced;

	for (size_t i = 0; i < ARRAY_SIZE(costs); i++)
		priced = kcodec_cost_of_bytes(&costs[i], lzhuff_tables.literal_prices[i], literals,
					      count, count < FEW_LITERALS ? 1 : LITERAL_PRICE_STEP);
	choice = cheapest_book(costs, LITERAL_BOOKS);
	choice.bits = choice.bits * (u32)count / priced;
	return choice;
}

/* Literals with d different values in a sample take about 2 + d / 9 bits each. */
static size_t guess_own_bits(const u8 *literals, size_t count, u8 *seen)
{
	size_t step = (count / VARIETY_SAMPLES - 1) | 1;
	u64 different = 0;

	memset(seen, 0, 256);
	unroll_by(4)
	for (size_t i = 0; i < VARIETY_SAMPLES; i++)
		seen[literals[i * step]] = 1;
	unroll_by(8)
	for (size_t i = 0; i < 256; i += WORD_SIZE)
		different += load_word(seen + i);
	return 2 * count + count * sum_of_bytes(different) / 9;
}

/* Builds the literals' own code if it may take fewer than @trained_bits. Does it? */
static bool own_code_wins(struct lzhuff_encoder *work, size_t trained_bits)
{
	const u8 *literals = work->finder.literals;
	size_t count = work->finder.literal_count;

	if (count < FEW_LITERALS)
		return false;
	if (count < MANY_LITERALS && !work->finder.large &&
	    guess_own_bits(literals, count, work->own.lengths) + OWN_CODE_HURDLE > trained_bits)
		return false;
	kcodec_own_code_count(&work->own, literals, count);
	kcodec_own_code_build(&work->own);
	return kcodec_own_code_bits(&work->own, &lzhuff_tables.length_book) < trained_bits;
}

static void write_literals(struct bit_writer *writer, struct lzhuff_encoder *work,
			   enum cpu_path path)
{
	const u8 *literals = work->finder.literals;
	size_t count = work->finder.literal_count;
	struct book_choice choice = choose_literal_book(literals, count);
	const u16 *codewords = lzhuff_tables.literal_books[choice.book].codewords;
	bool own = own_code_wins(work, choice.bits);

	write_bits(writer, own, 1);
	if (own) {
		kcodec_own_code_write(&work->own, &lzhuff_tables.length_book, writer);
		codewords = work->own.codewords;
	} else {
		write_bits(writer, choice.book, LITERAL_BOOK_BITS);
	}
	kcodec_write_byte_streams(writer, codewords, literals, count, path);
}

static unsigned int choose_sequence_book(const struct match_finder *finder)
{
	const struct lzhuff_tables *tables = &lzhuff_tables;
	size_t count = finder->sequence_count;
	size_t step = count < FEW_SEQUENCES ? 1 : SEQUENCE_PRICE_STEP;
	struct book_costs costs[SEQUENCE_PRICE_WORDS] = { 0 };

	for (size_t i = 0; i < count; i += step) {
		const struct sequence *sequence = &finder->sequences[i];
		size_t head = head_symbol(offset_class(tables, sequence),
					  count_class(tables, sequence));
		size_t length = HEADS + length_class(tables, sequence);

		unroll_by(2)
		for (size_t k = 0; k < ARRAY_SIZE(costs); k++)
			book_costs_add(&costs[k], tables->sequence_prices[k][head] +
						  tables->sequence_prices[k][length]);
	}
	return cheapest_book(costs, SEQUENCE_BOOKS).book;
}

static __always_inline void add_extra(struct bit_writer *writer,
				      const struct value_classes *classes, size_t class, u32 value)
{
	add_bits(writer, (value - classes->base[class]) >> classes->step_bits[class],
		 classes->bits[class]);
}

/* The most for a head, its extras and a length's codeword. */
static_assert(HEAD_MAX_BITS + MATCH_WINDOW_BITS - 1 + MATCH_BLOCK_BITS + LENGTH_TABLE_BITS <=
	      BITS_AT_ONCE);

static __always_inline void write_sequence(struct bit_writer *writer, const u16 *codewords,
					   const struct sequence *sequence)
{
	const struct lzhuff_tables *tables = &lzhuff_tables;
	size_t offset = offset_class(tables, sequence), count = count_class(tables, sequence);

	add_codeword(writer, codewords[head_symbol(offset, count)]);
	add_extra(writer, &tables->offsets, offset, sequence->offset_name);
	add_bits(writer, sequence->literals - tables->counts.base[count],
		 tables->counts.bits[count]);
	if (likely(sequence->length < LONG_LENGTH)) {
		add_codeword(writer, (codewords + HEADS - MATCH_MIN_LENGTH)[sequence->length]);
	} else {
		size_t length = length_class(tables, sequence);

		add_codeword(writer, codewords[HEADS + length]);
		flush_bits(writer);
		add_extra(writer, &tables->lengths, length, sequence->length);
	}
	flush_bits(writer);
}

static __always_inline void write_sequences(struct bit_writer *shared,
					    const struct match_finder *finder)
{
	const struct sequence *sequence = finder->sequences;
	const struct sequence *end = sequence + finder->sequence_count;
	unsigned int book = choose_sequence_book(finder);
	struct bit_writer writer = *shared;

	write_bits(&writer, book, SEQUENCE_BOOK_BITS);
	for (; sequence < end; sequence++)
		write_sequence(&writer, lzhuff_tables.sequence_books[book].codewords, sequence);
	*shared = writer;
}

DEFINE_CPU_PATHS(void, write_sequences,
		 (struct bit_writer *writer, const struct match_finder *finder), (writer, finder))

int kcodec_lzhuff_encode(const struct codec_job *job, unsigned int *mode)
{
	struct bit_writer writer = bit_writer_at(job->dst, job->dlen);
	struct lzhuff_encoder *work = job->workspace;
	struct match_finder *finder = &work->finder;

	if (kcodec_looks_like_noise(job->src, job->slen, job->workspace))
		return -ENOSPC;

	*mode = LZHUFF_BLOCKS;
	kcodec_match_finder_init(finder, job->src, job->slen);
	for (size_t at = 0; at < job->slen; at += MATCH_BLOCK_SIZE) {
		size_t size = min_t(size_t, job->slen - at, MATCH_BLOCK_SIZE);

		kcodec_match_finder_parse(finder, at, size, job->path);
		write_bits(&writer, finder->literal_count, bits_for(size));
		if (finder->literal_count)
			write_literals(&writer, work, job->path);
		if (finder->sequence_count)
			on_cpu_path(job->path, write_sequences, &writer, finder);
	}
	return bit_writer_finish(&writer);
}
