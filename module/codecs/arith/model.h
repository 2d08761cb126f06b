/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * This file has the state of arith, and the coding of one symbol.
 *
 * Every code_*() function serves both directions, and returns the value that it
 * has coded. The decoder ignores the value that it is given.
 */
#ifndef KCODEC_ARITH_MODEL_H
#define KCODEC_ARITH_MODEL_H

#include "arch/select.h"
#include "codecs/arith/tables.h"
#include "coding/history.h"
#include "coding/range_coder.h"

/* Each section has its own stride. */
#define SECTION_WORDS		512

#define FRESH_BITS		10
#define MATCH_BITS		11
#define PREFIX_BITS		11
#define RECENT_WORDS		256
#define RECENT_HASH_BITS	11
#define NOTES			1024

/* Two more guesses follow those that are kinds: the last pointers into two areas. */
enum {
	GUESS_POINTER = KIND_LIKE,
	GUESS_OTHER_POINTER,
	GUESSES
};

/* This table names the guess that each KIND_LIKE starts from. */
static const u8 like_guesses[BASES] = {
	KIND_FOLLOWED, KIND_STRIDE, KIND_TREND, GUESS_POINTER, GUESS_OTHER_POINTER,
	KIND_ZERO, KIND_SHIFTED,
};

/* A note tells how an earlier word was coded. A similar word tends to be coded alike. */
struct word_note {
	u8 kind;
	u8 mask;
};

/**
 * struct arith_memory - what is learnt from the input; starts as all zeros
 * @fresh: counts for hashed contexts. They weigh nothing until they are used.
 * @follower: see follow()
 * @notes: by word index, in a ring
 * @after_bytes: by hash of the last bytes, the start of the word that last
 *	ended with them
 * @after_prefix: by hash of a number's upper bytes, a check and the next byte
 * @recent: the last words that no guess got right, in a ring
 * @recent_slots: the encoder's index into @recent, by hash of the word
 * @guesses: the guesses at the current word
 * @sum: the counts for the current symbol, after a quad of zeros
 */
struct arith_memory {
	union counts fresh[1 << FRESH_BITS];
	struct follower follower;
	struct word_note notes[NOTES];
	u32 after_bytes[1 << MATCH_BITS];
	u16 after_prefix[1 << PREFIX_BITS];
	u64 recent[RECENT_WORDS];
	u8 recent_slots[1 << RECENT_HASH_BITS];
	u64 guesses[GUESSES];
	union {
		u16 lanes[(1 + QUADS) * 4];
		u64 quads[1 + QUADS];
	} sum;
};

struct arith_workspace {
	struct primed_counts primed;
	struct arith_memory memory;
	u8 stride_scratch[2 * SECTION_WORDS];	/* for choice.h */
};

typedef void symbol_observer(size_t symbol, const union counts *fixed,
			     const union counts *primed, const union counts *fresh);

/**
 * struct model - the state of one call
 * @decoding: the direction
 * @tables: the trained counts
 * @observe: lets the trainer see each symbol; NULL in the codec
 * @rc: the stream
 * @workspace: the rest of the state
 * @data: the input, or as much of the output as there is
 * @dst: the decoder's @data, for writing
 * @stride: the size of a record, in words
 * @followed: how many words back the followed word is
 * @shapes: see push_shape()
 * @zeros: how many words in a row have been zero
 * @shapes_before_zeros: @shapes as it was after the last other word
 * @recent_count: how many words have gone into the ring of recent ones
 * @match_distance: how many bytes back the match is. Unless @match_length is 0,
 *	that lies within @data.
 * @match_length: how many bytes of it have agreed
 *
 * All the code is inlined, so the compiler treats the first three as constants.
 */
struct model {
	bool decoding;
	const struct arith_tables *tables;
	symbol_observer *observe;
	struct range_coder rc;
	struct arith_workspace *workspace;
	const u8 *data;
	u8 *dst;
	unsigned int stride;
	unsigned int followed;
	u32 shapes;
	unsigned int zeros;
	u32 shapes_before_zeros;
	unsigned int recent_count;
	unsigned int match_distance;
	unsigned int match_length;
};

#define FIXED(m)	(&(m)->tables->fixed)
#define PRIMED(m)	(&(m)->workspace->primed)
#define MEMORY(m)	(&(m)->workspace->memory)

/* All fresh counts share one table. These keep equal contexts of different symbols apart. */
enum fresh_salt {
	SALT_KIND		= 0x000,
	SALT_ZEROS		= 0x050,
	SALT_RECENT_HIGH	= 0x0a0,
	SALT_RECENT_LOW		= 0x0f0,
	SALT_MASK		= 0x140,
	SALT_MASK_HIGH		= 0x190,
	SALT_MASK_LOW		= 0x1e0,
	SALT_NUMBER_HIGH	= 0x230,
	SALT_NUMBER_LOW		= 0x280,
	SALT_TEXT_HIGH		= 0x2d0,
	SALT_TEXT_LOW		= 0x320,
	SALT_RUN		= 0x370,
};

