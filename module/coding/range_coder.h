/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Arithmetic coding in integers, for any model.
 *
 * The stream is a binary fraction, and each symbol narrows the interval in which
 * it must lie. The coder sees 64 bits of that interval at a time, and moves on by
 * 32 whenever the width falls below 2^32. Dividing such a width into @total equal
 * units wastes less than total / 2^32 of it, so a text of probability P takes
 *
 *	log2(1 / P) + 1 + the sum, over its symbols, of -log2(1 - total / 2^32)
 *
 * bits at most, rounded up to whole bytes. The 1 pays for an ending that makes
 * no stream the beginning of another.
 *
 * Everything is inline, so that a coder on the stack can live in registers.
 */
#ifndef KCODEC_RANGE_CODER_H
#define KCODEC_RANGE_CODER_H

#include "coding/word.h"

#define RANGE_STEP_BITS		32
#define RANGE_STEP_BYTES	(RANGE_STEP_BITS / 8)
/* The estimate's quotient has this many bits, which leaves its divisor at least 14. */
#define RANGE_ESTIMATE_BITS	18

/**
 * struct range_coder - one stream, being written or read
 * @low: the encoder's start of the interval
 * @offset: the decoder's distance from there to the stream's value; below
 *	@range in every stream that the encoder can write
 * @range: the width of the interval, at least 2^32 between symbols
 * @out: the encoder's buffer
 * @in: the decoder's stream
 * @size: of the buffer or the stream
 * @done: bytes that lie before the 64 bits in view. It counts on past @size,
 *	where nothing is written and zeros are read.
 */
struct range_coder {
	union {
		u64 low;
		u64 offset;
	};
	u64 range;
	union {
		u8 *out;
		const u8 *in;
	};
	unsigned int size;
	unsigned int done;
};

/*
 * An ending takes at least a byte, so once this is true, finishing is sure to
 * fail. Models check it now and then, to give up early in either direction.
 */
static __always_inline bool range_coder_failed(const struct range_coder *rc)
{
	return rc->done >= rc->size;
}

/*
 * A stream ends in n bytes that name a cell of 2^(64 - 8n) values. An interval
 * two cells wide holds a whole one, wherever it starts. So n is 1 to 5.
 */
static __always_inline unsigned int range_ending_bytes(const struct range_coder *rc)
{
	return DIV_ROUND_UP(leading_zeros(rc->range) + 2, 8);
}

static __always_inline u64 range_ending_cell(const struct range_coder *rc)
{
	return BIT_ULL(64 - 8 * range_ending_bytes(rc));
}

static __always_inline void range_encoder_init(struct range_coder *rc, u8 *dst,
					       unsigned int capacity)
{
	*rc = (struct range_coder){ .range = ~0ULL, .out = dst, .size = capacity };
}

/* The interval never reaches 1, so a carry stops at the first byte or sooner. */
static __always_inline void range_raise_low(struct range_coder *rc, u64 amount)
{
	if (unlikely(__builtin_add_overflow(rc->low, amount, &rc->low)) &&
	    !range_coder_failed(rc)) {
		u8 *byte = rc->out + rc->done;

		while (!++*--byte)
			;
	}
}

/* Keeps @width values of the interval, beginning @start above its low end. */
static __always_inline void range_encoder_narrow(struct range_coder *rc, u64 start, u64 width)
{
	range_raise_low(rc, start);
	rc->range = width;
	if (likely(width >> RANGE_STEP_BITS))
		return;
	if (rc->done + RANGE_STEP_BYTES <= rc->size)
		put_unaligned_be32(rc->low >> RANGE_STEP_BITS, rc->out + rc->done);
	rc->done += RANGE_STEP_BYTES;
	rc->low <<= RANGE_STEP_BITS;
	rc->range <<= RANGE_STEP_BITS;
}

/* Returns the length of the stream, or -ENOSPC. */
static __always_inline int range_encoder_finish(struct range_coder *rc)
{
	unsigned int bytes = range_ending_bytes(rc);

	if (rc->done + bytes > rc->size)
		return -ENOSPC;
	/* Rounds up to the first whole cell. */
	range_raise_low(rc, range_ending_cell(rc) - 1);
	for (unsigned int i = 0; i < bytes; i++)
		rc->out[rc->done + i] = rc->low >> (56 - 8 * i);
	return rc->done + bytes;
}

static __always_inline u32 range_read_step(const struct range_coder *rc, unsigned int at)
{
	u32 step = 0;

	if (likely(at + RANGE_STEP_BYTES <= rc->size))
		return get_unaligned_be32(rc->in + at);
	for (unsigned int shift = RANGE_STEP_BITS - 8; at < rc->size; shift -= 8)
		step |= (u32)rc->in[at++] << shift;
	return step;
}

