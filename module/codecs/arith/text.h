/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Text, and other data that is not made of words, is coded in address order. A
 * match with earlier bytes guesses each byte. @before is always the last eight
 * bytes.
 */
#ifndef KCODEC_ARITH_TEXT_H
#define KCODEC_ARITH_TEXT_H

#include "codecs/arith/model.h"

/* From this length on, a match is coded as a run: one symbol, not two a byte. */
#define RUN_MATCH	3
#define MATCH_MISSED	(MATCH_STATES - 1)

static_assert(RUN_MATCH == MATCH_MISSED);

/*
 * Matches are looked up by two bytes and the @high half of the next. The loads
 * then run while the low half is being decoded.
 */
static __always_inline u32 *match_slot(struct model *m, u16 two_bytes, size_t high)
{
	return &MEMORY(m)->after_bytes[hash_word(two_bytes, MATCH_BITS) ^ high];
}

/*
 * Switches to the match in @slot if clearly more of it agrees, and returns the guess
 * at byte @at. An unused slot stands for the first word, so it needs no test.
 */
static __always_inline u8 guess_byte(struct model *m, unsigned int at, u64 before, u32 *slot)
{
	unsigned int start = at - WORD_SIZE, length, to_beat;

	if (unlikely(at <= WORD_SIZE)) {
		m->match_length = 0;
		return 0;
	}
	length = leading_zeros((load_word(m->data + *slot) ^ before) | 1) / 8;
	/* One byte more is mostly chance, and would lose a match that is about to resume. */
	to_beat = m->match_length + 1;
	m->match_distance = select_below(to_beat, length, start - *slot, m->match_distance);
	m->match_length = select_below(to_beat, length, length, m->match_length);
	*slot = start;
	return m->data[at - m->match_distance];
}

static __always_inline u64 put_byte(struct model *m, unsigned int at, u8 byte, u64 before)
{
	if (m->decoding)
		m->dst[at] = byte;
	return before >> 8 | (u64)byte << 56;
}

/* Codes how many of the bytes from @at to @end the match gets right. */
static __always_inline unsigned int code_run(struct model *m, unsigned int at, unsigned int end,
					     u8 guess)
{
	unsigned int most = end - at, run = 0;

	while (!m->decoding && run < most &&
	       m->data[at + run] == m->data[at + run - m->match_distance])
		run++;
	run = code_symbol(m, run, &FIXED(m)->run[most - 1][kcodec_byte_classes[guess]],
			  &PRIMED(m)->run[most - 1][match_bucket(m->match_length)],
			  fresh_counts(m, SALT_RUN ^ most, guess));
	m->match_length += run;
	return checked_length(m, run, most);
}

static __always_inline size_t code_text_high(struct model *m, size_t high, u64 before, u8 guess,
					     size_t match_state)
{
	/* The top bits of a byte tell digits, capitals and small letters apart. */
	u32 byte_types = before >> 40 & 0xf0e0e0;

	return code_symbol(m, high, &FIXED(m)->text_high[before >> 56],
			   &PRIMED(m)->text_high[match_state][guess >> 4],
			   fresh_counts(m, SALT_TEXT_HIGH, byte_types));
}

static __always_inline size_t code_text_low(struct model *m, size_t low, size_t high, u8 last,
					    u8 guess, size_t match_state)
{
	size_t by_guess = select_equal(high, guess >> 4, match_state * SYMBOLS + guess % SYMBOLS,
				       MATCH_STATES * SYMBOLS + high);

	return code_symbol(m, low, &FIXED(m)->text_low[hash_word(last, TEXT_LOW_BITS) ^ high],
			   &PRIMED(m)->text_low[by_guess],
			   fresh_counts(m, SALT_TEXT_LOW ^ high, last));
}

/* Codes the first @bytes of word @index. Returns the eight bytes that end there. */
static __always_inline u64 code_text(struct model *m, unsigned int index, unsigned int bytes)
{
	unsigned int at = index * WORD_SIZE, end = at + bytes;
	u64 before = word_before(m->data, index, 1);
	u32 *slot = match_slot(m, before >> 40, before >> 60);

	for (; at < end; at++) {
		u8 guess = guess_byte(m, at, before, slot), byte;
		size_t match_state = m->match_length, high, low;

		if (match_state >= RUN_MATCH) {
			for (unsigned int run = code_run(m, at, end, guess); run; run--, at++)
				before = put_byte(m, at, m->data[at - m->match_distance], before);
			if (at == end)
				break;
			guess = m->data[at - m->match_distance];
			match_state = MATCH_MISSED;
		}

		byte = m->decoding ? 0 : m->data[at];
		high = code_text_high(m, byte >> 4, before, guess, match_state);
		slot = match_slot(m, before >> 48, high);
		low = code_text_low(m, byte % SYMBOLS, high, before >> 56, guess, match_state);
		byte = high << 4 | low;
		before = put_byte(m, at, byte, before);
		m->match_length = select_equal(byte, guess, m->match_length + 1, 0);
	}
	return before;
}

#endif /* KCODEC_ARITH_TEXT_H */
