/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Counting without branches. On x86-64 each of these steps is an addition of the
 * carry flag, for which GCC would write two or three instructions more, or a
 * branch that the data makes unpredictable. Other CPUs get the same step in C.
 *
 * The gains are canhuff's on heaps, against the C beside each trick, with GCC 12. They are
 * counted by valgrind, since timing cannot resolve the smaller ones.
 */
#ifndef KCODEC_CARRY_H
#define KCODEC_CARRY_H

#include "port.h"

/* Returns 2 * bits + (word == 0). It saves 2% of the encoder's instructions. */
static __always_inline size_t append_zero_flag(size_t bits, u64 word)
{
#ifdef __x86_64__
	asm("cmpq $1, %1; adc %0, %0" : "+r" (bits) : "rm" (word) : "cc");
	return bits;
#else
	return 2 * bits + !word;
#endif
}

/*
 * Shifts *@flags right by one, and returns @count plus the bit that fell out. It saves 1%
 * of the decoder's instructions.
 */
static __always_inline size_t count_next_flag(size_t count, u64 *flags)
{
#ifdef __x86_64__
	asm("shr $1, %0; adc $0, %1" : "+r" (*flags), "+r" (count) : : "cc");
#else
	count += *flags & 1;
	*flags >>= 1;
#endif
	return count;
}

/*
 * Takes a token off the top of *@bits, by its @entry in a decoding table. Returns
 * the token's mask, and adds one to *@count if the token has a new offset. It saves 7%
 * of the decoder's instructions.
 */
static __always_inline size_t take_token(u64 *bits, size_t entry, size_t *count, bool bmi2)
{
#ifdef __x86_64__
	if (bmi2) {
		asm("shlx %1, %0, %0; shr $9, %k1; adc $0, %2"
		    : "+r" (*bits), "+r" (entry), "+r" (*count) : : "cc");
	} else {
		/* Without BMI2 a shift count must be in CL, and GCC would copy it there. */
		asm("shl %%cl, %0; shr $9, %k1; adc $0, %2"
		    : "+r" (*bits), "+c" (entry), "+r" (*count) : : "cc");
	}
	return entry;
#else
	*bits <<= entry & 63;
	*count += entry >> 8 & 1;
	return entry >> 9;
#endif
}

/*
 * Returns a < b ? x : y, and adds one to *@count in the second case. It saves 30% of the
 * decoder's mispredicted branches.
 */
static __always_inline size_t select_and_count(size_t a, size_t b, size_t x, size_t y,
					       size_t *count)
{
#ifdef __x86_64__
	asm("cmp %3, %2; cmovb %4, %0; sbb $-1, %1"
	    : "+r" (y), "+r" (*count) : "r" (a), "r" (b), "r" (x) : "cc");
	return y;
#else
	*count += a >= b;
	return a < b ? x : y;
#endif
}

struct reference {
	long back;	/* the offset, negated, so that it adds to a position */
	u64 diff;	/* the word XOR its reference */
};

/*
 * If a < b, @other replaces *@kept and *@count grows by one. Returns 256 times the
 * old count, plus 1 in that case. It saves 9% of the encoder's instructions.
 */
static __always_inline size_t replace_if_below(u64 a, u64 b, struct reference *kept,
					       struct reference other, size_t *count)
{
	size_t result;

#ifdef __x86_64__
	asm("imul $255, %2, %3; cmp %5, %4; cmovb %6, %0; cmovb %7, %1; adc $0, %2; add %2, %3"
	    : "+&r" (kept->back), "+r" (kept->diff), "+&r" (*count), "=&r" (result)
	    : "r" (a), "r" (b), "r" (other.back), "r" (other.diff) : "cc");
#else
	/* GCC turns two ?: with one condition into a branch, so this selects with a mask. */
	u64 replace = -(u64)(a < b);

	kept->back ^= (kept->back ^ other.back) & replace;
	kept->diff ^= (kept->diff ^ other.diff) & replace;
	result = 256 * *count - replace;
	*count -= replace;
#endif
	return result;
}

#endif /* KCODEC_CARRY_H */
