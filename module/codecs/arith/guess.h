/* SPDX-License-Identifier: GPL-2.0-only */
/* Both directions make the same guesses at a word. */
#ifndef KCODEC_ARITH_GUESS_H
#define KCODEC_ARITH_GUESS_H

#include "codecs/arith/number.h"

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

#endif /* KCODEC_ARITH_GUESS_H */
