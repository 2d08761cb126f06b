/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Finds a cheap token for one word. A word is sent as a base, which is made from earlier
 * words, and the digits by which it differs from that base.
 *
 * The near bases use the current distance, and are priced exactly from the tables. If the
 * best is dear, five other distances are candidates: the second and the third last, and
 * three from hash tables. Each gets a rough estimate, and only the best is priced.
 *
 * A new distance also serves the words that follow. So each choice adds a lookahead: how
 * unlike the next four words are to those at that distance. It compares fingerprints,
 * which hold a word's shape (which of its bytes are zero) and a byte of its hash.
 *
 * A price counts eighths of a bit. The tuned numbers suit the training pages.
 */
#ifndef KCODEC_RANS_CHOOSE_TOKEN_H
#define KCODEC_RANS_CHOOSE_TOKEN_H

#include "codecs/rans/encoder.h"
#include "codecs/rans/prefetch.h"
#include "search/hash_chain.h"

/* Below this price, no other distance is looked for. A higher one trades size for speed. */
#define CHEAP_ENOUGH		120

/*
 * An estimate counts in units of ESTIMATE_UNIT prices, which is coarse enough for one
 * multiplication to add it up within a byte. A candidate is charged for each byte that
 * differs from the word's, and for a distance that must be sent. These change only the size.
 */
#define ESTIMATE_UNIT		5
#define ESTIMATE_PER_BYTE	12
#define ESTIMATE_PER_DISTANCE	7

/*
 * Each byte is the estimate for one mismatch in the shape or the hash of the next four
 * words. The highest byte is for the nearest word, which weighs most.
 */
#define LOOKAHEAD_WEIGHTS	0x0606040403030202ULL

/* This masks the shapes in four fingerprints, but for byte 0, which is often zero by chance. */
#define FINGERPRINT_SHAPES	0x00fe00fe00fe00feULL

struct choice {
	u32 price;
	u16 token, distance;
	u64 digits;	/* moved together at the low end */
};

/* An @index before the data has wrapped round, and names a zero of the prefix. */
static __always_inline u64 word_at(const struct encoder *encoder, size_t index)
{
	return load_word(data_of(encoder) + (long)(WORD_SIZE * index));
}

static __always_inline const u16 *fingerprints_of(const struct encoder *encoder)
{
	return encoder->fingerprints + PREFIX_NOTES;
}

/* Records that word @index has this @value as its @key. Returns the last word that had, or 0. */
static __always_inline size_t replace_head(struct encoder *encoder, enum word_key key, u64 value,
					   size_t index)
{
	size_t hash = hash_word(value, LARGE_WORD_KEY_BITS) & encoder->word_key_mask;

	return push_position(&encoder->word_heads[hash][key], index);
}

/*
 * A word's fingerprint is its shape, which is its nonzero_mask(), and a byte of
 * hash. Every word is recorded under KEY_WORD. The other keys gain little from
 * the words that need no search, so choose_token() records those keys.
 */
static __always_inline void survey_words(struct encoder *encoder)
{
	u16 *fingerprints = encoder->fingerprints + PREFIX_NOTES;
	size_t end = encoder->block_end;
	u64 shapes = 0;

	memset(encoder->has_shape, 0, sizeof(encoder->has_shape));
	unroll_by(2)
	for (size_t i = encoder->block_start; i < end; i++) {
		u64 word = word_at(encoder, i);
		size_t shape = nonzero_mask(word);

		prefetch_for_parsing(i % BLOCK_WORDS);
		encoder->has_shape[shape] = 1;
		put_unaligned_le16(hash_word(word, 8) << 8 | shape, &fingerprints[i]);
		encoder->equal_words[i % BLOCK_WORDS] = replace_head(encoder, KEY_WORD, word, i);
	}
	memset(&fingerprints[end], 0, AHEAD_WORDS * sizeof(*fingerprints));

	/* The count must fit in a byte, so it is taken in two halves. */
	unroll_by(8)
	for (size_t i = 0; i < sizeof(encoder->has_shape); i += WORD_SIZE)
		shapes += load_word(encoder->has_shape + i);
	encoder->shapes = sum_of_bytes((u32)shapes) + sum_of_bytes(shapes >> 32);
}

/* Estimates what the words after @index will cost if @distance is the current one. */
static __always_inline size_t lookahead(const struct encoder *encoder, size_t index,
					size_t distance)
{
	const u16 *next = fingerprints_of(encoder) + index + 1;

	return nonzero_bytes(load_word(next) ^ load_word(next - distance)) *
	       LOOKAHEAD_WEIGHTS >> 56;
}

/* One way to send a word. Its price lies above its token, so the lowest is the cheapest. */
struct option {
	u64 priced_token;
	u64 digits;
};

static __always_inline size_t price_in(struct option option)
{
	return option.priced_token >> 8;
}

/* Prices a word that is a base plus @difference. @first_token is that base's token of form 0. */
static __always_inline struct option option_for(const u8 *token_prices, size_t note,
						size_t first_token, u64 difference, bool bmi2)
{
	u64 digits = (difference + DIGIT_BIAS) ^ DIGIT_BIAS;
	size_t form_token = TRAINED->form_tokens[nonzero_mask(digits)];
	size_t token = first_token + form_token;
	const struct digit_prices *prices = &TRAINED->digit_prices[token];
	long price = token_prices[token_symbol(token, note)] + prices->rest;

	digits = pack_digits(digits, &kcodec_forms[form_token / TOKEN(BASE_ZERO, 1)], bmi2);
	unroll_by(3)
	for (size_t rank = 0; rank < PRICED_DIGITS; rank++)
		price += prices_at(prices->places[rank])[(u8)(digits >> 8 * rank)];
	return (struct option){ price << 8 | token, digits };
}

