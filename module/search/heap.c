// SPDX-License-Identifier: GPL-2.0-only
/*
 * Neighbours in an array are of one kind. A heap has small numbers next to pointers,
 * and pointers next to others that lead somewhere else. So the test compares a word with
 * its neighbour at a few places. The limits suit the training pages. Calling more pages
 * heaps saves the time of a closer look, and misses some arrays.
 */
#include "arch/cpu.h"
#include "search/heap.h"
#include "search/pointer.h"
#include "search/sample.h"

#define PLACES		16
#define LONGEST_RECORD	(3 * WORD_SIZE)

/* Memory is nearly empty if this many of the 2 * PLACES sampled words are zero. */
#define MOSTLY_ZEROS	22

/* A small number is below 2^SMALL_BITS. A large one is at least 2^LARGE_BITS, or minus that. */
#define SMALL_BITS	14
#define LARGE_BITS	20

/*
 * Floats and samples fill their words, so few of those are below 2^48. Such an array may
 * have a zero or a round number at some places, whose lower half is small.
 */
#define FEW_NARROW_WORDS	1
#define ROUND_NUMBERS		3

/*
 * A region is the top byte of a pointer. An array of pointers stays within NEARBY_REGIONS of
 * one. A pointer whose neighbour does not is a stray, and MANY_STRAYS of those make a heap.
 */
#define NEARBY_REGIONS	8
#define MANY_STRAYS	2

/*
 * With k = size / PLACES, the last place is at most at size - k. What is read there
 * ends within the data if LONGEST_RECORD + WORD_SIZE <= k.
 */
static_assert(LONGEST_RECORD + WORD_SIZE <= HEAP_SHORTEST_TEST / PLACES);
static_assert(HEAP_LONGEST_TEST / WORD_SIZE / PLACES < 64);

static __always_inline bool small_and_large(u32 a, u32 b)
{
	return (a < 1u << SMALL_BITS) & (b + (1u << LARGE_BITS) >= 2u << LARGE_BITS);
}

/* Counts small words beside large ones. Their lower halves tell, for pointers of either width. */
static __always_inline size_t count_small_and_large(const u8 *data, size_t step, size_t distance)
{
	size_t found = 0;

	unroll_by(4)
	for (size_t i = 0; i < PLACES; i++, data += step) {
		u32 a = get_unaligned_le32(data), b = get_unaligned_le32(data + distance);

		found += small_and_large(a, b) + small_and_large(b, a);
	}
	return found;
}

/* Counts the pointers that are followed by a word from another region, or by no pointer. */
static size_t count_strays(const u8 *data, size_t step, size_t distance)
{
	size_t strays = 0;

	unroll_by(4)
	for (size_t i = 0; i < PLACES; i++, data += step) {
		u64 word = load_word(data);
		u32 region = word >> POINTER_TOP_SHIFT;
		u32 next = load_word(data + distance) >> POINTER_TOP_SHIFT;

		strays += looks_like_pointer(word) &
			  (region - next + NEARBY_REGIONS > 2 * NEARBY_REGIONS);
	}
	return strays;
}

/* Are words that lie @distance bytes apart of different kinds, at more places than @allowed? */
static bool is_mixed(const u8 *data, size_t step, size_t distance, size_t allowed)
{
	return count_small_and_large(data, step, distance) > allowed ||
	       count_strays(data, step, distance) >= MANY_STRAYS;
}

bool kcodec_looks_like_heap(const u8 *data, size_t size)
{
	size_t step = sample_step(size / WORD_SIZE, PLACES), zeros = 0, narrow = 0, allowed;

	unroll_by(4)
	for (size_t i = 0; i < PLACES; i++) {
		u64 word = load_word(data + i * step);

		zeros += !word + !load_word(data + i * step + WORD_SIZE);
		narrow += word - 1 < BIT_ULL(48);
	}
	if (zeros >= MOSTLY_ZEROS)
		return true;
	allowed = narrow <= FEW_NARROW_WORDS ? ROUND_NUMBERS : 0;
	if (!is_mixed(data, step, WORD_SIZE, allowed))
		return false;
	/* The fields of a record may differ in kind, but an array of records has few zeros. */
	return zeros || (is_mixed(data, step, 2 * WORD_SIZE, allowed) &&
			 is_mixed(data, step, LONGEST_RECORD, allowed));
}
