// SPDX-License-Identifier: GPL-2.0-only
/* This is the pass over the data. What the model learns carries over between sections. */
#include "codecs/arith_max/byte.h"
#include "codecs/arith_max/choice.h"

#define FIRST_MATCH_DISTANCE	WORD_SIZE
#define FIRST_FORMER_DISTANCE	4

static __always_inline s16 start_logit(const struct arith_max_tables *tables, size_t cell)
{
	return tables->logits[cell] * (1 << (LOGIT_BITS - START_LOGIT_BITS));
}

static void reset_cells(struct model *m, const struct arith_max_tables *tables)
{
	for (size_t row = 0; row < CELLS; row += CELLS_PER_RATE) {
		u16 rate = tables->rates[row / CELLS_PER_RATE] << BYTE_BITS;

		unroll_by(32)
		for (size_t i = row; i < row + CELLS_PER_RATE; i++)
			m->all_cells[i] = (struct cell){ start_logit(tables, i), rate };
	}
	unroll_by(16)
	for (size_t i = 0; i < ARRAY_SIZE(m->hashed_cells); i++)
		m->hashed_cells[i] = (struct cell){ 0, HASHED_RATE };
}

static void reset_model(struct model *m, const struct arith_max_tables *tables)
{
	const size_t zeros = offsetof(struct model, literals_left);

	m->tables = tables;
	reset_cells(m, tables);
	for (unsigned int set = 0; set < GAIN_SETS; set++)
		for (unsigned int place = 0; place < BYTE_BITS; place++)
			m->gains[set][place] = tables->gains[set][place] << GAIN_BITS;
	memset((u8 *)m + zeros, 0, sizeof(*m) - zeros);
	m->word.follow_distance = 1;
	m->text.match.distance = FIRST_MATCH_DISTANCE;
	m->text.former_match.distance = FIRST_FORMER_DISTANCE;
}

/* The header holds the encoder's guesses at the section's layout. */
static void code_section_header(struct model *m, unsigned int words)
{
	struct word_state *state = &m->word;

	if (!m->out)
		choose_layout(m, words);
	state->stride = 1 + range_code_number(&m->coder, m->out, state->stride - 1, STRIDE_BITS);
	state->is_stream = range_code_number(&m->coder, m->out, state->is_stream, 1);
	state->period = state->stride;
	state->field = 0;
}

static void code_section(struct model *m, unsigned int size)
{
	code_section_header(m, size / WORD_SIZE);
	m->literals_left = LITERAL_BUDGET;
	for (; size >= WORD_SIZE; size -= WORD_SIZE) {
		if (range_coder_failed(&m->coder))
			return;
		kcodec_arith_max_code_word(m);
	}
	/* The data may end within a word. */
	if (size) {
		kcodec_arith_max_find_neighbours(m);
		kcodec_arith_max_code_text(m, size);
	}
}

static void code_data(struct model *m, const struct arith_max_tables *tables, unsigned int size)
{
	reset_model(m, tables);
	for (unsigned int at = 0; at < size && !range_coder_failed(&m->coder); at += SECTION_SIZE)
		code_section(m, min_t(unsigned int, size - at, SECTION_SIZE));
}

int kcodec_arith_max_encode(const struct arith_max_tables *tables, const struct codec_job *job)
{
	struct model *m = job->workspace;

	m->data = job->src;
	m->out = NULL;
	range_encoder_init(&m->coder, job->dst, job->dlen);
	code_data(m, tables, job->slen);
	return range_encoder_finish(&m->coder);
}

int kcodec_arith_max_decode(const struct arith_max_tables *tables, const struct codec_job *job)
{
	struct model *m = job->workspace;

	m->data = job->dst;
	m->out = job->dst;
	range_decoder_init(&m->coder, job->src, job->slen);
	code_data(m, tables, job->dlen);
	return range_decoder_finish(&m->coder);
}