static __always_inline struct option cheaper(struct option a, struct option b)
{
	return (struct option){
		lower(a.priced_token, b.priced_token),
		select_below(a.priced_token, b.priced_token, a.digits, b.digits),
	};
}

static __always_inline struct option cheapest_near(const struct encoder *encoder, const u8 *prices,
						   size_t note, size_t index, size_t distance,
						   bool bmi2)
{
	const size_t shifted = TOKEN(BASE_SHIFT, 0);
	size_t further = select_below(distance, MAX_TREND_DISTANCE + 1, 2 * distance, distance);
	u64 word = word_at(encoder, index), copy = word_at(encoder, index - distance);
	u64 trend = copy - word_at(encoder, index - further);
	u64 shift = word_at(encoder, index - 1) - word_at(encoder, index - 1 - distance);
	struct option best = option_for(prices, note, TOKEN(BASE_COPY, 0), word - copy, bmi2);

	best = cheaper(best, option_for(prices, note, TOKEN(BASE_ZERO, 0), word, bmi2));
	best = cheaper(best, option_for(prices, note, TOKEN(BASE_TREND, 0), word - copy - trend,
					bmi2));
	/* This base seldom wins unless it is exact, and then it needs no digits. */
	best.priced_token = lower(best.priced_token,
				  select_equal(word - copy, shift,
					       prices[token_symbol(shifted, note)] << 8 | shifted,
					       best.priced_token));
	return best;
}

/*
 * Packs an estimate, the first token of @base and @distance into one integer. The estimate
 * is on top, so that the minimum is the cheapest. A distance that serves only once leaves
 * the current one in force, so its lookahead is at most @worst_lookahead.
 */
static __always_inline u64 candidate(const struct encoder *encoder, size_t index, enum base base,
				     size_t distance, size_t worst_lookahead)
{
	u64 differences = word_at(encoder, index) ^ word_at(encoder, index - distance);
	u64 estimate = nonzero_bytes(differences) * EACH_BYTE(ESTIMATE_PER_BYTE) >> 56;
	size_t ahead = lookahead(encoder, index, distance);

	if (base == BASE_ONCE)
		ahead = lower(ahead, worst_lookahead);
	estimate += ahead + (base >= BASE_NEW ? ESTIMATE_PER_DISTANCE : 0);
	return estimate << 24 | TOKEN(min_t(int, base, BASE_NEW), 0) << 16 | distance;
}

/* @note is that of the word one distance back, and @last is an enum last_token. */
static __always_inline struct choice choose_token(struct encoder *encoder,
						  const struct distances *distances, size_t index,
						  size_t note, size_t last, bool bmi2)
{
	const u8 *prices = prices_at(TRAINED->places[token_context(note, last)]);
	u64 word = word_at(encoder, index);
	u64 shapes = load_word(fingerprints_of(encoder) + index) & FINGERPRINT_SHAPES, best;
	size_t by_word = index - encoder->equal_words[index % BLOCK_WORDS];
	size_t by_upper = index - replace_head(encoder, KEY_UPPER, word >> 16, index);
	size_t by_shapes = index - replace_head(encoder, KEY_SHAPES, shapes, index);
	size_t stay = lookahead(encoder, index, distances->first), ahead, distance, token, price;
	struct option near = cheapest_near(encoder, prices, note, index, distances->first, bmi2);
	struct option far;
	struct choice choice = {
		price_in(near), (u8)near.priced_token, distances->first, near.digits
	};

	/* The first word has no other to copy from. */
	if (choice.price + ESTIMATE_UNIT * stay < CHEAP_ENOUGH || unlikely(!index))
		return choice;

	best = candidate(encoder, index, BASE_SECOND, distances->second, stay);
	best = lower(best, candidate(encoder, index, BASE_THIRD, distances->third, stay));
	best = lower(best, candidate(encoder, index, BASE_NEW, by_shapes, stay));
	best = lower(best, candidate(encoder, index, BASE_ONCE, by_upper, stay));
	best = lower(best, candidate(encoder, index, BASE_ONCE, by_word, stay));

	/* A sent distance becomes the current one unless the lookahead is worse with it. */
	distance = (u16)best;
	token = (u8)(best >> 16);
	ahead = lookahead(encoder, index, distance);
	token += (token == TOKEN(BASE_NEW, 0)) & (ahead > stay);
	ahead = select_equal(token, TOKEN(BASE_ONCE, 0), stay, ahead);

	far = option_for(prices, note, token, word - word_at(encoder, index - distance), bmi2);
	price = number_price(distance_context((u8)far.priced_token, index), distance);
	price = price_in(far) + select_below(token, TOKEN(BASE_NEW, 0), 0, price);
	if (price + ESTIMATE_UNIT * ahead < choice.price + ESTIMATE_UNIT * stay)
		return (struct choice){ price, (u8)far.priced_token, distance, far.digits };
	return choice;
}

#endif /* KCODEC_RANS_CHOOSE_TOKEN_H */
