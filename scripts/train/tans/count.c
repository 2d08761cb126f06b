// SPDX-License-Identifier: GPL-2.0-only
#include "count.h"

#include "codecs/tans/choice.c"
#include "codecs/tans/encode.c"
#include "codecs/tans/parse_text.c"
#include "codecs/tans/parse_words.c"
#include "codecs/tans/write.c"

/* One input in so many has several pages, so that the contexts of later blocks get counts too. */
#define LARGE_INPUT_STEP	32
#define LARGE_INPUT_PAGES	4

/* A script has a say in the styles by so many bytes at most, or long texts would take them all. */
#define STYLE_SAMPLE		256

#define ROWS			(sizeof(struct tans_rows) / sizeof(struct row))
#define ROW(member)		(offsetof(struct tans_rows, member) / sizeof(struct row))

static_assert(CORPUS_PAGE_SIZE == BLOCK_BYTES);

static struct tans_encoder encoder;
static u32 program_counts[ROWS][ROW_SYMBOLS];

size_t next_script_context(size_t context, u8 byte)
{
	if (context < SCRIPT_CONTROL)
		return (byte | 1) == MARK_END ? SCRIPT_CONTROL + byte - MARK : byte;
	return context == SCRIPT_CONTROL ? SCRIPT_AFTER_MATCH + byte / LENGTH_CODES : SCRIPT_START;
}

static void count_tokens_and_digits(const struct tans_lists *lists)
{
	size_t digit = 0;

	for (const struct token_event *event = lists->tokens; event < lists->tokens_end; event++) {
		size_t note = event->note;

		program_counts[ROW(tokens) + event->context][symbol_of_note(note)]++;
		for (size_t rank = 0; rank < draft.digit_counts[note]; rank++, digit++) {
			u32 *counts = program_counts[ROW(digits) + WORD_SIZE * note + rank];

			/* The first digits go into the states, and need no book. */
			counts[lists->digits[digit]] += digit >= TURNS;
		}
	}
}

static void count_numbers(const u32 *event, const u32 *end)
{
	for (; event < end; event++)
		program_counts[ROW(numbers) + NUMBER_CONTEXT(*event)][bucket_of((u16)*event)]++;
}

static void count_script(const struct tans_lists *lists, struct samples *scripts)
{
	size_t length = lists->script_end - lists->script, context = SCRIPT_START;
	size_t first_row = ROW(script) + SCRIPT_CONTEXTS * kcodec_tans_choose_style(lists);

	program_counts[ROW(numbers) + CONTEXT_SCRIPT][bucket_of(length)]++;
	if (scripts && length)
		samples_add_bytes(scripts, lists->script, min_t(size_t, length, STYLE_SAMPLE));
	for (size_t i = 0; i < length; i++) {
		program_counts[first_row + context][lists->script[i]]++;
		context = next_script_context(context, lists->script[i]);
	}
}

static void count_input(const u8 *data, size_t pages, struct samples *scripts)
{
	const struct tans_lists *lists = &encoder.lists;

	if (!kcodec_tans_words_may_win(data, pages * BLOCK_BYTES))
		return;
	kcodec_tans_start(&encoder, data, pages * BLOCK_BYTES, best_cpu_path());
	for (size_t page = 0; page < pages; page++) {
		kcodec_tans_parse_block(&encoder, page * BLOCK_BYTES, BLOCK_BYTES);
		count_tokens_and_digits(lists);
		count_numbers(lists->moves, lists->moves_end);
		count_numbers(lists->distances, lists->distances_end);
		count_numbers(lists->extras, lists->extras_end);
		count_numbers(lists->offsets, lists->offsets_end);
		count_script(lists, scripts);
	}
}

void count_symbols(const struct corpus *corpus, size_t step, size_t phase, struct tans_rows *rows,
		   struct samples *scripts)
{
	struct row *all = memset(rows, 0, sizeof(*rows));

	for (size_t program = 0; program < corpus->programs; program++) {
		size_t end = corpus->starts[program + 1], inputs = 0;

		for (size_t page = corpus->starts[program] + phase; page < end; page += step) {
			bool large = !(++inputs % LARGE_INPUT_STEP) &&
				     page + LARGE_INPUT_PAGES <= end;

			count_input(corpus_page(corpus, page), large ? LARGE_INPUT_PAGES : 1,
				    scripts);
		}
		for (size_t r = 0; r < ROWS; r++)
			add_program(&all[r], program_counts[r]);
	}
	for (size_t r = 0; r < ROWS; r++)
		scale_to_uses(&all[r]);
}
