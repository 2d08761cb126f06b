/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A page fault finds the books cold, and each lookup would wait for memory before the next
 * could start. So each step asks for the books of the step after it. With cold caches that
 * saves 5% of decoding and 3% of encoding, and with warm ones it costs under 1%.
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
	prefetch_member(token_slots);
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

/* The books for writing tokens and digits lie together. The parser asks for a piece at a time. */
#define WRITER_BOOKS_START	offsetof(struct kcodec_tans_tables, token_steps)
#define WRITER_BOOKS_END	offsetof(struct kcodec_tans_tables, script_codewords)
#define WRITER_BOOKS_PIECE	(4 * CACHE_LINE_BYTES)

/* @done is an offset in the tables, which starts as WRITER_BOOKS_START. */
static __always_inline void prefetch_writer_piece(size_t *done)
{
	if (*done >= WRITER_BOOKS_END)
		return;
	prefetch_bytes((const u8 *)TRAINED + *done, WRITER_BOOKS_PIECE);
	*done += WRITER_BOOKS_PIECE;
}

#endif /* KCODEC_TANS_PREFETCH_H */
