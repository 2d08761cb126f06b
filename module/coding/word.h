/* SPDX-License-Identifier: GPL-2.0-only */
/* These helpers work on eight bytes at a time. Byte 0 of a word is its lowest, on every CPU. */
#ifndef KCODEC_WORD_H
#define KCODEC_WORD_H

#include "port.h"

#define WORD_SIZE	8
#define EACH_BYTE(x)	(0x0101010101010101ULL * (x))

static __always_inline u64 load_word(const void *p)
{
	return get_unaligned_le64(p);
}

static __always_inline void store_word(void *p, u64 word)
{
	put_unaligned_le64(word, p);
}

static __always_inline void copy_word(void *to, const void *from)
{
	store_word(to, load_word(from));
}

/* Undefined for 0. */
static __always_inline unsigned int leading_zeros(u64 word)
{
	return __builtin_clzll(word);
}

/* Undefined for 0. */
static __always_inline unsigned int trailing_zeros(u64 word)
{
	/* With 32-bit registers, the 64-bit builtin calls a library that the kernel lacks. */
	if (sizeof(long) < sizeof(word))
		return (u32)word ? __builtin_ctz(word) : 32 + __builtin_ctz(word >> 32);
	return __builtin_ctzll(word);
}

/* Returns 0 for 0. */
static __always_inline unsigned int floor_log2(u32 x)
{
	return 31 - __builtin_clz(x | 1);
}

/* Sets the top bit of each byte that is not zero. The other bits mean nothing. */
static __always_inline u64 flag_nonzero(u64 word)
{
	return ((word & EACH_BYTE(0x7f)) + EACH_BYTE(0x7f)) | word;
}

/* Returns 1 in each byte that is not zero. */
static __always_inline u64 nonzero_bytes(u64 word)
{
	return flag_nonzero(word) >> 7 & EACH_BYTE(1);
}

/* Returns 1 in each byte in which @a equals @b. All their bytes must be below 128. */
static __always_inline u64 equal_7bit_bytes(u64 a, u64 b)
{
	return (EACH_BYTE(0x80) - (a ^ b)) >> 7 & EACH_BYTE(1);
}

/* The sum must be below 256. */
static __always_inline unsigned int sum_of_bytes(u64 word)
{
	return word * EACH_BYTE(1) >> 56;
}

/* The builtin for this would call a library that the kernel lacks. */
static __always_inline unsigned int count_ones(u64 word)
{
	word -= word >> 1 & EACH_BYTE(0x55);
	word = (word & EACH_BYTE(0x33)) + (word >> 2 & EACH_BYTE(0x33));
	return sum_of_bytes((word + (word >> 4)) & EACH_BYTE(0x0f));
}

/* Multiplying by this brings the top bits of all bytes together in the highest byte. */
#define GATHER_TOP_BITS	0x0002040810204081ULL

/* Bit i of the result is set if byte i is not zero. */
static __always_inline unsigned int nonzero_mask(u64 word)
{
	return (flag_nonzero(word) & EACH_BYTE(0x80)) * GATHER_TOP_BITS >> 56;
}

/* This is 2^64 over the golden ratio. */
#define HASH_WORD_MULTIPLIER 0x9e3779b97f4a7c15ULL

static __always_inline u32 hash_word(u64 word, unsigned int bits)
{
	return word * HASH_WORD_MULTIPLIER >> (64 - bits);
}

#endif /* KCODEC_WORD_H */
