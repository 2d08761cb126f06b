/* SPDX-License-Identifier: GPL-2.0-only */
/* The input is cut into sections and words. A word is coded as its kind, and then the rest. */
#ifndef KCODEC_ARITH_WORDS_H
#define KCODEC_ARITH_WORDS_H

#include "codecs/arith/choice.h"
#include "codecs/arith/text.h"

/* After this many zero words, the next ones are counted instead of coded. */
#define ZEROS_FOR_RUN	4
#define LONGEST_ZEROS	(SYMBOLS - 1)

/* If @after_zeros is set, a count of zeros has just ended, so this word is not zero. */
static __always_inline size_t code_kind(struct model *m, unsigned int index, size_t kind,
					bool after_zeros)
{
	const u64 *guesses = MEMORY(m)->guesses;
	u64 followed = guesses[KIND_FOLLOWED];
	size_t last = note_before(m, index, 1)->kind, agreement;
	const union counts *fixed;
	u32 shapes = m->shapes;

	if (after_zeros) {
		fixed = &FIXED(m)->kind_after_zeros[!followed + 2 * !guesses[KIND_STRIDE]];
		last = KINDS;
		shapes = ~m->shapes_before_zeros;
	} else if (match_reaches(m, WORD_SIZE)) {
		fixed = &FIXED(m)->kind_in_match[match_bucket(m->match_length)];
	} else {
		agreement = !followed + 2 * (followed == guesses[KIND_STRIDE]) +
			    4 * (followed == guesses[KIND_SHIFTED]);
		fixed = &FIXED(m)->kind[note_before(m, index, m->followed)->kind][agreement];
	}
	return code_symbol(m, kind, fixed,
			   &PRIMED(m)->kind[last][note_before(m, index, m->stride)->kind],
			   fresh_counts(m, SALT_KIND, shapes));
}

/* Codes the part of the word that @note->kind does not determine. */
static __always_inline u64 code_rest(struct model *m, unsigned int index, u64 word,
				     struct word_note *note)
{
	const u64 *guesses = MEMORY(m)->guesses;

	if (note->kind < KIND_LIKE) {
		word = guesses[note->kind];
		if (match_reaches(m, 1) && word == guesses[KIND_MATCH])
			m->match_length += WORD_SIZE;
		else
			m->match_length = 0;
		note_pointer(m, word);
		return word;
	}

	if (note->kind == KIND_TEXT) {
		word = code_text(m, index, WORD_SIZE);
	} else {
		if (note->kind == KIND_RECENT) {
			word = code_recent(m, word);
		} else {
			size_t like = note->kind - KIND_LIKE;
			u64 base = guesses[like_guesses[like]];
			unsigned int mask = nonzero_mask(word ^ base);

			note->mask = code_mask(m, mask, like, base, note->mask);
			word = code_number(m, word, base, note->mask);
		}
		m->match_length = 0;
		note_pointer(m, word);
	}
	remember_word(m, word);
	return word;
}

static __always_inline void put_word(struct model *m, unsigned int index, u64 word,
				     struct word_note note)
{
	if (m->decoding)
		store_word(m->dst + index * WORD_SIZE, word);
	*note_before(m, index, 0) = note;
}

static __always_inline void code_word(struct model *m, unsigned int index, bool after_zeros,
				      bool byte_stream)
{
	u64 word = m->decoding ? 0 : load_word(m->data + index * WORD_SIZE);
	struct word_note note;

	m->followed = follow(&MEMORY(m)->follower, m->data, index, m->followed, m->shapes);
	make_guesses(m, index);
	note.kind = m->decoding ? 0 : choose_kind(m, index, word, byte_stream);
	note.kind = code_kind(m, index, note.kind, after_zeros);
	/* A word that has no mask of its own keeps the mask of the followed word. */
	note.mask = note_before(m, index, m->followed)->mask;
	word = code_rest(m, index, word, &note);
	put_word(m, index, word, note);

	m->shapes = push_shape(m->shapes, word);
	m->shapes_before_zeros = select_equal(word, 0, m->shapes_before_zeros, m->shapes);
	m->zeros = select_equal(word, 0, m->zeros + 1, 0);
}

static __always_inline unsigned int zeros_bucket(unsigned int zeros)
{
	return (zeros > ZEROS_FOR_RUN) + (zeros > 32) + (zeros > 64);
}

/* Codes and returns the number of zero words from @index on, up to LONGEST_ZEROS. */
static __always_inline unsigned int code_zeros(struct model *m, unsigned int index,
					       unsigned int end)
{
	unsigned int most = min_t(unsigned int, end - index, LONGEST_ZEROS), count = 0;
	unsigned int bucket = zeros_bucket(m->zeros);

	while (!m->decoding && count < most && !load_word(m->data + (index + count) * WORD_SIZE))
		count++;
	count = code_symbol(m, count, &FIXED(m)->zeros[bucket], &PRIMED(m)->zeros[bucket],
			    fresh_counts(m, SALT_ZEROS,
					 (u64)m->zeros << 24 | m->shapes_before_zeros));
	count = checked_length(m, count, most);
	for (unsigned int i = 0; i < count; i++)
		put_word(m, index + i, 0, (struct word_note){ .kind = KIND_ZERO });
	m->zeros += count;
	m->match_length = 0;
	return count;
}

static __always_inline void code_section(struct model *m, unsigned int index, unsigned int end)
{
	bool byte_stream = !m->decoding && choose_layout(m, index, end);

	m->stride = range_code_number(&m->rc, m->decoding, m->stride - 1, STRIDE_BITS) + 1;

	while (index < end && !range_coder_failed(&m->rc)) {
		bool after_zeros = m->zeros >= ZEROS_FOR_RUN;

		if (after_zeros) {
			unsigned int count = code_zeros(m, index, end);

			index += count;
			if (count == LONGEST_ZEROS || index == end)
				continue;
		}
		code_word(m, index++, after_zeros, byte_stream);
	}
}

/* Codes @size bytes, or stops once the range coder has failed. */
static __always_inline void code_data(struct model *m, unsigned int size)
{
	unsigned int words = size / WORD_SIZE;

	memcpy(PRIMED(m), &m->tables->primed, sizeof(*PRIMED(m)));
	memset(MEMORY(m), 0, sizeof(*MEMORY(m)));
	m->followed = 1;
	m->match_distance = WORD_SIZE;

	for (unsigned int index = 0; index < words; index += SECTION_WORDS) {
		code_section(m, index, min_t(unsigned int, index + SECTION_WORDS, words));
		if (range_coder_failed(&m->rc))
			return;
	}
	code_text(m, words, size % WORD_SIZE);
}

#endif /* KCODEC_ARITH_WORDS_H */
