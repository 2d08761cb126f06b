/* SPDX-License-Identifier: GPL-2.0-only */
/* A number or pointer is coded as the bytes that differ from a guess, or as a recent word. */
#ifndef KCODEC_ARITH_NUMBER_H
#define KCODEC_ARITH_NUMBER_H

#include "codecs/arith/model.h"

#define NO_BYTE		256
#define CHANGE_NONE	1
#define CHANGE_OTHER	(CHANGES - 1)

/* Most masks are below 16 and take one symbol. The symbol 0 means that two more follow. */
static __always_inline size_t short_mask(unsigned int mask)
{
	return select_below(mask, SYMBOLS, mask, 0);
}

/* Codes which bytes differ from @base, the guess for KIND_LIKE + @like. */
static __always_inline unsigned int code_mask(struct model *m, unsigned int mask, size_t like,
					      u64 base, unsigned int followed_mask)
{
	unsigned int shape = nonzero_mask(base), followed_high = followed_mask >> 4;
	/* No pointer uses the top two bytes. */
	size_t mask_set = select_below(shape, BIT(6), like, BASES);
	size_t high, low;

	low = code_symbol(m, short_mask(mask), &FIXED(m)->mask[like][short_mask(followed_mask)],
			  &PRIMED(m)->mask[mask_set][shape % SYMBOLS],
			  fresh_counts(m, SALT_MASK ^ like, base >> 16));
	if (low)
		return low;

	high = code_symbol(m, mask >> 4, &FIXED(m)->mask_high[followed_high],
			   &PRIMED(m)->mask_high[shape >> 4],
			   fresh_counts(m, SALT_MASK_HIGH, followed_mask));
	low = code_symbol(m, mask % SYMBOLS,
			  &FIXED(m)->mask_low[high == followed_high][followed_mask % SYMBOLS],
			  &PRIMED(m)->mask_low[high], fresh_counts(m, SALT_MASK_LOW ^ high, shape));
	return high << 4 | low;
}

/* After a small step up in one digit, the next is likely to have wrapped round. */
static __always_inline size_t change_between(u32 old, u32 new)
{
	return min_t(u32, new - old + CHANGE_NONE, CHANGE_OTHER);
}

/*
 * Codes byte @place of a number. @value has the final bytes above it, and still
 * those of @base from it down. @other is a second guess, or NO_BYTE.
 */
static __always_inline u8 code_number_byte(struct model *m, u8 byte, unsigned int place, u64 value,
					   u64 base, unsigned int other)
{
	u32 above = value >> 8 * place >> 8;
	size_t change = change_between(base >> 8 * place >> 8, above);
	size_t at = place % PLACES, high, by_other;
	u8 old = base >> 8 * place;

	high = code_symbol(m, byte >> 4, &FIXED(m)->number_high[at][change][old >> 4],
			   &PRIMED(m)->number_high[at][change == CHANGE_NONE][other >> 4],
			   fresh_counts(m, SALT_NUMBER_HIGH ^ at, (u8)above));

	change = select_equal(change, CHANGE_NONE, change_between(old >> 4, high), CHANGE_OTHER);
	by_other = select_equal(high, other >> 4, other % SYMBOLS, SYMBOLS + high);
	/*
	 * The lowest digit of a pointer depends on the alignment, which is the
	 * same throughout an area. So its context leaves out the digit above.
	 */
	return high << 4 |
	       code_symbol(m, byte % SYMBOLS, &FIXED(m)->number_low[at][change][old % SYMBOLS],
			   &PRIMED(m)->number_low[at][by_other],
			   fresh_counts(m, SALT_NUMBER_LOW ^ select_equal(place, 0, 0, high),
					(value >> 24) * WORD_SIZE + place));
}

/* Codes the bytes in @mask from the top down, so that each is a context for the next. */
static __always_inline u64 code_number(struct model *m, u64 word, u64 base, unsigned int mask)
{
	u64 value = base;

	while (mask) {
		unsigned int place = 63 - leading_zeros(mask), shift = 8 * place;
		u32 key = hash_word((value >> shift >> 8) * WORD_SIZE + place + 1, PREFIX_BITS + 8);
		u16 *slot = &MEMORY(m)->after_prefix[key >> 8], check = key << 8;
		u8 old = base >> shift, byte;
		/*
		 * This is the byte that last followed the same upper bytes. It
		 * is useless if it equals @old, which the mask has ruled out.
		 */
		unsigned int other = min_t(u32, *slot ^ check, NO_BYTE);

		other = select_equal(other, old, NO_BYTE, other);
		byte = code_number_byte(m, word >> shift, place, value, base, other);
		*slot = check | byte;
		value ^= (u64)(byte ^ old) << shift;
		mask ^= BIT(place);
	}
	return value;
}

static __always_inline u8 *recent_slot(struct model *m, u64 word)
{
	return &MEMORY(m)->recent_slots[hash_word(word, RECENT_HASH_BITS)];
}

static __always_inline void remember_word(struct model *m, u64 word)
{
	unsigned int slot = ++m->recent_count % RECENT_WORDS;

	MEMORY(m)->recent[slot] = word;
	if (!m->decoding)
		*recent_slot(m, word) = slot;
}

/* Codes how many words have been remembered since this one. */
static __always_inline u64 code_recent(struct model *m, u64 word)
{
	u8 since = m->decoding ? 0 : m->recent_count - *recent_slot(m, word);
	unsigned int filled = min_t(unsigned int, m->recent_count, RECENT_WORDS - 1);
	size_t high, low;

	high = code_symbol(m, since >> 4, &FIXED(m)->recent_high[filled >> 4],
			   &PRIMED(m)->recent_high, fresh_counts(m, SALT_RECENT_HIGH, m->shapes));
	low = code_symbol(m, since % SYMBOLS, &FIXED(m)->recent_low[high],
			  &PRIMED(m)->recent_low[!high],
			  fresh_counts(m, SALT_RECENT_LOW ^ high, m->shapes));
	return MEMORY(m)->recent[(m->recent_count - (high << 4 | low)) % RECENT_WORDS];
}

#endif /* KCODEC_ARITH_NUMBER_H */
