/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Chooses the token and the distance for a word that needs digits.
 *
 * The two bases at the current distance are costed from the tables. If the better one is
 * dear, four other references get a rough guess: those at the two distances before, and
 * two from hash tables. The best guess is then costed too. A reference also brings its
 * outlook, which guesses the cost of the next four words if they keep its distance. That
 * compares their fingerprints: a word's leading zeros, and seven bits of its hash.
 *
 * Costs, guesses and outlooks count halves of a bit. The numbers suit the training pages.
 */
#ifndef KCODEC_TANS_CHOOSE_TOKEN_H
#define KCODEC_TANS_CHOOSE_TOKEN_H

#include "codecs/tans/encoder.h"
#include "search/hash_chain.h"

/* Below this cost and outlook, nothing is guessed. 44 is 2% faster, for 0.3 to 0.9% of size. */
#define CHEAP_ENOUGH		36

/* A guess must win by so much. 10 and 14 differ by 0.2% of size and 2% of time. */
#define GUESS_MARGIN		12

/*
 * A guess is the width in bits of what differs from the reference, its outlook, and one of
 * these for how it was found. They change only the size, by under 0.1% for a step of 2.
 */
#define GUESS_SECOND		12
#define GUESS_THIRD		14
#define GUESS_ALIKE		14
#define GUESS_SIZES		18

/* These stand in for the costs of a move and of a distance that is sent. Likewise. */
#define COST_RECENT		12
#define COST_NEW		8
#define COST_ONCE		6
#define COST_PER_OCTAVE		3

/*
 * Each byte weighs one mismatch in the fingerprints of the next four words, the nearest in
 * the highest. The weights must be even, and add up to less than 256.
 */
#define OUTLOOK_WEIGHTS		0x080a040404040400ULL

/* KEY_UPPER leaves out so many low bits. Pointers that agree in the rest are near each other. */
#define UPPER_SHIFT		20

/* KEY_SIZES has these bytes of four fingerprints. */
#define FINGERPRINT_SIZES	0x00ff00ff00ff00ffULL

/* The survey takes whole batches, and the last word may be partly beyond the data. */
static_assert(BLOCK_WORDS % LINK_BATCH == 0 && MATCH_SLACK / WORD_SIZE - LINK_BATCH >= 0);

/* The parser has these two outcomes beside the kinds of move. */
enum {
	MOVE_ONCE = MOVE_END,
	MOVE_NONE,
};

/* @digits has the digits in their bytes, and anything in the others. */
struct choice {
	size_t cost, token;
	u64 digits;
	size_t move;
	long reference;
};

static inline struct word_constants word_constants(void)
{
	/* The flags that the weights multiply lie in bit 7 of their bytes. */
	return (struct word_constants){
		EACH_BYTE(0x7f), EACH_BYTE(0x80), GATHER_TOP_BITS, OUTLOOK_WEIGHTS >> 7
	};
}

static __always_inline u64 word_at(const struct tans_encoder *encoder, long index)
{
	return load_word(words_of(encoder) + WORD_SIZE * index);
}

/* Returns the fingerprints of four words, from @index on. */
static __always_inline u64 fingerprints_at(const struct tans_encoder *encoder, long index)
{
	return load_word(encoder->fingerprints + PREFIX_WORDS + index);
}

/* Records that word @index has this @value as its @key. Returns the last word that had, or 0. */
static __always_inline size_t push_key(struct tans_encoder *encoder, enum word_key key, u64 value,
				       unsigned int hash_bits, size_t index)
{
	return push_position(&encoder->word_heads[hash_word(value, hash_bits)][key], index);
}

/*
 * Takes the fingerprints of the block from word @start on, and finds each word's last equal.
 * The other keys gain little from the words without digits, so choose_token() records those.
 */
static __always_inline void survey_words(struct tans_encoder *encoder, size_t start)
{
	unsigned int hash_bits = encoder->word_hash_bits;
	size_t end = encoder->end, first = start - start % LINK_BATCH;
	u16 *equal = encoder->equal_words + first % BLOCK_WORDS;

	for (; first < end; first += LINK_BATCH, equal += LINK_BATCH) {
		u16 *heads[LINK_BATCH], links[LINK_BATCH];

		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++) {
			u8 *fingerprint = (u8 *)&encoder->fingerprints[PREFIX_WORDS + first + i];
			u64 word = word_at(encoder, first + i);

			fingerprint[0] = leading_zeros(word | 1);
			fingerprint[1] = hash_word(word, 7);
			heads[i] = &encoder->word_heads[hash_word(word, hash_bits)][KEY_WORD];
		}
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			links[i] = push_position(heads[i], first + i);
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			equal[i] = links[i];
	}
	store_word(encoder->fingerprints + PREFIX_WORDS + end, 0);
}

/* @ahead has the fingerprints of the four words after the current one. */
static __always_inline size_t outlook(const struct tans_encoder *encoder, u64 ahead, long reference)
{
	const struct word_constants *constants = &encoder->constants;
	u64 mismatches = (ahead ^ fingerprints_at(encoder, reference + 1)) + constants->low_bits;

	return (mismatches & constants->top_bits) * constants->weights >> 56;
}

