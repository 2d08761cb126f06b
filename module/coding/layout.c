// SPDX-License-Identifier: GPL-2.0-only
#include "coding/layout.h"

/* The upper and the lower two bytes of each 32-bit half. */
#define UPPER_BYTES	0x0101000001010000ULL
#define LOWER_BYTES	0x0000010100000101ULL
/* In variances of the difference between two equally likely counts. */
#define STREAM_TOLERANCE 6

/* One field of different records tends to keep its upper bytes and its zero bytes. */
static u8 fingerprint(u64 word)
{
	return hash_word((word >> 24 << 8) + (nonzero_mask(word) >> 1), 8);
}

/* Compares eight prints at a time. A byte of @counts reaches LAYOUT_WORDS / 8 at most. */
static unsigned int count_changes(const u8 *prints, unsigned int from, unsigned int to,
				  unsigned int stride)
{
	u64 counts = 0;

	for (unsigned int i = from; i + WORD_SIZE <= to; i += WORD_SIZE)
		counts += nonzero_bytes(load_word(prints + i) ^ load_word(prints + i - stride));
	counts = (counts + (counts >> 8)) & 0x00ff00ff00ff00ffULL;
	return counts * 0x0001000100010001ULL >> 48;
}

unsigned int kcodec_find_stride(const u8 *data, unsigned int words, u8 *scratch)
{
	unsigned int longest = min_t(unsigned int, MAX_STRIDE, words / 2);
	unsigned int best = 1, least_cost = ~0U;

	for (unsigned int i = 0; i < words; i++)
		scratch[i] = fingerprint(load_word(data + i * WORD_SIZE));
	for (unsigned int stride = 1; stride <= longest; stride++) {
		/* Multiples of the true stride fit as well, but start to help later. */
		unsigned int cost = 2 * count_changes(scratch, longest, words, stride) + stride / 2;

		if (cost < least_cost) {
			least_cost = cost;
			best = stride;
		}
	}
	return best;
}

/* Aligned numbers have their zeros at the top. A byte stream has them anywhere. */
bool kcodec_is_byte_stream(const u8 *data, unsigned int words)
{
	unsigned int upper = 0, lower = 0;

	for (unsigned int i = 0; i < words; i++) {
		u64 word = load_word(data + i * WORD_SIZE);
		u64 zeros = word ? ~nonzero_bytes(word) : 0;

		upper += sum_of_bytes(zeros & UPPER_BYTES);
		lower += sum_of_bytes(zeros & LOWER_BYTES);
	}
	return upper < lower ||
	       (upper - lower) * (upper - lower) <= STREAM_TOLERANCE * (upper + lower);
}
