// SPDX-License-Identifier: GPL-2.0-only
/* Chooses how to code a byte plane. A block has up to eight, so a sample has to do. */
#include "modes/arrays/plane.h"
#include "search/entropy.h"
#include "search/noise.h"

#define SAMPLE_WORDS		(PLANE_SAMPLE_SIZE / WORD_SIZE)

/* A code must save this many bits, to pay for its fields and its time. Less is slower. */
#define BOOK_THRESHOLD		60
#define OWN_CODE_THRESHOLD	300

/*
 * No codeword is shorter than a bit, so runs do better once one value fills this many
 * sixteenths of a plane. With fewer bytes than FEWEST_FOR_RUNS, their fields cost too much.
 */
#define RUNS_SIXTEENTHS		10
#define FEWEST_FOR_RUNS		48

/* A sample fits its own code better than the plane does, by these eighths of a bit a value. */
#define OVERFIT			11

/* A count in the tally is a byte, and so is the sum of them all. */
static_assert(PLANE_SAMPLE_SIZE < 256);

/* Returns the OR of all bytes, which is at least the largest. Tells whether they differ. */
static u8 or_of_bytes(const u8 *bytes, size_t count, bool *differ)
{
	u64 any = 0, all = ~0ULL;

	if (count < WORD_SIZE) {
		for (size_t i = 0; i < count; i++) {
			any |= bytes[i];
			all &= EACH_BYTE(bytes[i]);
		}
	} else {
		any = load_word(bytes + count - WORD_SIZE);
		all = any;
		unroll_by(8)
		for (size_t i = 0; i < count / WORD_SIZE; i++) {
			any |= load_word(bytes + i * WORD_SIZE);
			all &= load_word(bytes + i * WORD_SIZE);
		}
	}
	any |= any >> 32;
	any |= any >> 16;
	any |= any >> 8;
	*differ = all != EACH_BYTE((u8)any);
	return any;
}

/* A short plane is its own sample. Returns how many pairs in the sample are equal. */
static size_t take_sample(struct plane_sample *sample, const u8 *bytes, size_t count)
{
	size_t size = min_t(size_t, count, PLANE_SAMPLE_SIZE), pairs = 0;

	if (count == size) {
		memcpy(sample->bytes, bytes, count);
	} else {
		size_t step = (count - WORD_SIZE) / (SAMPLE_WORDS - 1);

		unroll_by(SAMPLE_WORDS)
		for (size_t i = 0; i < SAMPLE_WORDS; i++)
			copy_word(sample->bytes + i * WORD_SIZE, bytes + i * step);
	}
	sample->size = size;
	unroll_by(32)
	for (size_t i = 0; i < sizeof(sample->tally); i += WORD_SIZE)
		store_word(sample->tally + i, 0);
	unroll_by(8)
	for (size_t i = 0; i < size; i++)
		pairs += sample->tally[sample->bytes[i]]++;
	return pairs;
}

/* Returns a byte that is common enough for runs, or -1. */
static int find_common_byte(const struct plane_sample *sample, size_t pairs)
{
	size_t least = DIV_ROUND_UP(RUNS_SIXTEENTHS * sample->size, 16);

	if (2 * pairs < least * (least - 1))
		return -1;
	for (size_t i = 0; i < sample->size; i++)
		if (sample->tally[sample->bytes[i]] >= least)
			return sample->bytes[i];
	return -1;
}

/* Finds the best book for bytes up to @bound. Returns the sample's bits in it << 8 | the book. */
static __always_inline u32 cheapest_plane_book(struct plane_sample *sample, u8 bound)
{
	size_t symbols = BIT(bits_for(bound)), left = sample->size, index = 0;
	u32 best = ~0u;

	for (size_t row = 0; row < symbols; row += WORD_SIZE) {
		u64 sums = load_word(sample->tally + row) * EACH_BYTE(1);

		store_word(sample->not_below + row, EACH_BYTE(left) - (sums << 8));
		left -= sums >> 56;
	}
	sample->not_below[symbols] = 0;

	/* There are books for every power of two up to 256. */
	while (kcodec_plane_books[index].symbols < symbols)
		index++;
	for (; index < PLANE_BOOKS && kcodec_plane_books[index].symbols == symbols; index++) {
		size_t bits = 0, shorter = 0;

		/* Each length adds a bit to all the bytes that no shorter codeword serves. */
		unroll_by(BYTE_CODE_BITS)
		for (size_t i = 0; i < BYTE_CODE_BITS; i++) {
			bits += sample->not_below[shorter];
			shorter += kcodec_plane_books[index].counts[i];
		}
		best = min_t(u32, best, bits << 8 | index);
	}
	return best;
}

/* Tells whether an own code for the plane's @count bytes would take fewer than @rival_bits. */
static __always_inline bool own_code_may_win(struct plane_sample *sample, size_t pairs, u32 count,
					     u8 bound, u32 rival_bits)
{
	u32 size = sample->size, bits = OWN_CODE_THRESHOLD, least, sample_bits;
	struct tally tally;

	for (size_t row = 0; row <= bound; row += WORD_SIZE)
		bits += (load_word(sample->tally + row) != 0) * WORD_SIZE * PLANE_LENGTH_BITS;
	/* The chance that two bytes are equal sets a floor under the entropy, for little work. */
	least = fine_log2(size * size) - fine_log2(2 * pairs + size);
	if (bits + least * count / LOG2_UNIT >= rival_bits)
		return false;

	tally = start_tally(sample->tally);
	tally_bytes(&tally, sample->bytes, size);
	/* No codeword is shorter than a bit. */
	sample_bits = max_t(u32, tally_bits(&tally), size) + OVERFIT * tally_values(&tally) / 8;
	return bits + sample_bits * count / size < rival_bits;
}

static __always_inline struct plane_choice choose_code(struct plane_sample *sample, size_t pairs,
						       u32 count, u8 bound)
{
	u32 book = cheapest_plane_book(sample, bound);
	u32 book_bits = (book >> 8) * count / (u32)sample->size + BOOK_THRESHOLD;

	if (own_code_may_win(sample, pairs, count, bound, min_t(u32, book_bits, 8 * count)))
		return (struct plane_choice){ PLANE_OWN_CODE, 0 };
	if (book_bits < 8 * count)
		return (struct plane_choice){ PLANE_BOOK, (u8)book };
	return (struct plane_choice){ PLANE_RAW, 0 };
}

DEFINE_CPU_PATHS(struct plane_choice, choose_code,
		 (struct plane_sample *sample, size_t pairs, u32 count, u8 bound),
		 (sample, pairs, count, bound))

struct plane_choice kcodec_choose_plane(const u8 *bytes, size_t count, bool may_have_runs,
					struct plane_sample *sample, enum cpu_path path)
{
	bool differ;
	u8 bound = or_of_bytes(bytes, count, &differ);
	size_t pairs;

	if (!differ)
		return (struct plane_choice){ PLANE_CONSTANT, bound };
	if (8 * count <= BOOK_THRESHOLD)
		return (struct plane_choice){ PLANE_RAW, 0 };
	pairs = take_sample(sample, bytes, count);
	if (bound >= 128 && pairs <= pairs_in_noise(sample->size, 3))
		return (struct plane_choice){ PLANE_RAW, 0 };
	if (may_have_runs && count >= FEWEST_FOR_RUNS) {
		int common = find_common_byte(sample, pairs);

		if (common >= 0)
			return (struct plane_choice){ PLANE_RUNS, common };
	}
	return on_cpu_path(path, choose_code, sample, pairs, count, bound);
}
