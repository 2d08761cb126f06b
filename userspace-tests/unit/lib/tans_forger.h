/* SPDX-License-Identifier: GPL-2.0-only */
/* Fills the lists of tans's encoder by hand, valid or not, and has its writer code them. */
#ifndef KCODEC_TEST_TANS_FORGER_H
#define KCODEC_TEST_TANS_FORGER_H

/* This copy of the writer has tables in which any 7 bits can follow the escape. */
#define TRAINED				(&forger_tables)
#define kcodec_tans_choose_style	forger_choose_style
#define kcodec_tans_write_block		forger_write_block

static struct kcodec_tans_tables forger_tables;

#include <stdlib.h>

#include "codecs/codec.h"
#include "codecs/tans/decoder.h"
#include "codecs/tans/tans.h"
#include "codecs/tans/write.c"
#include "unit.h"

#define SIZE	1024
#define WORDS	(SIZE / WORD_SIZE)

static struct tans_encoder forger;
static struct tans_lists *const lists = &forger.lists;

/* The index and the own distance of the next word, and the body so far. */
static struct {
	long index, distance;
	size_t length;
} forged;

static u8 body[4 * PAGE], out[3 * PAGE];

static void prepare_escapes(void)
{
	forger_tables = kcodec_tans_tables;
	for (size_t book = 0; book < TOKEN_BOOKS; book++) {
		struct token_step *steps = forger_tables.token_steps + STATES * book;
		size_t escaped = 0;

		while (steps[escaped].shed >= STEP_ESCAPED / 2)
			assert_true(++escaped < NOTE(TOKENS, 0));
		for (size_t token = TOKENS; token < BIT(ESCAPE_BITS); token++)
			steps[NOTE(token, 0)] = steps[escaped];
	}
}

static void begin_block(void)
{
	*lists = (struct tans_lists){
		.tokens_end = lists->tokens, .moves_end = lists->moves,
		.distances_end = lists->distances, .extras_end = lists->extras,
		.offsets_end = lists->offsets, .script_end = lists->script,
	};
}

static void begin(void)
{
	if (!forger_tables.token_slots[0])
		prepare_escapes();
	forged = (typeof(forged)){ .distance = 1 };
	begin_block();
}

/* The caller adds the tokens up to the move's word first, and tells the distance that results. */
static void add_move(enum move_kind kind, size_t skip, size_t distance)
{
	size_t context = distance_context(kind, forged.index);

	*lists->moves_end++ = NUMBER_EVENT(CONTEXT_MOVE, MOVE(kind, skip));
	if (kind == MOVE_NEW)
		*lists->distances_end++ = NUMBER_EVENT(context, distance);
	forged.distance = min_t(long, distance, PREFIX_WORDS + forged.index);
}

/* @digits has one byte for each that the token takes. */
static void add_token(size_t token, u64 digits)
{
	u8 context = *note_at(&forger, forged.index - forged.distance);
	u8 note = NOTE(token, token < TOKENS && token == NOTE_TOKEN(context));

	*lists->tokens_end++ = (struct token_event){ context, note };
	*note_at(&forger, forged.index++) = note < NOTES ? note : 0;
	if (token >= TOKENS)
		return;
	store_word(lists->digits + lists->digit_count, digits);
	copy_word(lists->digit_books + lists->digit_count, TRAINED->digit_books[note]);
	lists->digit_count += TRAINED->digit_counts[note];
}

static void add_word(u64 word)
{
	add_token(TRAINED->form_tokens[0xff], word);
}

static void add_once(size_t form, size_t distance, u64 digits)
{
	*lists->extras_end++ = NUMBER_EVENT(once_context(forged.index), distance);
	add_token(TOKEN_ONCE + form, digits);
}

/* A text sends no length, but needs it here for its notes. */
static void add_run(size_t token, size_t words)
{
	if (token != TOKEN_TEXT)
		*lists->extras_end++ = NUMBER_EVENT(run_context(token), words);
	add_token(token, 0);
	for (size_t i = 1; i < words; i++)
		*note_at(&forger, forged.index++) = note_in_run(token);
}

static void add_literals(const char *literals)
{
	while (*literals)
		*lists->script_end++ = *literals++;
}

/* @at is the bytes in the texts before the match. */
static void add_match(u8 mark, size_t at, enum source source, size_t number, size_t length)
{
	*lists->script_end++ = mark;
	*lists->script_end++ = CONTROL(source, min_t(size_t, length, LENGTH_FOLLOWS));
	if (source != SOURCE_LAST)
		*lists->offsets_end++ = NUMBER_EVENT(offset_context(source, at), number);
	if (length >= LENGTH_FOLLOWS)
		*lists->offsets_end++ = NUMBER_EVENT(CONTEXT_LENGTH, length - LENGTH_FOLLOWS);
}

static void end_text(void)
{
	add_match(MARK_END, 0, SOURCE_LAST, 0, 0);
}

static void end_block(bool is_last)
{
	u8 *block = body + forged.length + (is_last ? 0 : BLOCK_HEADER_SIZE);
	size_t length;

	*lists->moves_end++ = NUMBER_EVENT(CONTEXT_MOVE, MOVE_END);
	length = forger_write_block(&forger, block, 2 * PAGE);
	if (!is_last)
		put_unaligned_le16(length, body + forged.length);
	forged.length = block + length - body;
	begin_block();
}

static int decode_words(const u8 *src, size_t length, size_t size, enum cpu_path path)
{
	struct codec_job job = { src, length, out, size, workspace_of(&kcodec_tans), path };

	return kcodec_tans_decode(&job);
}

/* Decodes the body so far to @size bytes in out[]. Both CPU paths must agree. */
static bool body_decodes(size_t size)
{
	static u8 first[sizeof(out)];
	u8 *src = memcpy(malloc(forged.length), body, forged.length);
	int error = decode_words(src, forged.length, size, CPU_PORTABLE);

	memcpy(first, out, size);
	assert_int_equal(decode_words(src, forged.length, size, best_cpu_path()), error);
	free(src);
	if (error)
		assert_int_equal(error, -EBADMSG);
	else
		assert_memory_equal(out, first, size);
	return !error;
}

/* Fills up a block of SIZE bytes with zeros, and decodes it. */
static bool decodes(void)
{
	if (forged.index < WORDS)
		add_run(TOKEN_ZEROS, RUN_TO_END);
	end_block(true);
	return body_decodes(SIZE);
}

static u64 decoded_word(size_t index)
{
	return load_word(out + WORD_SIZE * index);
}

#endif /* KCODEC_TEST_TANS_FORGER_H */
