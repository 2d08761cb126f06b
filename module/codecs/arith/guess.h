/* SPDX-License-Identifier: GPL-2.0-only */
/* This file makes the guesses at a word, and the encoder's choice of how to code it. */
#ifndef KCODEC_ARITH_GUESS_H
#define KCODEC_ARITH_GUESS_H

#include "codecs/arith/number.h"

/* These are the encoder's estimates of costs, roughly in bits. */
#define COST_OF_BYTE		10
#define COST_UNLIKE_FOLLOWED	6
#define COST_UNLIKE_STRIDE	3
#define COST_OF_RECENT		20

/* Each base has a cost, in the order of like_guesses[]. Simpler bases are cheaper. */
static const u8 base_costs[BASES] = { 3, 6, 6, 3, 6, 0, 6 };

/* A smaller word is not taken for a pointer. Pointers in one area share their upper bits. */
#define LOWEST_POINTER		BIT_ULL(32)
#define AREA_SIZE		BIT(24)

/* A match that is nearer than a word would overlap the word that it predicts. */
static __always_inline bool match_reaches(const struct model *m, unsigned int length)
{
	return m->match_length >= length && m->match_distance >= WORD_SIZE;
}

static __always_inline void make_guesses(struct model *m, unsigned int index)
{
	u64 followed = word_before(m->data, index, m->followed);
	u64 stride = word_before(m->data, index, m->stride);
	u64 *guesses = MEMORY(m)->guesses;

	guesses[KIND_FOLLOWED] = followed;
	guesses[KIND_STRIDE] = stride;
	guesses[KIND_TREND] = 2 * stride - word_before(m->data, index, 2 * m->stride);
	guesses[KIND_SHIFTED] = followed + word_before(m->data, index, 1) -
				word_before(m->data, index, m->followed + 1);
	guesses[KIND_MOVED] = followed + m->followed * WORD_SIZE;
	guesses[KIND_MATCH] = 0;
	if (match_reaches(m, 1))
		guesses[KIND_MATCH] = load_word(m->data + index * WORD_SIZE - m->match_distance);
}

static __always_inline void note_pointer(struct model *m, u64 word)
{
	u64 *guesses = MEMORY(m)->guesses;
	u64 last = guesses[GUESS_POINTER];
	u64 pointer = select_below(word, LOWEST_POINTER, last, word);

	guesses[GUESS_OTHER_POINTER] = select_below(pointer ^ last, AREA_SIZE,
						    guesses[GUESS_OTHER_POINTER], last);
	guesses[GUESS_POINTER] = pointer;
}

/* A field that is coded the same way in every record has a cheap kind and mask. */
static __always_inline unsigned int choose_number_kind(struct model *m, unsigned int index,
						       u64 word)
{
	unsigned int followed = note_before(m, index, m->followed)->kind;
	unsigned int stride = note_before(m, index, m->stride)->kind;
	unsigned int best = ~0U;

	unroll_by(7)
	for (unsigned int like = 0; like < BASES; like++) {
		u64 difference = word ^ MEMORY(m)->guesses[like_guesses[like]];
		unsigned int kind = KIND_LIKE + like;
		unsigned int cost = base_costs[like] +
				    COST_OF_BYTE * sum_of_bytes(nonzero_bytes(difference)) +
				    COST_UNLIKE_FOLLOWED * (kind != followed) +
				    COST_UNLIKE_STRIDE * (kind != stride);

		best = min_t(unsigned int, best, cost * KINDS + kind);
	}
	if (best / KINDS >= COST_OF_RECENT && word == MEMORY(m)->recent[*recent_slot(m, word)])
		return KIND_RECENT;
	return best % KINDS;
}

/* An address in a 48-bit space has exactly six significant bytes. */
static __always_inline bool has_pointer_width(u64 word)
{
	return (word >> 40) - 1 < 0xff;
}

static __always_inline unsigned int choose_kind(struct model *m, unsigned int index, u64 word,
						bool byte_stream)
{
	const u64 *guesses = MEMORY(m)->guesses;

	if (match_reaches(m, WORD_SIZE) && word == guesses[KIND_MATCH])
		return KIND_MATCH;
	unroll_by(7)
	for (unsigned int kind = 0; kind < KIND_LIKE; kind++) {
		if (word == guesses[kind])
			return kind;
	}
	/* Byte streams hold a few pointers too, such as the links between a database's pages. */
	if ((byte_stream && !has_pointer_width(word)) ||
	    looks_like_text(word, note_before(m, index, 1)->kind == KIND_TEXT))
		return KIND_TEXT;
	return choose_number_kind(m, index, word);
}

#endif /* KCODEC_ARITH_GUESS_H */
