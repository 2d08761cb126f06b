/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Static rANS (Duda's range variant of asymmetric numeral systems), with no
 * division in either direction. Documentation/formats/rans-coder.rst has the
 * format.
 *
 * The coder is a stack: the encoder pushes symbols in the reverse of the order
 * in which the decoder gets them. Three states take turns, so that a CPU can work
 * on several symbols at once. A hot loop works on its own copy of an encoder or
 * decoder, so that the compiler can keep it in registers.
 */
#ifndef KCODEC_RANS_CODER_H
#define KCODEC_RANS_CODER_H

#include "arch/cpu.h"
#include "arch/select.h"
#include "coding/word.h"

#define RANS_SLOT_BITS		9
#define RANS_SLOTS		((u32)BIT(RANS_SLOT_BITS))
#define RANS_SYMBOLS		256
#define RANS_STATES		3

/* Between symbols, a state is at least RANS_LOW and has at most RANS_STATE_BITS. */
#define RANS_LOW_BITS		12
#define RANS_LOW		((u32)BIT(RANS_LOW_BITS))
#define RANS_UNIT_SIZE		2	/* the bytes that enter or leave a state at once */
#define RANS_UNIT_BITS		(8 * RANS_UNIT_SIZE)
#define RANS_STATE_BITS		(RANS_LOW_BITS + RANS_UNIT_BITS)

/* A stream starts with each state, as one unit or two. */
#define RANS_MAX_START_SIZE	(RANS_STATES * 2 * RANS_UNIT_SIZE)

/* A step leaves at least 1 in the state, so one unit always brings it back to RANS_LOW. */
#define RANS_MAX_RAW_BITS	RANS_LOW_BITS
static_assert(RANS_SLOT_BITS <= RANS_LOW_BITS && RANS_LOW_BITS <= RANS_UNIT_BITS);

/* The most bytes that one call moves: a symbol is two steps if it takes the escape. */
#define RANS_MAX_RAW_SIZE	RANS_UNIT_SIZE
#define RANS_MAX_SYMBOL_SIZE	(2 * RANS_UNIT_SIZE)

/* Prices are in eighths of a bit. */
#define RANS_BIT_PRICE		8

/**
 * struct rans_table - how often each symbol is expected
 * @symbols: the symbol in each slot, and the last symbol in the escape's slots
 * @starts: symbol s has the slots from @starts[s] up to @starts[s + 1]. The
 *	slots from @starts[RANS_SYMBOLS] on are the escape, which stands for any
 *	symbol without slots and is followed by that symbol as eight raw bits.
 */
struct rans_table {
	u8 symbols[RANS_SLOTS];
	u16 starts[RANS_SYMBOLS + 1];
} __aligned(64);

/* The counts that kcodec_rans_normalize() takes add up to at most this. */
#define RANS_MAX_TOTAL		BIT(20)

/*
 * Shares out the slots among symbols with these @counts, not all 0. Symbols that
 * are too rare for a slot get a frequency of 0, and the escape gets their share.
 */
void kcodec_rans_normalize(const u32 *counts, u16 *frequencies);

/* Fills @table->symbols and @table->starts. Returns false if the slots are too few. */
bool kcodec_rans_build(struct rans_table *table, const u16 *frequencies);

/*
 * The decoder never checks where it reads. Its caller provides enough readable
 * bytes for all that it gets, and compares @in with the end of the stream later.
 */
struct rans_decoder {
	u32 states[RANS_STATES];	/* in the order of their turns */
	const u8 *in;
};

/* Ends a step that has left @state, and hands the turn to the next state. */
static __always_inline void rans_refill(struct rans_decoder *decoder, u32 state)
{
	u32 refilled = state << RANS_UNIT_BITS | get_unaligned_le16(decoder->in);
	const u8 *next = decoder->in + RANS_UNIT_SIZE;

	state = select_and_move_below(state, RANS_LOW, refilled, &decoder->in, next);
	decoder->states[0] = decoder->states[1];
	decoder->states[1] = decoder->states[2];
	decoder->states[2] = state;
}

/* Returns false if a state starts with a unit of 0, which no encoder writes. */
static __always_inline bool rans_decoder_start(struct rans_decoder *decoder, const u8 *in)
{
	bool valid = true;

	*decoder = (struct rans_decoder){ .in = in };
	unroll_by(3)
	for (int i = 0; i < RANS_STATES; i++) {
		u32 unit = get_unaligned_le16(decoder->in);

		valid &= unit != 0;
		decoder->in += RANS_UNIT_SIZE;
		rans_refill(decoder, unit);
	}
	return valid;
}

/* Tells whether all states are back where an encoder starts. */
static inline bool rans_decoder_ended(const struct rans_decoder *decoder)
{
	u32 differences = 0;

	unroll_by(3)
	for (int i = 0; i < RANS_STATES; i++)
		differences |= decoder->states[i] ^ RANS_LOW;
	return !differences;
}

/* @count is 0 to RANS_MAX_RAW_BITS. Even 0 bits take a turn. */
static __always_inline size_t rans_get_bits(struct rans_decoder *decoder, unsigned int count)
{
	u32 value = decoder->states[0] & ((1U << count) - 1);

	rans_refill(decoder, decoder->states[0] >> count);
	return value;
}

static __always_inline size_t rans_slot(const struct rans_decoder *decoder)
{
	return decoder->states[0] % RANS_SLOTS;
}

/* Like rans_get(), for a caller that has its own way to look up the @symbol in rans_slot(). */
static __always_inline size_t rans_take(struct rans_decoder *decoder,
					const struct rans_table *table, size_t symbol)
{
	u32 start = table->starts[symbol], end = table->starts[symbol + 1];
	u32 slot = rans_slot(decoder), quotient = decoder->states[0] >> RANS_SLOT_BITS;

	if (unlikely(slot >= end)) {
		rans_refill(decoder, (RANS_SLOTS - end) * quotient + (slot - end));
		return rans_get_bits(decoder, 8);
	}
	rans_refill(decoder, (end - start) * quotient + (slot - start));
	return symbol;
}

static __always_inline size_t rans_get(struct rans_decoder *decoder,
				       const struct rans_table *table)
{
	return rans_take(decoder, table, table->symbols[rans_slot(decoder)]);
}

/*
 * The encoder writes downwards and never checks where. Its caller provides
 * enough room for all that it puts, and RANS_MAX_START_SIZE bytes more.
 */
struct rans_encoder {
	u32 states[RANS_STATES];	/* as the decoder will have them */
	u8 *out;
};

static inline struct rans_encoder rans_encoder_at(u8 *end)
{
	return (struct rans_encoder){ { [0 ... RANS_STATES - 1] = RANS_LOW }, end };
}

/* Starts a step: returns the state whose turn it is, made smaller than @limit. */
static __always_inline u64 rans_make_room(struct rans_encoder *encoder, u32 limit)
{
	u32 state = encoder->states[2], shifted = state >> RANS_UNIT_BITS;
	u8 *next = encoder->out - RANS_UNIT_SIZE;

	put_unaligned_le16(state, next);
	state = select_and_move_unless_below(state, limit, shifted, &encoder->out, next);
	encoder->states[2] = encoder->states[1];
	encoder->states[1] = encoder->states[0];
	return state;
}

/* @value has at most @count bits, which are 0 to RANS_MAX_RAW_BITS. */
static __always_inline void rans_put_bits(struct rans_encoder *encoder, u32 value, u32 count)
{
	u32 state = rans_make_room(encoder, 1U << (RANS_STATE_BITS - count));

	encoder->states[0] = state << count | value;
}

/*
 * Entry f is 2^RANS_RECIPROCAL_BITS / f, rounded up, which errs by less than f.
 * A state times that error stays below 2^RANS_RECIPROCAL_BITS, so quotients are exact.
 */
#define RANS_RECIPROCAL_BITS	(RANS_STATE_BITS + RANS_SLOT_BITS)
extern const u64 kcodec_rans_reciprocals[RANS_SLOTS + 1];

static __always_inline void rans_put_slots(struct rans_encoder *encoder, u32 start, u32 frequency)
{
	u64 state = rans_make_room(encoder, frequency << (RANS_STATE_BITS - RANS_SLOT_BITS));
	u32 quotient = state * kcodec_rans_reciprocals[frequency] >> RANS_RECIPROCAL_BITS;

	encoder->states[0] = (u32)state + start + quotient * (RANS_SLOTS - frequency);
}

/* Either @symbol or the escape has slots in @table. */
static __always_inline void rans_put(struct rans_encoder *encoder, const struct rans_table *table,
				     size_t symbol)
{
	u32 start = table->starts[symbol], frequency = table->starts[symbol + 1] - start;

	if (unlikely(!frequency)) {
		rans_put_bits(encoder, symbol, 8);
		start = table->starts[RANS_SYMBOLS];
		frequency = RANS_SLOTS - start;
	}
	rans_put_slots(encoder, start, frequency);
}

/* Returns the start of the stream. */
static __always_inline u8 *rans_encoder_finish(struct rans_encoder *encoder)
{
	unroll_by(3)
	for (int i = 0; i < RANS_STATES; i++) {
		u16 unit = rans_make_room(encoder, BIT(RANS_UNIT_BITS));

		encoder->out -= RANS_UNIT_SIZE;
		put_unaligned_le16(unit, encoder->out);
	}
	return encoder->out;
}

#endif /* KCODEC_RANS_CODER_H */