static __always_inline void range_decoder_init(struct range_coder *rc, const u8 *src,
					       unsigned int size)
{
	*rc = (struct range_coder){ .range = ~0ULL, .in = src, .size = size };
	rc->offset = (u64)range_read_step(rc, 0) << RANGE_STEP_BITS |
		     range_read_step(rc, RANGE_STEP_BYTES);
}

/* A model calls this when it has read something impossible. It may safely decode on. */
static __always_inline void range_decoder_refuse(struct range_coder *rc)
{
	rc->size = 0;
}

static __always_inline void range_decoder_narrow(struct range_coder *rc, u64 start, u64 width)
{
	rc->offset -= start;
	rc->range = width;
	if (likely(width >> RANGE_STEP_BITS))
		return;
	/* The value has left the interval, and the shift would hide that. */
	if (unlikely(rc->offset >= width))
		range_decoder_refuse(rc);
	rc->done += RANGE_STEP_BYTES;
	rc->offset = rc->offset << RANGE_STEP_BITS |
		     range_read_step(rc, rc->done + RANGE_STEP_BYTES);
	rc->range <<= RANGE_STEP_BITS;
}

/*
 * Returns 0 if the stream is, to the byte, what the encoder writes for the
 * symbols that were read, and else -EBADMSG. Whatever follows such a stream
 * leaves the symbols the same, so no longer or shorter one passes as well.
 */
static __always_inline int range_decoder_finish(const struct range_coder *rc)
{
	if (rc->done + range_ending_bytes(rc) != rc->size || rc->offset >= range_ending_cell(rc))
		return -EBADMSG;
	return 0;
}

static __always_inline bool range_decoder_is_past(const struct range_coder *rc, u64 edge)
{
	return rc->offset >= edge;
}

/* Returns the width that a frequency of 1 in @total owns. */
static __always_inline u64 range_unit(const struct range_coder *rc, u32 total)
{
	return div64_u64(rc->range, total);
}

/*
 * The forms below let one function be a model's encoder and its decoder,
 * so that the two cannot drift apart. @decoding is a constant, and a decoder's
 * value to code is ignored.
 */
static __always_inline void range_narrow(struct range_coder *rc, bool decoding, u64 start,
					 u64 width)
{
	if (decoding)
		range_decoder_narrow(rc, start, width);
	else
		range_encoder_narrow(rc, start, width);
}

/*
 * Returns a number below @total that the next symbol nearly always owns. The
 * exact number takes two divisions in a row, after the model has found its
 * total. This single division can start earlier. range_decoder_is_within() then
 * checks the result.
 */
static __always_inline u64 range_decoder_estimate(const struct range_coder *rc, u32 total)
{
	return div64_u64(rc->offset, rc->range >> RANGE_ESTIMATE_BITS) * total >>
	       RANGE_ESTIMATE_BITS;
}

static __always_inline bool range_decoder_is_within(const struct range_coder *rc, u64 start,
						    u64 width)
{
	return rc->offset - start < width;
}

/*
 * For a total of 2^@bits, the decoder looks for the symbol that owns this
 * number. In a damaged stream it may be any symbol; finishing then fails.
 */
static __always_inline u32 range_decoder_target(const struct range_coder *rc, unsigned int bits)
{
	return div64_u64(rc->offset, rc->range >> bits) & (BIT_ULL(bits) - 1);
}

/* Codes the symbol that owns [@start, @end) of 2^@bits. */
static __always_inline void range_code_span(struct range_coder *rc, bool decoding, u32 start,
					    u32 end, unsigned int bits)
{
	u64 unit = rc->range >> bits;

	range_narrow(rc, decoding, unit * start, unit * (end - start));
}

/* Codes and returns a number below 2^@bits, all of them equally likely. */
static __always_inline u32 range_code_number(struct range_coder *rc, bool decoding, u32 number,
					     unsigned int bits)
{
	if (decoding)
		number = range_decoder_target(rc, bits);
	range_code_span(rc, decoding, number, number + 1, bits);
	return number;
}

/*
 * Codes and returns a bit. A 1 owns the first @ones of 2^@bits, and a 0 all the
 * rest; neither share may be empty. No branch depends on the bit, which is as
 * hard to predict as the model can make it.
 */
static __always_inline unsigned int range_code_bit(struct range_coder *rc, bool decoding,
						   unsigned int bit, u32 ones, unsigned int bits)
{
	u64 split = (rc->range >> bits) * ones;
	u64 if_zero;

	if (decoding)
		bit = rc->offset < split;
	if_zero = (u64)bit - 1;
	range_narrow(rc, decoding, split & if_zero, split + ((rc->range - 2 * split) & if_zero));
	return bit;
}

#endif /* KCODEC_RANGE_CODER_H */
