/* SPDX-License-Identifier: GPL-2.0-only */
/* A greedy LZ77 parser for memory pages, which works a block at a time. */
#ifndef KCODEC_MATCH_FINDER_H
#define KCODEC_MATCH_FINDER_H

#include "coding/cpu.h"
#include "coding/word.h"

#define MATCH_WINDOW_BITS	17
#define MATCH_WINDOW_SIZE	BIT(MATCH_WINDOW_BITS)
#define MATCH_BLOCK_BITS	12
#define MATCH_BLOCK_SIZE	BIT(MATCH_BLOCK_BITS)
#define MATCH_MIN_LENGTH	3

/* This many zeros stand before the data. Matches may reach into them. */
#define MATCH_PREFIX		32
/*
 * Each buffer has this many spare bytes behind it, so that loops can move whole
 * words without checking for its end. Each such loop asserts how many it needs.
 */
#define MATCH_SLACK		64

/* The offsets that count as the last two before the first match. */
#define MATCH_FIRST_OFFSET	8
#define MATCH_SECOND_OFFSET	16

/* Of the hash tables, for an input of one block and for larger ones. */
#define PAGE_BYTE_HASH_BITS	12
#define PAGE_WORD_HASH_BITS	11
#define LARGE_BYTE_HASH_BITS	14
#define LARGE_WORD_HASH_BITS	12

/* How a sequence names its offset: as one of the last two, or as offset + 1. */
enum {
	OFFSET_LAST,
	OFFSET_SECOND_LAST,
};

/* Some literals, and then a match. */
struct sequence {
	u16 literals;
	u16 length;		/* from match_origin() */
	u32 offset_name;
};

/*
 * Where a match's length counts from: its start, rounded down to the 2, 4 or 8
 * bytes that @offset, or its negative, is a multiple of. So the length tells
 * where in a word the match ends, which is far easier to predict.
 */
static __always_inline size_t match_origin(size_t start, size_t offset)
{
	return start & (offset | -offset | -(size_t)WORD_SIZE);
}

struct match_finder {
	/* The block parsed last. Literals after the last sequence end it. */
	size_t sequence_count;
	size_t literal_count;
	struct sequence sequences[MATCH_BLOCK_SIZE / MATCH_MIN_LENGTH];
	u8 literals[MATCH_BLOCK_SIZE + MATCH_SLACK];

	bool large;
	long last_shifts[2];
	s32 word_shifts[MATCH_BLOCK_SIZE / WORD_SIZE + 1];
	/* Where each hash was seen last. A page clears and touches only the small tables. */
	union {
		struct {
			u16 by_bytes[BIT(PAGE_BYTE_HASH_BITS)];
			u16 by_word[BIT(PAGE_WORD_HASH_BITS)];
		} page_seen;
		struct {
			u32 by_bytes[BIT(LARGE_BYTE_HASH_BITS)];
			u32 by_word[BIT(LARGE_WORD_HASH_BITS)];
		} large_seen;
	} __aligned(32);
	u8 window[MATCH_PREFIX + MATCH_WINDOW_SIZE + MATCH_SLACK];
};

/* Takes a copy of the data, which is 1 to MATCH_WINDOW_SIZE bytes. */
void kcodec_match_finder_init(struct match_finder *finder, const u8 *data, size_t size);

/* Blocks go in order. Each but the last has MATCH_BLOCK_SIZE bytes. */
void kcodec_match_finder_parse(struct match_finder *finder, size_t start, size_t size,
			       enum cpu_path path);

/*
 * Copies two words at a time, and does so once even if @count is 0. In both buffers:
 *	last byte touched < end of the literals + 2 * WORD_SIZE <= end of the buffer
 */
static_assert(MATCH_SLACK >= 2 * WORD_SIZE);

static __always_inline void copy_literals(u8 *to, const u8 *from, size_t count)
{
	copy_word(to, from);
	copy_word(to + WORD_SIZE, from + WORD_SIZE);
	for (size_t done = 2 * WORD_SIZE; unlikely(done < count); done += 2 * WORD_SIZE) {
		copy_word(to + done, from + done);
		copy_word(to + done + WORD_SIZE, from + done + WORD_SIZE);
	}
}

#endif /* KCODEC_MATCH_FINDER_H */