/* A hash XOR a salt XOR a symbol stays within a table if each is below its size. */
static_assert(SALT_RUN < BIT(FRESH_BITS) && SYMBOLS <= BIT(FRESH_BITS));
static_assert(SYMBOLS <= BIT(MATCH_BITS) && SYMBOLS <= BIT(TEXT_LOW_BITS));

/*
 * A symbol that has only just been decoded goes into @salt instead of @context,
 * so that the hash does not have to wait for it.
 */
static __always_inline union counts *fresh_counts(struct model *m, size_t salt, u64 context)
{
	return &MEMORY(m)->fresh[hash_word(context, FRESH_BITS) ^ salt];
}

static __always_inline struct word_note *note_before(struct model *m, unsigned int index,
						     unsigned int back)
{
	return &MEMORY(m)->notes[(index - back) % NOTES];
}

static __always_inline unsigned int match_bucket(unsigned int length)
{
	return (length >= 5) + (length >= 16) + (length >= 32);
}

/* Symbol s owns [edges[s], edges[s + 1]). */
static __always_inline const u16 *sum_edges(struct model *m)
{
	return &MEMORY(m)->sum.lanes[3];
}

static __always_inline size_t decode_exactly(struct model *m, u64 unit)
{
	size_t symbol = 0;

	while (symbol < SYMBOLS - 1 &&
	       range_decoder_is_past(&m->rc, unit * sum_edges(m)[symbol + 1]))
		symbol++;
	return symbol;
}

static __always_inline size_t decode_symbol(struct model *m, const union counts *fixed,
					    const union counts *primed, const union counts *fresh)
{
	const u16 *edges = sum_edges(m);
	u64 sum[QUADS], unit, start, width;
	size_t symbol;

	unroll_by(QUADS)
	for (unsigned int i = 0; i < QUADS; i++) {
		sum[i] = fixed->quads[i] + primed->quads[i] + fresh->quads[i];
		MEMORY(m)->sum.quads[1 + i] = sum[i];
	}

	symbol = find_symbol(sum, range_decoder_estimate(&m->rc, edges[SYMBOLS]));
	unit = range_unit(&m->rc, edges[SYMBOLS]);
	start = unit * edges[symbol];
	width = unit * (u32)(edges[symbol + 1] - edges[symbol]);
	if (unlikely(!range_decoder_is_within(&m->rc, start, width))) {
		symbol = decode_exactly(m, unit);
		start = unit * edges[symbol];
		width = unit * (u32)(edges[symbol + 1] - edges[symbol]);
	}
	range_decoder_narrow(&m->rc, start, width);
	return symbol;
}

static __always_inline u16 sum_up_to(size_t symbol, const union counts *fixed,
				     const union counts *primed, const union counts *fresh)
{
	return fixed->up_to[symbol] + primed->up_to[symbol] + fresh->up_to[symbol];
}

/* The encoder knows the symbol, so it needs only three of the sixteen sums. */
static __always_inline void encode_symbol(struct model *m, size_t symbol, const union counts *fixed,
					  const union counts *primed, const union counts *fresh)
{
	u64 unit = range_unit(&m->rc, sum_up_to(SYMBOLS - 1, fixed, primed, fresh));
	u64 below = sum_up_to((symbol - 1) % SYMBOLS, fixed, primed, fresh);
	u64 start = select_equal(symbol, 0, symbol, below);

	range_encoder_narrow(&m->rc, unit * start,
			     unit * (sum_up_to(symbol, fixed, primed, fresh) - start));
}

/*
 * A copy of code_symbol() for every symbol overflows the stack frame with 32-bit
 * registers, and takes a sanitizer very long to compile.
 */
#if __SIZEOF_LONG__ < 8 || defined(__SANITIZE_ADDRESS__)
#define __symbol_inline noinline
#else
#define __symbol_inline __always_inline
#endif

/*
 * Three contexts predict each symbol, and their counts are simply added. The total
 * of a set is therefore its weight. Training decides the weights of @fixed and
 * @primed, and @primed and @fresh gain weight as they are used.
 */
static __symbol_inline size_t code_symbol(struct model *m, size_t symbol, const union counts *fixed,
					  union counts *primed, union counts *fresh)
{
	/* Hide the pointers, so that GCC does not recompute them from their indices each time. */
	OPTIMIZER_HIDE_VAR(fixed);
	OPTIMIZER_HIDE_VAR(primed);
	OPTIMIZER_HIDE_VAR(fresh);
	if (m->decoding)
		symbol = decode_symbol(m, fixed, primed, fresh);
	else
		encode_symbol(m, symbol, fixed, primed, fresh);

	if (m->observe)
		m->observe(symbol, fixed, primed, fresh);
	count_symbol(primed, symbol);
	count_symbol(fresh, symbol);
	return symbol;
}

/* Checks a length that was just coded. Only a damaged stream has one above @most. */
static __always_inline unsigned int checked_length(struct model *m, unsigned int length,
						   unsigned int most)
{
	if (m->decoding && unlikely(length > most)) {
		range_decoder_refuse(&m->rc);
		return most;
	}
	return length;
}

#endif /* KCODEC_ARITH_MODEL_H */
