// SPDX-License-Identifier: GPL-2.0-only
/*
 * Chooses between tokens and the data's own code, without coding anything twice.
 * The parser's first words estimate what tokens would take, and a histogram of a
 * few bytes estimates the own code. Both estimates are scaled to a whole block.
 */
#include "codecs/canhuff/delta_encoder.h"
#include "search/entropy.h"

#define PARSED_SAMPLE		128	/* words; if tokens win, the parser goes on from there */
#define HISTOGRAM_SAMPLE	32	/* words */
#define ZEROS_SAMPLE		16	/* words */

/* Tokens win unless this many parsed words differ, and one more for each sampled zero. */
#define FEWEST_DIFFS		40

/*
 * A block may be x86 code if this many of 128 sampled bytes are above 127, and some are
 * zero. The parser then takes 5% longer, and gains 2%. If a sixth of the first words also
 * take a new offset, the estimates are skipped to win that time back.
 */
#define CODE_BYTES		36
#define FEWEST_CODE_ZEROS	3
#define MOST_CODE_ZEROS		31
#define WORDS_PER_OFFSET	6
/* RISC code would lose 0.6%. It has so many more of those bytes at the top of 32 bits. */
#define OPCODE_BYTES		7

/*
 * Rows of numbers suit tokens if their first ROW_SAMPLE words leave fewer than ROW_LITERALS
 * literals. Time series then take a third less than as text. The test costs a tenth of the time.
 */
#define ROW_SAMPLE		32
#define ROW_LITERALS		80

/* An own code that is estimated above this would save too little, and may be one of noise. */
#define OWN_CODE_LIMIT		(DELTA_BLOCK_SIZE * 245 / 256)

/* An input of several blocks gets mode 0 if this many of them, spread evenly, prefer it. */
#define MAX_PROBES		8

static size_t sampled_zeros(const u8 *data, size_t size)
{
	u64 nonzero = 0;

	unroll_by(ZEROS_SAMPLE)
	for (size_t i = 0; i < ZEROS_SAMPLE; i++)
		nonzero += nonzero_bytes(load_word(sample_word_at(data, size, i, ZEROS_SAMPLE)));
	return ZEROS_SAMPLE * WORD_SIZE - sum_of_bytes(nonzero);
}

/* Pointers have high bytes too, but more zeros. Pixels and weights have next to none. */
static bool may_be_code(const u8 *data, size_t size)
{
	size_t step = size / WORD_SIZE / ZEROS_SAMPLE * WORD_SIZE, zeros;
	u64 high = 0;

	/* Code has no records, so any step will do. */
	unroll_by(ZEROS_SAMPLE)
	for (size_t i = 0; i < ZEROS_SAMPLE; i++)
		high += load_word(data + i * step) >> 7 & EACH_BYTE(1);
	if (sum_of_bytes(high) < CODE_BYTES ||
	    sum_at_place(high, 3) >= sum_at_place(high, 2) + OPCODE_BYTES)
		return false;
	zeros = sampled_zeros(data, size);
	return zeros >= FEWEST_CODE_ZEROS && zeros <= MOST_CODE_ZEROS;
}

static_assert(ZEROS_SAMPLE * WORD_SIZE < 256);

static_assert(HISTOGRAM_SAMPLE * WORD_SIZE <= TALLY_MAX_SIZE);

static size_t estimate_own_code(const u8 *data, size_t size, u8 *histogram)
{
	struct tally tally = start_tally(histogram);
	size_t bits;

	for (size_t i = 0; i < HISTOGRAM_SAMPLE; i++)
		tally_bytes(&tally, sample_word_at(data, size, i, HISTOGRAM_SAMPLE), WORD_SIZE);
	bits = tally_bits(&tally) + tally_values(&tally) * 7 / 8;
	/* No codeword is shorter than a bit. */
	bits = max_t(size_t, bits, tally.size);
	return bits * (DELTA_BLOCK_WORDS / HISTOGRAM_SAMPLE) / 8;
}

/* The literals that the words parsed so far would take. */
static size_t count_literals(const struct kcodec_canhuff_delta_tables *tables,
			     const struct delta_encoder *encoder)
{
	size_t count = 0;

	for (size_t i = 0; i < encoder->diff_count; i++)
		count += tables->masks.literal_bytes[mask_for(tables, encoder->diffs[i], false)];
	return count;
}