/* Returns BASE_ZERO's token for the shortest form that has the nonzero_mask() of @digits. */
static __always_inline size_t token_for(const struct tans_encoder *encoder, u64 digits)
{
	const struct word_constants *constants = &encoder->constants;
	u64 flags = ((digits & constants->low_bits) + constants->low_bits) | digits;

	return TRAINED->form_tokens[(flags & constants->top_bits) * constants->gather >> 56];
}

/* Fills in all but the cost and the move. */
static __always_inline struct choice copy_from(const struct tans_encoder *encoder, u64 word,
					       long reference)
{
	u64 bias = encoder->constants.top_bits, digits = word - word_at(encoder, reference) + bias;

	return (struct choice){
		.token = token_for(encoder, digits ^ bias) + BASE_COPY,
		.digits = digits,
		.reference = reference,
	};
}

static __always_inline struct choice choose_base(struct tans_encoder *encoder, u64 word,
						 long reference)
{
	const u8 *costs = TRAINED->word_costs[*note_at(encoder, reference)];
	struct choice copy = copy_from(encoder, word, reference);
	size_t alone = token_for(encoder, word);
	/* The higher score wins, so it is the complement of the cost. */
	struct scored_pair best = { ~(u64)costs[alone], alone, word };
	struct scored_pair rival = { ~(u64)costs[copy.token], copy.token, copy.digits };

	keep_better(&best, rival);
	return (struct choice){ ~best.score, best.first, best.second, MOVE_NONE, reference };
}

/* Packs a guess above its @reference, so that the minimum is the best. */
static __always_inline u64 guess(const struct tans_encoder *encoder, u64 word, long reference,
				 size_t outlook, size_t surcharge)
{
	u64 width = octave_of(word ^ word_at(encoder, reference));

	return ((width + outlook + surcharge) << 32) + reference;
}

/* Costs the copy of word @at from @far, with the move that suits. Adds the outlook to @total. */
static __always_inline struct choice cost_far_copy(struct tans_encoder *encoder, long at, long near,
						   long far, size_t stay, size_t *total)
{
	const struct distances *distances = &encoder->history.distances;
	struct choice copy = copy_from(encoder, word_at(encoder, at), far);
	size_t ahead = outlook(encoder, fingerprints_at(encoder, at + 1), far);
	size_t distance = at - far, move = ahead > stay ? MOVE_ONCE : MOVE_NEW, context, sent;

	move = select_equal(distance, distances->third, MOVE_THIRD, move);
	move = select_equal(distance, distances->second, MOVE_SECOND, move);
	context = *note_at(encoder, select_equal(move, MOVE_ONCE, near, far));
	sent = COST_PER_OCTAVE * octave_of(distance) +
	       select_equal(move, MOVE_ONCE, COST_ONCE, COST_NEW);

	copy.move = move;
	copy.token = select_equal(move, MOVE_ONCE, TOKEN_ONCE + copy.token / BASES, copy.token);
	copy.cost = TRAINED->word_costs[context][copy.token] +
		    select_below(move, MOVE_NEW, COST_RECENT, sent);
	*total = copy.cost + select_equal(move, MOVE_ONCE, stay, ahead);
	return copy;
}

/* @near is the reference of word @at at the current distance. */
static __always_inline struct choice choose_token(struct tans_encoder *encoder, long at, long near)
{
	const struct distances *distances = &encoder->history.distances;
	u64 word = word_at(encoder, at), ahead = fingerprints_at(encoder, at + 1), best;
	u64 sizes = fingerprints_at(encoder, at) & FINGERPRINT_SIZES;
	long alike = push_key(encoder, KEY_UPPER, word >> UPPER_SHIFT, encoder->word_hash_bits, at);
	long by_sizes = push_key(encoder, KEY_SIZES, sizes, encoder->word_hash_bits, at), other;
	struct choice choice = choose_base(encoder, word, near), far;
	size_t stay = outlook(encoder, ahead, near), total;

	/* The first word has no other to copy from. */
	if (choice.cost + stay < CHEAP_ENOUGH || unlikely(!at))
		return choice;

	other = at - distances->second;
	best = guess(encoder, word, other, outlook(encoder, ahead, other), GUESS_SECOND);
	other = at - distances->third;
	best = lower(best, guess(encoder, word, other, outlook(encoder, ahead, other),
				 GUESS_THIRD));
	best = lower(best, guess(encoder, word, by_sizes, outlook(encoder, ahead, by_sizes),
				 GUESS_SIZES));
	/* A word that is equal or alike may serve just once, and leave the outlook as it is. */
	other = encoder->equal_words[(size_t)at % BLOCK_WORDS];
	other = select_equal(word, word_at(encoder, other), other, alike);
	best = lower(best, guess(encoder, word, other, lower(outlook(encoder, ahead, other), stay),
				 GUESS_ALIKE));
	if ((best >> 32) + GUESS_MARGIN >= choice.cost + stay)
		return choice;

	far = cost_far_copy(encoder, at, near, (s32)best, stay, &total);
	return total < choice.cost + stay ? far : choice;
}

#endif /* KCODEC_TANS_CHOOSE_TOKEN_H */
