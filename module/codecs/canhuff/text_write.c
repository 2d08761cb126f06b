// SPDX-License-Identifier: GPL-2.0-only
/* Writes the blocks of the text mode, and chooses how their literals are coded. */
#include "codecs/canhuff/text_encoder.h"

/* A book is chosen on about this many batches of literals. More take time, and choose alike. */
#define PRICED_BATCHES	6

/*
 * Coded literals take up to half of the decoder's time. So only as many are coded as save
 * SAVING_PERCENT of the block, less FORGONE_BYTES, which spares a block that is small already.
 * Coding all of them would make text about 5% smaller, and its decoding 15% slower.
 */
#define SAVING_PERCENT	22
/* Digits have few matches and short codewords. With that limit they would be a quarter larger. */
#define DIGITS_PERCENT	100
#define FORGONE_BYTES	80
/* A book must save this many sixteenths of a bit for each literal, or none is coded. */
#define LEAST_SAVING	8

static struct book_choice choose_book(const u8 *literals, size_t count, size_t *priced)
{
	size_t step = count / (PRICED_BATCHES * PRICE_BATCH) + 1;
	struct book_costs costs[TEXT_BOOKS / BOOKS_PER_PRICE];

	for (size_t row = 0; row < ARRAY_SIZE(costs); row++)
		*priced = kcodec_cost_of_bytes(&costs[row], kcodec_canhuff_text_tables.prices[row],
					       literals, count, step);
	return cheapest_book(costs, TEXT_BOOKS);
}

static struct text_header choose_header(const struct text_encoder *encoder, size_t percent)
{
	size_t count = encoder->literal_count, rounds = 0, priced;
	struct book_choice choice = choose_book(encoder->literals, count, &priced);
	size_t saved_bits = 8 * priced - min_t(size_t, choice.bits, 8 * priced);
	size_t wanted = (encoder->records_size + count) * percent / 100;

	wanted -= min_t(size_t, wanted, FORGONE_BYTES);
	if (16 * saved_bits > LEAST_SAVING * priced)
		rounds = min_t(size_t, count, 8 * wanted * priced / saved_bits) / TEXT_ROUND;
	return (struct text_header){
		.book = choice.book,
		.rounds = rounds,
		.raw = encoder->literal_count - rounds * TEXT_ROUND,
		.records = encoder->records_size,
	};
}

/* Writes the parsed block. Returns its length, or -ENOSPC if that exceeds @capacity. */
static int write_block(const struct text_encoder *encoder, struct text_header header, u8 *dst,
		       size_t capacity, enum cpu_path path)
{
	size_t plain = TEXT_HEADER_SIZE + header.records + header.raw;
	size_t coded = header.rounds * TEXT_ROUND;
	struct bit_writer writer;
	int length;

	if (plain > capacity)
		return -ENOSPC;
	text_put_header(header, dst);
	memcpy(dst + TEXT_HEADER_SIZE, encoder->records, header.records);
	memcpy(dst + TEXT_HEADER_SIZE + header.records, encoder->literals + coded, header.raw);
	writer = bit_writer_at(dst + plain, capacity - plain);
	kcodec_write_byte_streams(&writer, kcodec_canhuff_text_tables.books[header.book].codewords,
				  encoder->literals, coded, path);
	length = bit_writer_finish(&writer);
	return length < 0 ? length : (int)plain + length;
}

int kcodec_canhuff_write_text(struct text_encoder *encoder, const struct codec_job *job,
			      enum content content)
{
	size_t percent = content == CONTENT_DIGITS ? DIGITS_PERCENT : SAVING_PERCENT, done = 0;

	for (size_t start = 0; start < job->slen; start += TEXT_BLOCK_SIZE) {
		int length;

		kcodec_canhuff_parse_text(encoder, job, start);
		length = write_block(encoder, choose_header(encoder, percent), job->dst + done,
				     job->dlen - done, job->path);
		if (length < 0)
			return length;
		done += length;
	}
	return done;
}
