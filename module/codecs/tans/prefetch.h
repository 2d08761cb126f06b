/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A page fault finds the books cold, and each lookup would wait for memory before the next
 * could start. So each step asks for the books of the step after it. It does so a piece at a
 * time, since asking for a large book at once stalls the CPU too. With cold caches all this saves
 * 10% of decoding and 3% of encoding, and with warm ones it costs under 1%.
 */
#ifndef KCODEC_TANS_PREFETCH_H
#define KCODEC_TANS_PREFETCH_H

#include "codecs/tans/tables.h"
#include "coding/prefetch.h"

/* Nearly all words have one of the first so many notes. */
#define COMMON_NOTES		64

#define prefetch_member(member)	prefetch_bytes(TRAINED->member, sizeof(TRAINED->member))
#define prefetch_common(member)	\
	prefetch_bytes(TRAINED->member, COMMON_NOTES * sizeof(TRAINED->member[0]))

static __always_inline void prefetch_for_tokens(void)
{
	prefetch_member(token_books);
	prefetch_member(digit_counts);
	prefetch_common(digit_books);
}

static __always_inline void prefetch_for_words(void)
{
	prefetch_common(masks);
	prefetch_common(biases);
	prefetch_common(copies);
}

static __always_inline void prefetch_for_writing_numbers(void)
{
	prefetch_member(number_books);
	prefetch_member(number_codewords);
	prefetch_member(number_slots);
}

/* A loop whose length is not known asks for so much in each turn. */
#define PREFETCH_PIECE		(4 * CACHE_LINE_BYTES)

/* The decoder asks for these while it reads the moves. */
#define TOKEN_SLOTS_START	offsetof(struct kcodec_tans_tables, token_slots)
#define TOKEN_SLOTS_END		offsetof(struct kcodec_tans_tables, digit_slots)

/* The books for writing tokens and digits lie together. The parser asks for them. */
#define WRITER_BOOKS_START	offsetof(struct kcodec_tans_tables, token_steps)
#define WRITER_BOOKS_END	offsetof(struct kcodec_tans_tables, script_codewords)

/* *@done and @end are offsets in the tables. */
static __always_inline void prefetch_piece(size_t *done, size_t end)
{
	if (*done >= end)
		return;
	prefetch_bytes((const u8 *)TRAINED + *done, PREFETCH_PIECE);
	*done += PREFETCH_PIECE;
}

/* Over a block's tokens, this covers the books for digits. @words are still to come. */
static __always_inline void prefetch_for_digits(size_t words)
{
	__builtin_prefetch((const u8 *)TRAINED->digit_slots +
			   words * (sizeof(TRAINED->digit_slots) / BLOCK_WORDS));
}

/* This asks for a line of the books for numbers with each group of a script's @bytes. */
static __always_inline void prefetch_for_matches(size_t bytes)
{
	size_t offset = bytes * (CACHE_LINE_BYTES / BYTE_GROUP);

	__builtin_prefetch((const u8 *)TRAINED->number_slots +
			   lower(offset, sizeof(TRAINED->number_slots)));
}

#endif /* KCODEC_TANS_PREFETCH_H */
