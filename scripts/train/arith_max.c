// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains arith-max. It encodes page after page with the real model, finds the
 * gradient of the stream's length for each number in the tables, and descends
 * by AdaGrad. It uses only integers, so every machine gets the same tables.
 */
#define ARITH_MAX_OBSERVED

#include "codecs/arith_max/byte.c"
#include "codecs/arith_max/model.c"
#include "codecs/arith_max/number.c"
#include "codecs/arith_max/period.c"
#include "codecs/arith_max/text.c"
#include "codecs/arith_max/word.c"

#include "codecs/arith_max/squash.h"
#include "lib/emit.h"
#include "lib/lexicon.h"
#include "lib/root.h"

#define MAX_STEPS	12000
/* More passes would learn a small corpus by heart. */
#define MAX_PASSES	4
/* The step is a prime, so that the pages come from all over the corpus. */
#define PAGE_SKIP	1000003

/* Gradients are in the units of an error, and values in 2^-FRACTION_BITS of their table's. */
#define FRACTION_BITS	16
#define ONE		((s64)BIT(FRACTION_BITS))

/* This is about the margin of one confident predictor. It scales the gradients of the gains. */
#define UNIT_MARGIN	16

/* Each byte of the tables is one parameter. */
struct parameter {
	s64 gradient;
	u64 squares;
	s32 value;
};

/* A group is a table that is trained. @learning_rate is in hundredths of its unit. */
struct group {
	void *table;
	size_t size;
	int start, least, most, learning_rate;
};

/* A record counts how often a predictor's first value was right. */
struct record {
	u64 hits, tries;
};

static struct arith_max_tables tables;
static struct parameter parameters[sizeof(tables)];
static struct record records[BYTE_ROLES][PREDICTORS][PREDICTOR_STATES];

static const struct group groups[] = {
	{ tables.logits,       sizeof(tables.logits),       0,  -127, 127,        200 },
	{ tables.rates,        sizeof(tables.rates),        40, 2,    255,        800 },
	{ tables.word_logits,  sizeof(tables.word_logits),  0,  -127, 127,        400 },
	{ tables.guess_logits, sizeof(tables.guess_logits), 0,  -127, 127,        400 },
	{ tables.weights,      sizeof(tables.weights),      4,  0,    MAX_WEIGHT, 150 },
	{ tables.gains,        sizeof(tables.gains),        40, 0,    255,        500 },
};

static struct parameter *parameter_of(const void *entry)
{
	return &parameters[(const u8 *)entry - (const u8 *)&tables];
}

/* A rate was too low if the cell still errs in the direction that it has moved. */
static void observe_cell(const struct model *m, const struct cell *cell, int error)
{
	size_t index = ((const u8 *)cell - (const u8 *)m->all_cells) / sizeof(*cell);
	s64 moved;

	if (index >= CELLS)
		return;
	moved = cell->logit - start_logit(&tables, index);
	parameter_of(&tables.logits[index])->gradient += error;
	parameter_of(&tables.rates[index / CELLS_PER_RATE])->gradient +=
		error * moved >> LOGIT_BITS;
}

static void observe_static_logit(const struct model *m, const s8 *logit, int error)
{
	parameter_of(logit)->gradient += error;
}

static void observe_margin(const struct model *m, unsigned int node, unsigned int place, int margin,
			   int error)
{
	const struct byte_prediction *prediction = &m->prediction;
	const s32 *gain = &m->literal.gains[place];
	size_t set = (m->literal.gains - m->gains[0]) / BYTE_BITS;
	s64 gradient = (s64)error * *gain >> FRACTION_BITS;

	parameter_of(&tables.gains[set][place])->gradient += error * margin / UNIT_MARGIN;
	for (unsigned int i = 0; i < 2 * PREDICTORS; i++) {
		unsigned int child = (TREE_NODES + prediction->values[i]) >> place;
		const u8 *weight = &weights_of(m, i / 2)[i % 2];

		if (child / 2 == node)
			parameter_of(weight)->gradient += child % 2 ? gradient : -gradient;
	}
}

