// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains arith-max. It encodes page after page with the real model, watches how
 * each number in the tables would have had to change to shorten the stream, and
 * moves it that way by AdaGrad. All in integers, so every machine agrees.
 */
#define ARITH_MAX_OBSERVED

#include "codecs/arith_max/byte.c"
#include "codecs/arith_max/model.c"
#include "codecs/arith_max/number.c"
#include "codecs/arith_max/period.c"
#include "codecs/arith_max/text.c"
#include "codecs/arith_max/word.c"

#include "lib/emit.h"
#include "lib/lexicon.h"
#include "lib/root.h"

#define MAX_STEPS	12000
/* More would learn a small corpus by heart. */
#define MAX_PASSES	4
/* A prime, so that the pages come from all over the corpus. */
#define PAGE_SKIP	1000003

/* Slopes are in the units of an error, and values in 2^-FRACTION_BITS of their table's. */
#define FRACTION_BITS	16
#define ONE		((s64)BIT(FRACTION_BITS))

/* About the pull of one sure opinion. It brings the slopes of gains to the others' scale. */
#define UNIT_PULL	16

/* Of one byte of the tables. */
struct parameter {
	s64 slope;
	u64 squares;
	s32 value;
};

/* A table that descends. @pace is its first step, in hundredths of its unit. */
struct group {
	void *table;
	size_t size;
	int start, least, most, pace;
};

/* How often an opinion's first value was the byte. */
struct record {
	u64 hits, tries;
};

static struct arith_max_tables tables;
static struct parameter parameters[sizeof(tables)];
static struct record records[BYTE_ROLES][OPINIONS][OPINION_STATES];

static const struct group groups[] = {
	{ tables.logits,       sizeof(tables.logits),       0,  -127, 127,        200 },
	{ tables.rates,        sizeof(tables.rates),        40, 2,    255,        800 },
	{ tables.word_stances, sizeof(tables.word_stances), 0,  -127, 127,        400 },
	{ tables.byte_stances, sizeof(tables.byte_stances), 0,  -127, 127,        400 },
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
	parameter_of(&tables.logits[index])->slope += error;
	parameter_of(&tables.rates[index / CELLS_PER_RATE])->slope += error * moved >> LOGIT_BITS;
}

static void observe_stance(const struct model *m, const s8 *stance, int error)
{
	parameter_of(stance)->slope += error;
}

static void observe_pull(const struct model *m, unsigned int node, unsigned int place, int pull,
			 int error)
{
	const struct forecast *forecast = &m->forecast;
	const s32 *gain = &m->view.gains[place];
	size_t set = (m->view.gains - m->gains[0]) / BYTE_BITS;
	s64 slope = (s64)error * *gain >> FRACTION_BITS;

	parameter_of(&tables.gains[set][place])->slope += error * pull / UNIT_PULL;
	for (unsigned int i = 0; i < 2 * OPINIONS; i++) {
		unsigned int child = (TREE_NODES + forecast->values[i]) >> place;
		const u8 *weight = &weights_of(m, i / 2)[i % 2];

		if (child / 2 == node)
			parameter_of(weight)->slope += child % 2 ? slope : -slope;
	}
}

static void observe_byte(const struct model *m, u8 byte)
{
	const struct forecast *forecast = &m->forecast;

	for (unsigned int i = 0; i < OPINIONS; i++) {
		struct record *record = &records[forecast->role][i][forecast->states[i]];

		record->hits += forecast->values[2 * i] == byte;
		record->tries++;
	}
}

/* The square of the hit rate, so that many weak opinions do not outvote a strong one. */
static void update_trust(void)
{
	for (unsigned int role = 0; role < BYTE_ROLES; role++) {
		for (unsigned int i = 0; i < OPINIONS * OPINION_STATES; i++) {
			unsigned int opinion = i / OPINION_STATES, state = i % OPINION_STATES;
			const struct record *record = &records[role][opinion][state];
			u64 rate = record->hits * ONE / (record->tries + 1);

			tables.trust[role][opinion][state] = rate * rate >> (2 * FRACTION_BITS - 8);
		}
	}
}

static void set_parameter(u8 *entry, s32 value)
{
	parameter_of(entry)->value = value;
	*entry = (value + ONE / 2) >> FRACTION_BITS;
}

/* @zeal, up to ONE, scales the step. */
static void descend(const struct group *group, s64 zeal)
{
	s64 pace = group->pace * zeal / 100;

	for (size_t at = 0; at < group->size; at++) {
		u8 *entry = group->table + at;
		struct parameter *parameter = parameter_of(entry);
		/* Without its lowest bits, so that the squares of all steps fit. */
		s64 slope = parameter->slope / 256, value;

		parameter->slope = 0;
		if (!slope)
			continue;
		parameter->squares += slope * slope;
		value = parameter->value + pace * slope / (s64)root_of(parameter->squares + ONE);
		set_parameter(entry, clamp_t(s64, value, group->least * ONE, group->most * ONE));
	}
}

/* 1 / (1 + e^-x) at the middle of each step, from powers of e^(-1/128) in 32-bit fractions. */
static void make_squash(void)
{
	const u64 one = BIT_ULL(32), half_step = 4261543595;
	u64 odds = half_step;

	static_assert(SQUASH_LOGIT_BITS == 6);
	for (unsigned int i = 0; i < SQUASH_STEPS / 2; i++) {
		u64 rare = ((odds << PROBABILITY_BITS) + (one + odds) / 2) / (one + odds);

		rare = max_t(u64, rare, 1);
		tables.squash[SQUASH_STEPS / 2 - 1 - i] = rare;
		tables.squash[SQUASH_STEPS / 2 + i] = BIT(PROBABILITY_BITS) - rare;
		odds = (odds * half_step >> 32) * half_step >> 32;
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
		s64 zeal = min_t(s64, ONE, 2 * ONE * (steps - step) / steps);

		job.src = corpus_page(corpus, step * PAGE_SKIP % corpus->pages);
		kcodec_arith_max_encode(&tables, &job);
		for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
			descend(&groups[i], zeal);
		update_trust();
	}
}

static void emit_tables(void)
{
	emit_begin("arith_max", "codecs/arith_max/tables.h");
	emit_array(&tables, squash, u16, SQUASH_STEPS);
	emit_array(&tables, logits, s8, CELLS);
	emit_array(&tables, rates, u8, CELLS / CELLS_PER_RATE);
	emit_array(&tables, word_stances, s8, QUESTIONS, WORD_CONTEXTS, OPINION_STATES, STANCES);
	emit_array(&tables, byte_stances, s8, BYTE_ROLES, OPINIONS, OPINION_STATES, STANCES);
	emit_array(&tables, trust, u8, BYTE_ROLES, OPINIONS, OPINION_STATES);
	emit_array(&tables, weights, u8, BYTE_ROLES, OPINIONS, OPINION_STATES, STANCES, 2);
	emit_array(&tables, gains, u8, GAIN_SETS, BYTE_BITS);
	emit_array(&tables, pair_lexicon, u16, ARRAY_SIZE(tables.pair_lexicon));
	emit_array(&tables, stem_lexicon, u16, ARRAY_SIZE(tables.stem_lexicon));
	emit_end();
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	make_squash();
	train_lexicons(&corpus, &tables);
	train_model(&corpus);
	emit_tables();
	return 0;
}
