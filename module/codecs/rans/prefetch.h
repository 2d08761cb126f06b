/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A page fault finds the tables in the last cache at best, and each symbol's
 * lookups wait for those of the symbol before. Asking for the commonly used
 * lines ahead of time overlaps the waits, and saves a third of the time.
 */
#ifndef KCODEC_RANS_PREFETCH_H
#define KCODEC_RANS_PREFETCH_H

#include "codecs/rans/tables.h"
#include "coding/prefetch.h"

/* Of the tokens with near bases and of those with far ones, the first so many are common. */
#define COMMON_TOKENS		48

/* Most streams are shorter than this. */
#define USUAL_STREAM		1024

static __always_inline void prefetch_for_tokens(void)
{
	const size_t far = TOKEN(BASE_SECOND, 0);

	unroll_by(2)
	for (size_t first = 0; first <= far; first += far) {
		prefetch_bytes(&TRAINED->places[token_context(NOTE(first, 0), 0)],
			       sizeof(u16) * token_context(NOTE(COMMON_TOKENS, 0), 0));
		prefetch_bytes(TRAINED->digit_tables[first], WORD_SIZE * COMMON_TOKENS);
	}
	prefetch_bytes(&TRAINED->places[CONTEXT_DISTANCE],
		       sizeof(u16) * (CONTEXT_FREQUENCY - CONTEXT_DISTANCE));
	prefetch_bytes(TRAINED->digit_counts, sizeof(TRAINED->digit_counts));

	for (size_t t = 0; t < TRAINED->first_tables[PART_DIGITS]; t++) {
		const struct rans_table *table = &TRAINED->tables[t];

		prefetch_bytes(table->symbols, RANS_SLOTS);
		prefetch_bytes(table->starts, sizeof(u16) * COMMON_TOKENS);
		__builtin_prefetch(&table->starts[PLAIN_TOKENS]);
		__builtin_prefetch(&table->starts[far]);
	}
}

/*
 * The token loop asks for the digits' tables on the side, a line for each word.
 * With this base, a word's line lies at PREFETCH_SCALE times the address of its
 * recipe, which x86 finds in one instruction. The sum may wrap round.
 */
#define PREFETCH_SCALE		(CACHE_LINE_BYTES / WORD_SIZE)

static __always_inline unsigned long digit_prefetch_base(const void *first_recipe)
{
	return (unsigned long)&TRAINED->tables[TRAINED->first_tables[PART_DIGITS]] -
	       PREFETCH_SCALE * (unsigned long)first_recipe;
}

static __always_inline void prefetch_for_digits(unsigned long base, const void *recipe)
{
	__builtin_prefetch((const void *)(base + PREFETCH_SCALE * (unsigned long)recipe));
}

/* The dictionary follows the tables, so those lines are all within the trained data. */
static_assert(offsetof(struct kcodec_rans_tables, dictionary) == sizeof(TRAINED->tables) &&
	      sizeof(TRAINED->dictionary) > CACHE_LINE_BYTES * BLOCK_WORDS);

/* Most literals are ASCII. */
static __always_inline void prefetch_for_text(void)
{
	const size_t ascii_size = 128 * sizeof(u16);

	prefetch_bytes(kcodec_rans_state_after, 128);
	for (size_t context = CONTEXT_LITERAL; context < CONTEXT_CONTROL; context += 256)
		prefetch_bytes(&TRAINED->places[context], ascii_size);
	prefetch_bytes(&TRAINED->places[CONTEXT_CONTROL],
		       sizeof(u16) * (CONTEXTS - CONTEXT_CONTROL));

	for (size_t t = TRAINED->first_tables[PART_TEXT]; t < RANS_TABLES; t++) {
		const struct rans_table *table = &TRAINED->tables[t];

		prefetch_bytes(table->symbols, RANS_SLOTS);
		prefetch_bytes(table->starts, ascii_size);
		__builtin_prefetch(&table->starts[CONTROL_BYTE]);
	}
}

/*
 * The parsers look things up in all that follows the dictionary. The survey of a
 * block asks for a share of that at each @word, and only into the second cache.
 */
static __always_inline void prefetch_for_parsing(size_t word)
{
	const size_t start = offsetof(struct kcodec_rans_tables, digit_tables);
	const size_t half = (sizeof(*TRAINED) - start) / 2;
	const u8 *first = (const u8 *)TRAINED + start + word * (half / BLOCK_WORDS);

	__builtin_prefetch(first, 0, 2);
	__builtin_prefetch(first + half, 0, 2);
}

#endif /* KCODEC_RANS_PREFETCH_H */