static void observe_byte(const struct model *m, u8 byte)
{
	const struct byte_prediction *prediction = &m->prediction;

	for (unsigned int i = 0; i < PREDICTORS; i++) {
		struct record *record = &records[prediction->role][i][prediction->states[i]];

		record->hits += prediction->values[2 * i] == byte;
		record->tries++;
	}
}

/* The confidence is the hit rate squared, so that weak predictors cannot outvote a strong one. */
static void update_confidence(void)
{
	for (unsigned int role = 0; role < BYTE_ROLES; role++) {
		for (unsigned int i = 0; i < PREDICTORS * PREDICTOR_STATES; i++) {
			unsigned int predictor = i / PREDICTOR_STATES, state = i % PREDICTOR_STATES;
			const struct record *record = &records[role][predictor][state];
			u64 rate = record->hits * ONE / (record->tries + 1);

			tables.confidence[role][predictor][state] =
				rate * rate >> (2 * FRACTION_BITS - 8);
		}
	}
}

static void set_parameter(u8 *entry, s32 value)
{
	parameter_of(entry)->value = value;
	*entry = (value + ONE / 2) >> FRACTION_BITS;
}

/* @schedule, up to ONE, scales the step. */
static void descend(const struct group *group, s64 schedule)
{
	s64 learning_rate = group->learning_rate * schedule / 100;

	for (size_t at = 0; at < group->size; at++) {
		u8 *entry = group->table + at;
		struct parameter *parameter = parameter_of(entry);
		/* The gradient loses its lowest bits, so that the sum of all its squares fits. */
		s64 gradient = parameter->gradient / 256, value;

		parameter->gradient = 0;
		if (!gradient)
			continue;
		parameter->squares += gradient * gradient;
		value = parameter->value +
			learning_rate * gradient / (s64)root_of(parameter->squares + ONE);
		set_parameter(entry, clamp_t(s64, value, group->least * ONE, group->most * ONE));
	}
}

static void train_model(const struct corpus *corpus)
{
	static u8 stream[2 * CORPUS_PAGE_SIZE];
	static struct model model;
	u32 steps = min_t(size_t, MAX_STEPS, MAX_PASSES * corpus->pages);
	struct codec_job job = {
		.slen = CORPUS_PAGE_SIZE,
		.dst = stream,
		.dlen = sizeof(stream),
		.workspace = &model,
	};

	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		for (size_t at = 0; at < groups[i].size; at++)
			set_parameter(groups[i].table + at, groups[i].start * ONE);

	for (u64 step = 0; step < steps; step++) {
		/* The steps die down over the second half. */
		s64 schedule = min_t(s64, ONE, 2 * ONE * (steps - step) / steps);

		job.src = corpus_page(corpus, step * PAGE_SKIP % corpus->pages);
		kcodec_arith_max_encode(&tables, &job);
		for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
			descend(&groups[i], schedule);
		update_confidence();
	}
}

static void emit_tables(void)
{
	emit_begin("arith_max", "codecs/arith_max/tables.h");
	emit_array(&tables, squash, u16, SQUASH_STEPS);
	emit_array(&tables, logits, s8, CELLS);
	emit_array(&tables, rates, u8, CELLS / CELLS_PER_RATE);
	emit_array(&tables, word_stances, s8, QUESTIONS, WORD_CONTEXTS, PREDICTOR_STATES,
		   AGREEMENTS);
	emit_array(&tables, byte_stances, s8, BYTE_ROLES, PREDICTORS, PREDICTOR_STATES, AGREEMENTS);
	emit_array(&tables, trust, u8, BYTE_ROLES, PREDICTORS, PREDICTOR_STATES);
	emit_array(&tables, weights, u8, BYTE_ROLES, PREDICTORS, PREDICTOR_STATES, AGREEMENTS, 2);
	emit_array(&tables, gains, u8, GAIN_SETS, BYTE_BITS);
	emit_array(&tables, pair_lexicon, u16, ARRAY_SIZE(tables.pair_lexicon));
	emit_array(&tables, stem_lexicon, u16, ARRAY_SIZE(tables.stem_lexicon));
	emit_end();
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	make_squash_table(tables.squash);
	train_lexicons(&corpus, &tables);
	train_model(&corpus);
	emit_tables();
	return 0;
}
