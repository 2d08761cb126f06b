/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The delta mode's encoder works on a block in passes: it lists the words, gives
 * each a reference, and then writes one part of the block after another. Short
 * loops without unpredictable branches are what makes it fast.
 */
#ifndef KCODEC_CANHUFF_DELTA_ENCODER_H
#define KCODEC_CANHUFF_DELTA_ENCODER_H

#include "arch/carry.h"
#include "arch/select.h"
#include "codecs/canhuff/delta.h"
#include "search/book_choice.h"
#include "search/noise.h"
#include "search/sample.h"

#define DELTA_WORD_HASH_BITS	9
#define DELTA_TEXT_HASH_BITS	11

/* Candidates are looked up this many words early, which hides the time that takes. */
#define DELTA_LOOKAHEAD		8
/* Literals are packed for this many words at a time. */
#define DELTA_PACK_BATCH	4

/*
 * The writer has no checks, and touches at most this many bytes. That allows for a
 * bitmap in which every byte changes, two bytes for each offset, the longest codeword
 * for each token, a begun byte in each stream, and a last store of a whole word.
 */
#define DELTA_BOUND(literals, offsets, tokens)					\
	(DELTA_HEADER_SIZE + (literals) + DELTA_MAX_CODED_BITMAP + 2 * (offsets) +	\
	 (tokens) * DELTA_CODE_BITS / 8 + DELTA_STREAMS + WORD_SIZE)
#define DELTA_MAX_BOUND	DELTA_BOUND(DELTA_BLOCK_SIZE, DELTA_MAX_TOKENS, DELTA_MAX_TOKENS)

/* Positions in the window, by hash. Zero, which they start as, is a valid position too. */
struct delta_history {
	u16 text[BIT(DELTA_TEXT_HASH_BITS)];
	struct {
		u32 by_middle, by_low_half;
	} words[BIT(DELTA_WORD_HASH_BITS)];
};

/* Most arrays have 32-bit entries, because AMD's Zen 3 is slow at scattered narrower stores. */
struct delta_encoder {
	struct delta_history history;

	const u8 *window;
	struct delta_block block;
	size_t word_count;	/* of the words that have a token */
	size_t parsed;		/* how many of those have their reference */
	size_t diff_count, offset_count;
	bool may_be_code;	/* which makes the parser search harder */

	/*
	 * For each listed word, at first the position of its candidate. The parser puts
	 * the word's token in the low byte, with mask 0 until the writer adds the real
	 * one. Above that byte is the index in @backs of the offset before this word.
	 */
	u32 tokens[DELTA_MAX_TOKENS + DELTA_ROUND];
	u16 positions[DELTA_MAX_TOKENS + DELTA_LOOKAHEAD];
	s32 backs[1 + DELTA_MAX_TOKENS];	/* the offsets, negated */

	/* The XORs that are not zero, and the index in @tokens of each. */
	u64 diffs[DELTA_MAX_TOKENS + DELTA_PACK_BATCH];
	u32 owners[DELTA_MAX_TOKENS + DELTA_PACK_BATCH];

	u8 bitmap[DELTA_BITMAP_SIZE];
	/* The byte after the last one that is sent is written too. */
	u8 coded_bitmap[DELTA_MAX_CODED_BITMAP + 1];
	size_t coded_bitmap_size;

	union {
		u8 staging[DELTA_MAX_BOUND];	/* for a block that might not fit the output */
		u32 noise[NOISE_SCRATCH_SIZE / sizeof(u32)];
		u8 histogram[256];
		struct own_encoder own;
	};
};

/* The padding after the last listed word holds whatever a loop overshoots by. */
static_assert(DELTA_LOOKAHEAD >= DELTA_POSITIONS_SLACK && DELTA_LOOKAHEAD >= DELTA_PACK_BATCH);
static_assert(DELTA_ROUND >= DELTA_LOOKAHEAD && DELTA_ROUND >= PRICE_BATCH);

/* The top bit of each field tells that the field is not zero. The other bits mean nothing. */
static __always_inline u64 flag_fields(u64 diff)
{
	return ((diff & ~DELTA_FIELD_TOPS) + ~DELTA_FIELD_TOPS) | diff;
}

/* A perfect hash of those flags into DELTA_FIELDS bits. The multiplier was found by search. */
static __always_inline size_t hash_fields(u64 diff)
{
	u64 flags = flag_fields(diff) & DELTA_FIELD_TOPS;

	return flags * 0x0008008010200201ULL >> (64 - DELTA_FIELDS);
}

/* The cheapest mask that covers @diff. */
static __always_inline size_t mask_for(const struct kcodec_canhuff_delta_tables *tables, u64 diff,
				       bool bmi2)
{
	if (bmi2)
		return tables->mask_by_fields[bmi2_extract(flag_fields(diff), DELTA_FIELD_TOPS)];
	return tables->mask_by_hash[hash_fields(diff)];
}

/* Returns 0 if the word of token @index, which differs from its reference, follows a trend. */
static __always_inline u64 trend_error(const struct delta_encoder *encoder, const u8 *window,
				       size_t index)
{
	/* Rounding up counts the word's own new offset, if it has one. */
	size_t back = encoder->backs[(encoder->tokens[index] + 255) >> 8];
	size_t position = delta_position(encoder->positions, index), from = position + back;
	/* If the second reference is before the window, the first stands in, and fails. */
	size_t further = min_t(size_t, from + back, from);

	return 2 * load_word(window + from) - load_word(window + further) -
	       load_word(window + position);
}

/* DELTA_BOUND() for a parsed block. Its first word and its last bytes count as two more XORs. */
static inline size_t delta_write_bound(const struct delta_encoder *encoder)
{
	return DELTA_BOUND((encoder->diff_count + 2) * WORD_SIZE, encoder->offset_count,
			   encoder->word_count);
}

/* Lists the words of the block at byte @at of @data. The block has at least two words. */
void kcodec_delta_begin(struct delta_encoder *encoder, const u8 *data, size_t at, size_t total);

/* Goes on giving references to the listed words, until @count of them have one. */
void kcodec_delta_parse(struct delta_encoder *encoder, size_t count);

/* Tells from a sample whether the parsed words have enough trends to look for them all. */
bool kcodec_delta_has_trends(const struct delta_encoder *encoder);

/*
 * Chooses how to code the block at byte @at of @data. If it chooses tokens, the block
 * has been begun, and kcodec_delta_parse() finishes it.
 */
enum delta_block_kind kcodec_delta_choose(const struct kcodec_canhuff_delta_tables *tables,
					  struct delta_encoder *encoder, const u8 *data, size_t at,
					  size_t total);

/* Tells whether each row of numbers in @data is much like the last. It has at least two words. */
bool kcodec_delta_suits_rows(const struct kcodec_canhuff_delta_tables *tables,
			     struct delta_encoder *encoder, const u8 *data, size_t total);

/* Tells from some blocks whether all of @data, which is more than one, should get mode 0. */
bool kcodec_delta_prefers_own_code(const struct kcodec_canhuff_delta_tables *tables,
				   struct delta_encoder *encoder, const u8 *data, size_t total);

/* Writes the parsed block. Returns its length, or -ENOSPC if that exceeds @capacity. */
int kcodec_delta_write(struct delta_encoder *encoder, u8 *dst, size_t capacity,
		       enum cpu_path path);

#endif /* KCODEC_CANHUFF_DELTA_ENCODER_H */
