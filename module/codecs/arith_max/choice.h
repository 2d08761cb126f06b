/* SPDX-License-Identifier: GPL-2.0-only */
/* These are the encoder's guesses. They may change, since the stream carries each. */
#ifndef KCODEC_ARITH_MAX_CHOICE_H
#define KCODEC_ARITH_MAX_CHOICE_H

#include "codecs/arith_max/model.h"
#include "search/layout.h"
#include "search/noise.h"

static_assert(sizeof(struct model) >= NOISE_SCRATCH_SIZE);
static_assert(SECTION_WORDS <= LAYOUT_WORDS);
static_assert(sizeof(((struct model *)0)->scratch) >= STRIDE_SCRATCH_SIZE);

static inline bool is_worth_coding(const struct codec_job *job)
{
	return !kcodec_looks_like_noise(job->src, job->slen, job->workspace);
}

/* Guesses at the section that starts with the current word. */
static inline void choose_layout(struct model *m, unsigned int words)
{
	const u8 *section = m->data + m->word.index * WORD_SIZE;

	m->word.stride = kcodec_find_stride(section, words, m->scratch);
	m->word.is_stream = kcodec_is_byte_stream(section, words);
}

static __always_inline bool choose_text(const struct model *m, u64 word)
{
	return looks_like_text(word, m->text.active);
}

#endif /* KCODEC_ARITH_MAX_CHOICE_H */
