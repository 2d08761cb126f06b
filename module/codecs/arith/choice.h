/* SPDX-License-Identifier: GPL-2.0-only */
/* These are all of the encoder's choices. They may change, since the stream carries each. */
#ifndef KCODEC_ARITH_CHOICE_H
#define KCODEC_ARITH_CHOICE_H

#include "codecs/arith/guess.h"
#include "search/layout.h"
#include "search/noise.h"
#include "search/pointer.h"

/* These are the encoder's estimates of costs, roughly in bits. */
#define COST_OF_BYTE		10
#define COST_UNLIKE_FOLLOWED	6
#define COST_UNLIKE_STRIDE	3
#define COST_OF_RECENT		20

/* Each base has a cost, in the order of like_guesses[]. Simpler bases are cheaper. */
static const u8 base_costs[BASES] = { 3, 6, 6, 3, 6, 0, 6 };

static_assert(sizeof(struct arith_workspace) >= NOISE_SCRATCH_SIZE);
static_assert(SECTION_WORDS <= LAYOUT_WORDS);
static_assert(sizeof(((struct arith_workspace *)0)->stride_scratch) >= STRIDE_SCRATCH_SIZE);

static __always_inline bool is_worth_coding(const struct model *m, unsigned int size)
{
	return !kcodec_looks_like_noise(m->data, size, m->workspace);
}

/* Sets the stride for the words from @index up to @end. Tells whether they are a byte stream. */
static __always_inline bool choose_layout(struct model *m, unsigned int index, unsigned int end)
{
	const u8 *section = m->data + index * WORD_SIZE;

	m->stride = kcodec_find_stride(section, end - index, m->workspace->stride_scratch);
	return kcodec_is_byte_stream(section, end - index);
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

#endif /* KCODEC_ARITH_CHOICE_H */
