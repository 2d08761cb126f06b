// SPDX-License-Identifier: GPL-2.0-only
#include "arch/cpu.h"
#include "coding/bits.h"
#include "search/noise.h"
#include "search/sample.h"

#define SHORTEST_NOISE	2048
/* Noise has more zeros than this in so many words only about once in a million inputs. */
#define GLANCED_WORDS		16
#define MOST_GLANCED_ZEROS	6
#define ANCHOR_BITS	10
/* One word in this many is sampled. A larger sample spots a slighter skew, in more time. */
#define SAMPLE_SHARE	9

/* The scratch first holds a hash for each anchor, and then a count for each byte value. */
static_assert(sizeof(u32) << ANCHOR_BITS <= NOISE_SCRATCH_SIZE);
static_assert(256 * sizeof(u16) <= NOISE_SCRATCH_SIZE);

/* Most data fails here, without a branch that depends on it. */
static bool has_few_zeros(const u8 *data, unsigned int size)
{
	size_t step = odd_sample_step(size / WORD_SIZE, GLANCED_WORDS);
	u64 nonzero = 0;

	unroll_by(4)
	for (size_t i = 0; i < GLANCED_WORDS; i++)
		nonzero += nonzero_bytes(load_word(data + i * step));
	return GLANCED_WORDS * WORD_SIZE - sum_of_bytes(nonzero) <= MOST_GLANCED_ZEROS;
}

/*
 * Noise has one zero in 256 bytes, and no two of its zeros are followed by the
 * same bytes. Anchoring on zeros finds repeats at any distance.
 */
static bool zeros_are_random(const u8 *data, unsigned int size, u32 *seen)
{
	unsigned int expected = size / 256, zeros = 0, repeats = 0;
	unsigned int bits = min_t(unsigned int, bits_for(4 * expected), ANCHOR_BITS);

	memset(seen, 0, sizeof(*seen) << bits);
	for (unsigned int at = 0; at + 2 * WORD_SIZE <= size; at += WORD_SIZE) {
		u64 found = nonzero_bytes(load_word(data + at)) ^ EACH_BYTE(1);

		for (; found; found &= found - 1) {
			u32 hash = hash_word(load_word(data + at + trailing_zeros(found) / 8), 32);
			u32 *slot = &seen[hash >> (32 - bits)];

			repeats += *slot == hash;
			*slot = hash;
			if (++zeros > 3 * expected || repeats > expected / 32)
				return false;
		}
	}
	return zeros >= expected / 4;
}

/* This allows four standard deviations, and 3% more pairs, which coding would not repay. */
static bool bytes_are_uniform(const u8 *data, unsigned int size, u16 *count)
{
	unsigned int words = DIV_ROUND_UP(size / WORD_SIZE, SAMPLE_SHARE), n = words * WORD_SIZE;
	unsigned int equal_pairs = 0;

	memset(count, 0, 256 * sizeof(*count));
	for (unsigned int i = 0; i < words; i++) {
		const u8 *word = data + golden_place(i, size / WORD_SIZE) * WORD_SIZE;

		unroll_by(WORD_SIZE)
		for (unsigned int k = 0; k < WORD_SIZE; k++)
			equal_pairs += count[word[k]]++;
	}
	return equal_pairs <= pairs_in_noise(n, 4) + pairs_in_noise(n, 0) / 32;
}

bool kcodec_looks_like_noise(const u8 *data, unsigned int size, void *scratch)
{
	return size >= SHORTEST_NOISE && has_few_zeros(data, size) &&
	       zeros_are_random(data, size, scratch) && bytes_are_uniform(data, size, scratch);
}
