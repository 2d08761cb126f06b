// SPDX-License-Identifier: GPL-2.0-only
#include "count.h"

#include "codecs/rans/encode.c"
#include "codecs/rans/format.c"
#include "codecs/rans/own_tables.c"
#include "codecs/rans/parse_text.c"
#include "codecs/rans/parse_words.c"

/* One input in so many has several pages, so that the contexts of later blocks get counts too. */
#define LARGE_INPUT_STEP	32
#define LARGE_INPUT_PAGES	4

static_assert(CORPUS_PAGE_SIZE == BLOCK_BYTES);

static struct encoder encoder;
static u32 program_counts[ROWS][RANS_SYMBOLS];

static void count_events(const u32 *event, const u32 *end)
{
	for (; event < end; event++)
		if (EVENT_CONTEXT(*event) < CONTEXTS)
			program_counts[EVENT_CONTEXT(*event)][EVENT_SYMBOL(*event)]++;
}

static void count_digits(void)
{
	const u8 *digit = encoder.digits;

	for (const u32 *event = encoder.tokens; event < encoder.tokens_end; event++) {
		size_t context = EVENT_CONTEXT(*event), token = EVENT_SYMBOL(*event) - 1;

		if (context >= CONTEXT_DISTANCE)
			continue;
		if (EVENT_SYMBOL(*event) == SAME_TOKEN)
			token = NOTE_TOKEN((context - CONTEXT_TOKEN) / LAST_TOKENS);
		for (size_t rank = 0; rank < draft.digit_counts[token]; rank++)
			program_counts[DIGIT_ROW(token, rank)][*digit++]++;
	}
}

static void count_input(const u8 *data, size_t pages)
{
	if (kcodec_looks_like_noise(data, pages * BLOCK_BYTES, encoder.literal_sums))
		return;
	kcodec_rans_start(&encoder, data, pages * BLOCK_BYTES, best_cpu_path());
	for (size_t page = 0; page < pages; page++) {
		kcodec_rans_parse_block(&encoder, page * BLOCK_BYTES, BLOCK_BYTES);
		count_events(encoder.tokens, encoder.tokens_end);
		program_counts[CONTEXT_ENTRIES][encoder.entry_count]++;
		count_digits();
		count_events(encoder.text, encoder.text_end);
		kcodec_rans_choose_own_tables(&encoder);
		count_events(encoder.own.events, encoder.own.end);
	}
}

void count_symbols(const struct corpus *corpus, size_t step, size_t phase, struct row *rows)
{
	memset(rows, 0, ROWS * sizeof(*rows));
	for (size_t program = 0; program < corpus->programs; program++) {
		size_t end = corpus->starts[program + 1], inputs = 0;

		for (size_t page = corpus->starts[program] + phase; page < end; page += step) {
			bool large = !(++inputs % LARGE_INPUT_STEP) &&
				     page + LARGE_INPUT_PAGES <= end;

			count_input(corpus_page(corpus, page), large ? LARGE_INPUT_PAGES : 1);
		}
		for (size_t r = 0; r < ROWS; r++)
			add_program(&rows[r], program_counts[r]);
	}
	for (size_t r = 0; r < ROWS; r++)
		scale_to_uses(&rows[r]);
}
