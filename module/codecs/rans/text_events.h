/* SPDX-License-Identifier: GPL-2.0-only */
/* Turns the literals and matches of a text into events, and prices them. */
#ifndef KCODEC_RANS_TEXT_EVENTS_H
#define KCODEC_RANS_TEXT_EVENTS_H

#include "codecs/rans/encoder.h"

/* This is a position in a text, the bytes that are left of the text, and an enum text_state. */
struct cursor {
	size_t at, left;
	size_t state;
};

/* For SOURCE_DICTIONARY, @offset is the entry. @gain is what the match saves over literals. */
struct match {
	int gain;
	u32 source, length, offset;
};

static __always_inline size_t offset_raw_bits(size_t offset)
{
	return select_below(offset, SMALL_OFFSETS, 0,
			    floor_log2(offset) - 3 - (offset % WORD_SIZE ? 0 : WORD_ALIGN_BITS));
}

static __always_inline size_t offset_symbol(size_t offset)
{
	size_t octave = floor_log2(offset / SMALL_OFFSETS), next_bits = offset >> (octave + 3) & 7;

	return select_below(offset, SMALL_OFFSETS, offset, SMALL_OFFSETS + 16 * octave +
			    OFFSET_UNALIGNED * (offset % WORD_SIZE != 0) + next_bits);
}

static __always_inline size_t length_code(struct cursor cursor, size_t length)
{
	return select_equal(length, cursor.left, LENGTH_TO_END, lower(length, LENGTH_FOLLOWS));
}

static __always_inline size_t context_at(const struct encoder *encoder, struct cursor cursor)
{
	return literal_context(cursor.state, cursor.left, (data_of(encoder) + cursor.at)[-1]);
}

static __always_inline u32 match_price(const struct encoder *encoder, struct cursor cursor,
				       struct match match)
{
	size_t code = length_code(cursor, match.length);
	u32 price = price_of(context_at(encoder, cursor), CONTROL_BYTE) +
		    price_of(control_context(cursor.state, cursor.at, cursor.left),
			     CONTROL(match.source, code));

	if (unlikely(code == LENGTH_FOLLOWS))
		price += number_price(CONTEXT_LENGTH, match.length - LENGTH_FOLLOWS);
	if (match.source == SOURCE_DICTIONARY)
		return price + RANS_BIT_PRICE * ENTRY_BITS;
	return select_equal(match.source, SOURCE_NEW,
			    price + RANS_BIT_PRICE * offset_raw_bits(match.offset) +
			    price_of(offset_context(cursor.at, match.length),
				     offset_symbol(match.offset)),
			    price);
}

/* list_match() and list_literal() append events, move @cursor on, and return the new end. */
static __always_inline u32 *list_match(struct encoder *encoder, u32 *event, struct cursor *cursor,
				       struct match match)
{
	size_t code = length_code(*cursor, match.length), offset = match.offset;

	*event++ = EVENT(context_at(encoder, *cursor), CONTROL_BYTE);
	*event++ = EVENT(control_context(cursor->state, cursor->at, cursor->left),
			 CONTROL(match.source, code));
	if (unlikely(code == LENGTH_FOLLOWS))
		event += list_number(event, CONTEXT_LENGTH, match.length - LENGTH_FOLLOWS);

	if (match.source == SOURCE_DICTIONARY) {
		encoder->entries[encoder->entry_count++] = offset;
	} else if (match.source != SOURCE_LAST) {
		size_t bits = offset_raw_bits(offset);
		size_t raw = offset % WORD_SIZE ? offset : offset >> WORD_ALIGN_BITS;

		event[0] = EVENT(offset_context(cursor->at, match.length), offset_symbol(offset));
		event[1] = EVENT(RAW_BITS(bits), raw & (BIT(bits) - 1));
		event += match.source == SOURCE_NEW ? 2 : 0;
		encoder->offsets = (struct offsets){ offset, encoder->offsets.first };
	}
	*cursor = (struct cursor){
		cursor->at + match.length, cursor->left - match.length, AFTER_MATCH
	};
	return event;
}

static __always_inline u32 *list_literal(const struct encoder *encoder, u32 *event,
					 struct cursor *cursor)
{
	const u8 *here = data_of(encoder) + cursor->at;
	u32 expected = *(here - encoder->offsets.first);

	*event++ = EVENT(context_at(encoder, *cursor), expected << 8 | *here);
	if (unlikely(*here == CONTROL_BYTE))
		*event++ = EVENT(control_context(cursor->state, cursor->at, cursor->left),
				 CONTROL_LITERAL);
	*cursor = (struct cursor){
		cursor->at + 1, cursor->left - 1, kcodec_rans_state_after[here[-1]]
	};
	return event;
}

#endif /* KCODEC_RANS_TEXT_EVENTS_H */
