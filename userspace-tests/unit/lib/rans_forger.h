/* SPDX-License-Identifier: GPL-2.0-only */
/* Makes a rans block symbol by symbol, valid or not, and decodes it into out[]. */
#ifndef KCODEC_TEST_RANS_FORGER_H
#define KCODEC_TEST_RANS_FORGER_H

#include "codecs/rans/decoder.h"
#include "codecs/rans/encoder.h"
#include "codecs/rans/rans.h"
#include "unit.h"

#define SIZE	1024
#define WORDS	(SIZE / WORD_SIZE)

/* A step without a table is @bits raw bits. */
static struct step {
	const struct rans_table *table;
	u32 value, bits;
} steps[4 * PAGE], digit_steps[PAGE];

/* The stream so far, and what its next token's context depends on. */
static struct {
	size_t steps, digits, index, distance, last;
	u16 notes[PREFIX_NOTES + 2 * WORDS];
} forged;

static u8 body[4 * PAGE], out[2 * PAGE];

static void add(const struct rans_table *table, u32 value, u32 bits)
{
	steps[forged.steps++] = (struct step){ table, value, bits };
}

static void add_symbol(size_t context, u32 symbol)
{
	add(table_for(context), symbol, 0);
}

static void add_number(size_t context, u32 number)
{
	add_symbol(context, number_symbol(number));
	if (number >= SMALL_NUMBERS)
		add(NULL, number % BIT(raw_bits_in(number)), raw_bits_in(number));
}

/* The tables of @own_families and the entries have to follow. */
static void begin_with(unsigned int own_families)
{
	memset(&forged, 0, sizeof(forged));
	forged.distance = 1;
	forged.last = LAST_RUN;
	add_symbol(CONTEXT_OWN_FAMILIES, own_families);
}

static void add_entries(size_t count, size_t entry)
{
	add_symbol(CONTEXT_ENTRIES, count);
	while (count--)
		add(NULL, entry, ENTRY_BITS);
}

static void begin(void)
{
	begin_with(0);
	add_entries(0, 0);
}

static void add_table(size_t family, const u16 *frequencies)
{
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		add_number(frequency_context(family, s ? frequencies[s - 1] : 0), frequencies[s]);
}

static size_t note_back(void)
{
	return forged.distance > forged.index ? 0 : forged.notes[forged.index - forged.distance];
}

static void add_token(size_t token)
{
	add_symbol(token_context(note_back(), forged.last), token_symbol(token, note_back()));
}

/* @distance counts only for a far base. @digits has the first digit in its lowest byte. */
static void add_word(enum base base, size_t form, size_t distance, u64 digits)
{
	size_t token = TOKEN(base, form);
	bool repeated;

	add_token(token);
	if (base >= BASE_NEW)
		add_number(distance_context(token, forged.index), distance);
	if (base >= BASE_SECOND && base != BASE_ONCE)
		forged.distance = distance;
	for (size_t i = 0; i < kcodec_forms[form].digits; i++)
		digit_steps[forged.digits++] = (struct step){
			&TRAINED->tables[TRAINED->digit_tables[token][i]], (u8)(digits >> 8 * i), 0
		};
	repeated = NOTE_TOKEN(note_back()) == token;
	forged.notes[forged.index++] = NOTE(token, repeated);
	forged.last = base >= BASE_SECOND ? LAST_MOVED : repeated;
}

static void add_run(size_t token, size_t words)
{
	add_token(token);
	add_number(run_context(token, note_back()), words);
	while (words--)
		forged.notes[forged.index++] = note_in_run(token);
	forged.last = LAST_RUN;
}

static void end_tokens(void)
{
	memcpy(steps + forged.steps, digit_steps, forged.digits * sizeof(*steps));
	forged.steps += forged.digits;
}

/* Returns the length of the block, which it puts at the start of body[]. */
static size_t finish(u32 last_state)
{
	struct rans_encoder coder = rans_encoder_at(body + sizeof(body));
	size_t length;

	coder.states[0] = last_state;
	for (struct step *step = steps + forged.steps; step-- > steps;) {
		if (step->table)
			rans_put(&coder, step->table, step->value);
		else
			rans_put_bits(&coder, step->value, step->bits);
	}
	length = body + sizeof(body) - rans_encoder_finish(&coder);
	memmove(body, body + sizeof(body) - length, length);
	return length;
}

/* The workspace keeps what the last call left in it. */
static int decode_body(size_t length, size_t size)
{
	static struct guard workspace, source;
	static u8 portable[sizeof(out)];
	struct codec_job job = {
		memcpy(guard_behind(&source, length), body, length), length, portable, size,
		guard_behind(&workspace, sizeof(struct decoder)), CPU_PORTABLE,
	};
	int result = kcodec_rans_decode(&job, RANS_BLOCKS);

	job.dst = out;
	job.path = best_cpu_path();
	assert_int_equal(kcodec_rans_decode(&job, RANS_BLOCKS), result);
	assert_memory_equal(out, portable, result ? 0 : size);
	return result;
}

static int decode(void)
{
	return decode_body(finish(RANS_LOW), SIZE);
}

static int decode_words(void)
{
	add_run(TOKEN_ZEROS, RUN_TO_END);
	end_tokens();
	return decode();
}

#endif /* KCODEC_TEST_RANS_FORGER_H */
