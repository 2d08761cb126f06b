/* SPDX-License-Identifier: GPL-2.0-only */
/* Counting the symbols that the encoder sends in each context. */
#ifndef TRAIN_TANS_COUNT_H
#define TRAIN_TANS_COUNT_H

/* The encoder's own parsers run in the trainer, on the tables in the making. */
#define TRAINED (&draft)
extern struct kcodec_tans_tables draft;

#include "../lib/books.h"
#include "../lib/corpus.h"
#include "../lib/rows.h"
#include "codecs/tans/tables.h"

/*
 * The format lets each slot of a script name any book as the next. The trainer has a
 * context for each literal that may come before, and these others.
 */
enum script_context {
	SCRIPT_START = 256,	/* of a text */
	SCRIPT_AFTER_MATCH,	/* plus its source */
	SCRIPT_CONTROL = SCRIPT_AFTER_MATCH + SOURCES,	/* plus 1 after MARK_END */
	SCRIPT_CONTEXTS = SCRIPT_CONTROL + 2,
};

/* Returns the context of the byte that follows @byte, which is in @context. */
size_t next_script_context(size_t context, u8 byte);

static inline size_t symbol_of_note(size_t note)
{
	return note % 2 ? SYMBOL_SAME : NOTE_TOKEN(note);
}

struct tans_rows {
	struct row tokens[NOTES];
	struct row digits[NOTES * WORD_SIZE];
	struct row numbers[NUMBER_CONTEXTS];
	struct row script[STYLES][SCRIPT_CONTEXTS];
};

/*
 * Fills @rows from one page in every @step, the first being @phase. Adds each script to
 * @scripts, unless that is NULL.
 */
void count_symbols(const struct corpus *corpus, size_t step, size_t phase, struct tans_rows *rows,
		   struct samples *scripts);

#endif /* TRAIN_TANS_COUNT_H */
