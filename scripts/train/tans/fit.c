// SPDX-License-Identifier: GPL-2.0-only
#include "fit.h"
#include "prefix_code.h"
#include "search/entropy.h"

/* A token takes the escape if it would earn less than this share of one state. */
#define LEAST_STATE_SHARE	4

/* Each book is mixed with this share of an even spread, for data unlike the training pages. */
#define EVEN_SHARE		512

static void mix_evenly(const u64 *counts, size_t symbols, u64 *mixed)
{
	u64 total = 0;

	for (size_t s = 0; s < symbols; s++)
		total += counts[s];
	for (size_t s = 0; s < symbols; s++)
		mixed[s] = counts[s] + total / (EVEN_SHARE * symbols);
}

/* Moves the counts of rare tokens to the escape. SYMBOL_SAME cannot take it. */
static void weigh_tokens(const u64 *counts, u64 *weights)
{
	u64 total = 0;

	for (size_t s = 0; s < TOKEN_SYMBOLS; s++)
		total += counts[s];
	weights[SYMBOL_ESCAPE] = 1;
	weights[SYMBOL_SAME] = 1 + counts[SYMBOL_SAME];
	for (size_t token = 0; token < TOKENS; token++) {
		bool is_rare = counts[token] * STATES * LEAST_STATE_SHARE <= total;

		weights[token] = is_rare ? 0 : counts[token];
		weights[SYMBOL_ESCAPE] += counts[token] - weights[token];
	}
}

/* Returns the symbol with the most weight for each of its @shares and half a further one. */
static size_t most_deserving(const u64 *weights, const u32 *shares, const u32 *limits)
{
	size_t best = TOKEN_SYMBOLS;

	for (size_t s = 0; s < TOKEN_SYMBOLS; s++) {
		if (!weights[s] || (limits && shares[s] == limits[s]))
			continue;
		if (best == TOKEN_SYMBOLS ||
		    weights[s] * (2 * shares[best] + 1) > weights[best] * (2 * shares[s] + 1))
			best = s;
	}
	return best;
}

/* This is Sainte-Laguë's method, after one state for each symbol that has a weight. */
static void share_states(const u64 *weights, u32 *frequencies)
{
	size_t left = STATES;

	for (size_t s = 0; s < TOKEN_SYMBOLS; s++) {
		frequencies[s] = weights[s] != 0;
		left -= frequencies[s];
	}
	while (left--)
		frequencies[most_deserving(weights, frequencies, NULL)]++;
}

/*
 * A symbol of frequency f has the ranks f to 2f - 1, and decoding turns a state into its
 * rank. That loses least if rank r has a state near r over the symbol's probability.
 */
static void spread_states(size_t book, const u64 *weights, const u32 *frequencies,
			  const struct token_step *steps)
{
	u32 ranks[TOKEN_SYMBOLS], ends[TOKEN_SYMBOLS];

	for (size_t s = 0; s < TOKEN_SYMBOLS; s++) {
		ranks[s] = frequencies[s];
		ends[s] = 2 * frequencies[s];
	}
	for (size_t state = 0; state < STATES; state++) {
		size_t symbol = most_deserving(weights, ranks, ends), rank = ranks[symbol]++;
		size_t length = STATE_BITS - floor_log2(rank);

		draft.token_slots[STATES * book + state] =
			TOKEN_SLOT((rank << length) - STATES,
				   symbol == SYMBOL_SAME ? NOTE_SAME : NOTE(symbol, 0), length);
		draft.next_states[steps[symbol].first + rank] = STATES + state;
	}
}