static enum delta_block_kind compare_estimates(const struct kcodec_canhuff_delta_tables *tables,
					       struct delta_encoder *encoder, const u8 *data,
					       size_t size)
{
	size_t literals = count_literals(tables, encoder), parsed = encoder->parsed;
	size_t own_code = estimate_own_code(data, size, encoder->histogram);
	/* With its longer codeword, a new offset takes about a byte and a quarter. */
	size_t tokens = (literals + encoder->offset_count * 5 / 4) * DELTA_BLOCK_WORDS / parsed;

	/* Where the words have next to no matches, any saving is better than storing the block. */
	if (tokens > DELTA_BLOCK_SIZE * 15 / 16) {
		if (own_code > DELTA_BLOCK_SIZE * 7 / 8 &&
		    kcodec_looks_like_noise(data, size, encoder->noise))
			return DELTA_BLOCK_STORED;
		return own_code < OWN_CODE_LIMIT ? DELTA_BLOCK_OWN_CODE : DELTA_BLOCK_TOKENS;
	}

	/*
	 * An own code takes four times as long to decode, so it has to be clearly smaller.
	 * This line was fitted to real pages. It asks for a saving of about a tenth at 4.5
	 * bits a byte, as in prose, and for none at 3 bits, where the sample understates it.
	 */
	if (tokens + DELTA_BLOCK_SIZE / 4 > own_code * 13 / 8)
		return DELTA_BLOCK_OWN_CODE;
	return DELTA_BLOCK_TOKENS;
}

enum delta_block_kind kcodec_delta_choose(const struct kcodec_canhuff_delta_tables *tables,
					  struct delta_encoder *encoder, const u8 *data, size_t at,
					  size_t total)
{
	size_t size = delta_block_size(delta_block_at(at, total)), parsed, diffs;

	if (size < 2 * WORD_SIZE)
		return DELTA_BLOCK_STORED;
	kcodec_delta_begin(encoder, data, at, total);

	/* Most pages of a heap leave here, because an eighth of their words or more are zero. */
	if (encoder->word_count <= (size / WORD_SIZE - 1) * 7 / 8)
		return DELTA_BLOCK_TOKENS;

	encoder->may_be_code = may_be_code(data + at, size);

	/* Most others leave here, since they have many exact matches, zero bytes or trends. */
	parsed = min_t(size_t, encoder->word_count, PARSED_SAMPLE);
	kcodec_delta_parse(encoder, parsed);
	diffs = encoder->diff_count * PARSED_SAMPLE;
	if (diffs < FEWEST_DIFFS * parsed ||
	    diffs < (FEWEST_DIFFS + sampled_zeros(data + at, size)) * parsed ||
	    (encoder->may_be_code && encoder->offset_count * WORDS_PER_OFFSET >= parsed) ||
	    kcodec_delta_has_trends(encoder))
		return DELTA_BLOCK_TOKENS;

	return compare_estimates(tables, encoder, data + at, size);
}

bool kcodec_delta_suits_rows(const struct kcodec_canhuff_delta_tables *tables,
			     struct delta_encoder *encoder, const u8 *data, size_t total)
{
	kcodec_delta_begin(encoder, data, 0, total);
	if (encoder->word_count < ROW_SAMPLE)
		return false;
	kcodec_delta_parse(encoder, ROW_SAMPLE);
	return count_literals(tables, encoder) < ROW_LITERALS;
}

bool kcodec_delta_prefers_own_code(const struct kcodec_canhuff_delta_tables *tables,
				   struct delta_encoder *encoder, const u8 *data, size_t total)
{
	size_t blocks = total / DELTA_BLOCK_SIZE, probes = min_t(size_t, blocks, MAX_PROBES);

	/* This spares a heap the probes. Its blocks can still get own codes one by one. */
	if (sampled_zeros(data, total) > ZEROS_SAMPLE)
		return false;
	for (size_t i = 0; i < probes; i++) {
		const u8 *block = data + (2 * i + 1) * blocks / (2 * probes) * DELTA_BLOCK_SIZE;

		if (kcodec_delta_choose(tables, encoder, block, 0, DELTA_BLOCK_SIZE) !=
		    DELTA_BLOCK_OWN_CODE)
			return false;
	}
	return true;
}
