// SPDX-License-Identifier: GPL-2.0-only
#include "arch/cpu.h"
#include "search/layout.h"
#include "search/sample.h"

#define FINGERPRINT_BITS	7
/* More samples find no better strides. Each stride counts its matches in one byte. */
#define STRIDE_SAMPLES		48
/* A shorter input says too little about its records. */
#define FEWEST_STRIDE_WORDS	16
/* A multiple of the true stride fits as well, so a longer one needs more matches to win. */
#define STRIDES_PER_MATCH	24
/* A word whose top two bytes are zero is as strong a sign as three that repeat theirs. */
#define SHORT_WORD_WEIGHT	3

static_assert(STRIDE_SAMPLES <= 0xff);

/* The same field of different records tends to keep its upper bytes and its zero bytes. */
static __always_inline u8 fingerprint(u64 word)
{
	return hash_word(word >> 24 << 24 | (flag_nonzero(word) & 0x808000), FINGERPRINT_BITS);
}

/* Compares a fingerprint with the MAX_STRIDE before it. @matches has the longest stride first. */
static __always_inline void count_matches(u8 *matches, const u8 *print)
{
	u64 each = EACH_BYTE(*print);

	unroll_by(8)
	for (size_t at = 0; at < MAX_STRIDE; at += WORD_SIZE)
		store_word(matches + at, load_word(matches + at) +
			   equal_7bit_bytes(load_word(print - MAX_STRIDE + at), each));
}

unsigned int kcodec_find_stride(const u8 *data, unsigned int words, u8 *scratch)
{
	/* The MAX_STRIDE bytes in front of the fingerprints stand for words before the data. */
	u8 *matches = scratch, *prints = scratch + 2 * MAX_STRIDE;
	unsigned int longest = min_t(unsigned int, MAX_STRIDE, words / 2);
	u32 best = 0;

	if (words < FEWEST_STRIDE_WORDS)
		return 1;
	memset(scratch, 0, 2 * MAX_STRIDE);
	unroll_by(4)
	for (size_t i = 0; i < words; i++)
		prints[i] = fingerprint(load_word(data + i * WORD_SIZE));
	for (u32 i = 0; i < STRIDE_SAMPLES; i++)
		count_matches(matches, prints + longest + golden_place(i, words - longest));

	/* The low byte of a score holds the stride's place, so that the maximum names it. */
	for (u32 at = MAX_STRIDE - longest; at < MAX_STRIDE; at++)
		best = max_t(u32, best, (matches[at] * STRIDES_PER_MATCH + at) << 8 | at);
	return MAX_STRIDE - (u8)best;
}

/*
 * The top two bytes of an aligned pointer or integer are zero, and those of a
 * measurement tend to repeat. A byte stream has few words of either kind.
 */
bool kcodec_is_byte_stream(const u8 *data, unsigned int words)
{
	unsigned int used = 0, signs_of_numbers = 0;
	u16 last_top = 0;

	unroll_by(4)
	for (size_t i = 0; i < words; i++) {
		u64 word = load_word(data + i * WORD_SIZE);
		unsigned int is_used = word != 0;
		u16 top = word >> 48;

		used += is_used;
		signs_of_numbers += -is_used & (SHORT_WORD_WEIGHT * !top + (top == last_top));
		last_top = top;
	}
	/* The margin lets an array count as words although a few of its tops change. */
	return signs_of_numbers < used - used / 16;
}