void fit_token_book(void *token_costs, size_t book, const u64 *counts, u16 *costs)
{
	struct token_step steps[TOKEN_SYMBOLS];
	size_t first = STATES * (1 + book);
	u32 frequencies[TOKEN_SYMBOLS];
	u64 weights[TOKEN_SYMBOLS];

	weigh_tokens(counts, weights);
	share_states(weights, frequencies);
	for (size_t s = 0; s < TOKEN_SYMBOLS; first += frequencies[s++]) {
		size_t most = STATE_BITS - floor_log2(frequencies[s]);

		/* A state below frequency << most sheds one bit less. */
		steps[s].shed = STATES * most - (frequencies[s] << most);
		steps[s].first = first - frequencies[s];
		costs[s] = LOG2_UNIT * STATE_BITS - fine_log2(frequencies[s]);
	}
	spread_states(book, weights, frequencies, steps);

	for (size_t s = 0; s < TOKEN_SYMBOLS; s++) {
		if (!frequencies[s]) {
			steps[s] = steps[SYMBOL_ESCAPE];
			steps[s].shed += STEP_ESCAPED;
			costs[s] = costs[SYMBOL_ESCAPE] + LOG2_UNIT * ESCAPE_BITS;
		}
	}
	for (size_t note = 0; note < NOTE(TOKENS, 0); note++)
		draft.token_steps[STATES * book + note] = steps[symbol_of_note(note)];
	memcpy((u16 *)token_costs + TOKEN_SYMBOLS * book, costs, TOKEN_SYMBOLS * sizeof(*costs));
}

static size_t least_of_bucket(size_t bucket)
{
	if (bucket < EXACT_NUMBERS)
		return bucket;
	bucket = min_t(size_t, bucket, NUMBER_BUCKETS) - EXACT_NUMBERS;
	return (8 + bucket % 8) * (EXACT_NUMBERS / 8) << bucket / 8;
}

static unsigned int extra_bits_of_buckets(size_t first, size_t count)
{
	return bits_for(least_of_bucket(first + count) - least_of_bucket(first) - 1);
}

void fit_number_book(void *unused, size_t book, const u64 *counts, u16 *costs)
{
	struct codeword codewords[NUMBER_BUCKETS];
	u64 mixed[NUMBER_BUCKETS];

	mix_evenly(counts, NUMBER_BUCKETS, mixed);
	make_prefix_code(mixed, NUMBER_BUCKETS, extra_bits_of_buckets, codewords);
	for (size_t bucket = 0; bucket < NUMBER_BUCKETS; bucket++) {
		struct codeword codeword = codewords[bucket];
		struct number_slot slot = {
			codeword.length + extra_bits_of_buckets(codeword.first, codeword.count),
			codeword.length, least_of_bucket(codeword.first),
		};

		for (size_t i = codeword.bits; i < SLOTS; i += BIT(codeword.length))
			draft.number_slots[SLOTS * book + i] = slot;
		draft.number_codewords[SLOTS * book + bucket] = codeword.bits;
		costs[bucket] = LOG2_UNIT * slot.length;
	}
}

static unsigned int extra_bits_of_bytes(size_t first, size_t count)
{
	return SLOT_BITS + floor_log2(count) <= MAX_BYTE_BITS ? floor_log2(count) : NO_GROUP;
}

void fit_byte_book(void *byte_books, size_t book, const u64 *counts, u16 *costs)
{
	const struct byte_books *books = byte_books;
	struct codeword codewords[256];
	u64 mixed[256];

	mix_evenly(counts, 256, mixed);
	make_prefix_code(mixed, 256, extra_bits_of_bytes, codewords);
	for (size_t byte = 0; byte < 256; byte++) {
		struct codeword codeword = codewords[byte];
		size_t length = codeword.length + floor_log2(codeword.count);

		for (size_t i = codeword.bits; i < SLOTS; i += BIT(codeword.length))
			books->slots[SLOTS * book + i] = BYTE_SLOT(codeword.first, 0, length);
		books->codewords[256 * book + byte] = (struct byte_codeword){
			.bits = (byte - codeword.first) << SLOT_BITS | codeword.bits,
			.length = length,
		};
		costs[byte] = LOG2_UNIT * length;
	}
}
