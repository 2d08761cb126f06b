/* SPDX-License-Identifier: GPL-2.0-only */
/* LZ77 decoders copy literals and matches in whole words, and let the last ones run over. */
#ifndef KCODEC_COPY_H
#define KCODEC_COPY_H

#include "arch/cpu.h"
#include "arch/select.h"
#include "coding/window.h"

/* Before the first match, these count as the last two offsets. */
#define INITIAL_LAST_OFFSET		8
#define INITIAL_SECOND_LAST_OFFSET	16

/* Most runs of literals are no longer than this, and are copied without a loop. */
#define FEW_LITERALS (2 * WORD_SIZE)

/*
 * That many are copied even if there are none. So, in both buffers:
 *	last byte touched < end of the literals + FEW_LITERALS <= end of the buffer
 */
static_assert(MATCH_SLACK >= FEW_LITERALS);

static __always_inline void copy_few_literals(u8 *to, const u8 *from)
{
	copy_word(to, from);
	copy_word(to + WORD_SIZE, from + WORD_SIZE);
}

static __always_inline void copy_literals(u8 *to, const u8 *from, size_t count)
{
	copy_few_literals(to, from);
	for (size_t done = FEW_LITERALS; unlikely(done < count); done += FEW_LITERALS)
		copy_few_literals(to + done, from + done);
}

/* A match is copied in pieces of this many bytes. Most matches take one piece. */
#define MATCH_PIECE (4 * WORD_SIZE)

/*
 * A piece starts before the match's end, which is at most the end of the data:
 *	last byte written < end of the data + MATCH_PIECE <= end of the buffer
 * repeat_period() loads the word before a match, which may start at position 0:
 *	first byte read >= -WORD_SIZE >= -MATCH_PREFIX
 */
static_assert(MATCH_SLACK >= MATCH_PIECE);
static_assert(MATCH_PREFIX >= WORD_SIZE);

/* Fills a word with the repeating bytes, and stores it in steps of a whole number of periods. */
static __always_inline void repeat_period(u8 *to, const u8 *end, size_t period)
{
	static const u64 copies[WORD_SIZE] = {
		0, 0x0101010101010101, 0x0001000100010001, 0x0001000001000001,
		0x0000000100000001, 0x0000010000000001, 0x0001000000000001, 0x0100000000000001,
	};
	static const u8 steps[WORD_SIZE] = { 0, 8, 8, 6, 8, 5, 6, 7 };
	u64 word = (load_word(to - WORD_SIZE) >> 8 * (WORD_SIZE - period)) * copies[period];
	size_t step = steps[period];

	do {
		unroll_by(4)
		for (size_t i = 0; i < 4; i++, to += step)
			store_word(to, word);
	} while (to < end);
}

static __always_inline void copy_piece(u8 *to, const u8 *from)
{
	/* Hide @from, so that GCC keeps it in a register instead of recomputing it. */
	OPTIMIZER_HIDE_VAR(from);
	unroll_by(4)
	for (size_t i = 0; i < MATCH_PIECE; i += WORD_SIZE)
		copy_word(to + i, from + i);
}

/* Fills @to up to @end, which is greater, with the bytes that lie @offset before. */
static __always_inline void copy_match(u8 *to, const u8 *end, size_t offset)
{
	if (unlikely(offset < WORD_SIZE)) {
		repeat_period(to, end, offset);
		return;
	}
	copy_piece(to, to - offset);
	if (likely(to + MATCH_PIECE >= end))
		return;
	/* In a run of equal words, copy from further back, so that no load waits for a store. */
	offset = select_equal(offset, WORD_SIZE, WORD_SIZE + MATCH_PIECE, offset);
	for (to += MATCH_PIECE; to < end; to += MATCH_PIECE)
		copy_piece(to, to - offset);
}

#endif /* KCODEC_COPY_H */
