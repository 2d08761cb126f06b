// SPDX-License-Identifier: GPL-2.0-only
/*
 * A page has some 200 short matches, so mispredicted branches would set the
 * pace. Instead the parser probes only every third byte, and at each probe
 * measures four candidates in both directions without a branch: the last two
 * offsets, the last equal aligned word, and the last equal four bytes.
 *
 * An offset is held as a negative "shift", which an address can include.
 */
#include "coding/match_finder.h"
#include "coding/select.h"

#define FIRST_PROBE	2	/* bytes after a match */
#define PROBE_STRIDE	3
#define STRIDE_GROWTH	32	/* literals for each further byte of stride */
#define MEASURED_AHEAD	128	/* bits; a longer match is extended once it has won */
#define GOLDEN_PRIME_32	0x9e3779b1u	/* near 2^32 over the golden ratio */

/*
 * A candidate's score is the bits that it matches and a bonus, less the
 * magnitude of a new offset. The values are the best found by trial.
 */
#define BONUS_LAST		23
#define BONUS_SECOND_LAST	22
#define BONUS_WORD		24
#define BONUS_BYTES		19
#define ENOUGH_SCORE		45

/* No bonus lets a match be too short for the format. */
static_assert(8 * (MATCH_MIN_LENGTH - 1) + BONUS_WORD < ENOUGH_SCORE);

/*
 * A probe lies before the end of the data, and reads 2 words. From there, or
 * from any place before the end, extend() reads 4 more:
 *	last byte read < end + 6 * WORD_SIZE <= end + MATCH_SLACK
 * A probe also reads the word before each candidate, and only the two initial
 * offsets lead to a candidate before position 0:
 *	first byte read >= -MATCH_SECOND_OFFSET - WORD_SIZE >= -MATCH_PREFIX
 */
static_assert(MATCH_SLACK >= 6 * WORD_SIZE);
static_assert(MATCH_PREFIX >= MATCH_SECOND_OFFSET + WORD_SIZE);

void kcodec_match_finder_init(struct match_finder *finder, const u8 *data, size_t size)
{
	u8 *copy = finder->window + MATCH_PREFIX;

	finder->large = size > MATCH_BLOCK_SIZE;
	finder->last_shifts[0] = -MATCH_FIRST_OFFSET;
	finder->last_shifts[1] = -MATCH_SECOND_OFFSET;
	if (finder->large)
		memset(&finder->large_seen, 0, sizeof(finder->large_seen));
	else
		memset(&finder->page_seen, 0, sizeof(finder->page_seen));
	memset(finder->window, 0, MATCH_PREFIX);
	/* The array mode gathers its data in the window itself. */
	if (data != copy)
		memcpy(copy, data, size);
	memset(finder->window + MATCH_PREFIX + size, 0, MATCH_SLACK);
}

static __always_inline const u8 *data_at(const struct match_finder *finder, size_t at)
{
	return finder->window + MATCH_PREFIX + at;
}

/* Puts @at in the table for this size of input, and returns what was there. */
static __always_inline size_t replace_seen(u16 *page_table, u32 *large_table, u32 hash, size_t at,
					   bool large)
{
	size_t before = large ? large_table[hash] : page_table[hash];

	if (large)
		large_table[hash] = at;
	else
		page_table[hash] = at;
	return before;
}

/* Notes the word at @at, and returns where its hash was seen before, or 0. */
static __always_inline size_t see_word(struct match_finder *finder, size_t at, bool large)
{
	u32 hash = hash_word(load_word(data_at(finder, at)),
			     large ? LARGE_WORD_HASH_BITS : PAGE_WORD_HASH_BITS);

	return replace_seen(finder->page_seen.by_word, finder->large_seen.by_word, hash, at, large);
}

/* The same for the four bytes at @at. */
static __always_inline size_t see_bytes(struct match_finder *finder, size_t at, bool large)
{
	u32 hash = get_unaligned_le32(data_at(finder, at)) * GOLDEN_PRIME_32 >>
		   (32 - (large ? LARGE_BYTE_HASH_BITS : PAGE_BYTE_HASH_BITS));

	return replace_seen(finder->page_seen.by_bytes, finder->large_seen.by_bytes, hash, at,
			    large);
}

/* Every word is linked, those inside matches too, in a pass that never waits. */
static __always_inline void link_words(struct match_finder *finder, size_t start, size_t size,
				       bool large)
{
	size_t words = DIV_ROUND_UP(size, WORD_SIZE);

	unroll_by(4)
	for (size_t i = 0, at = start; i < words; i++, at += WORD_SIZE)
		finder->word_shifts[i] = see_word(finder, at, large) - at;
	/* A probe may ask for the word after the last, and the first of all finds itself. */
	finder->word_shifts[words] = -WORD_SIZE;
	if (!start)
		finder->word_shifts[0] = -WORD_SIZE;
}

/* How many of the 128 bits at @here come before the first that differs at @shift. */
static __always_inline u64 equal_bits_ahead(const u8 *here, long shift, bool bmi2)
{
	u64 low = load_word(here) ^ load_word(here + shift);
	u64 high = load_word(here + WORD_SIZE) ^ load_word(here + WORD_SIZE + shift);
	u64 first;

	if (bmi2)
		return bmi2_trailing_zeros_128(low, high);
	first = select_equal(low, 0, high, low);
	return 64 * !low + trailing_zeros(first | BIT_ULL(63)) + !first;
}

/* In whole bytes. A bit set in @fence keeps the match from reaching into the last one. */
static __always_inline u64 equal_bits_behind(const u8 *here, long shift, u64 fence)
{
	u64 differences = load_word(here - WORD_SIZE) ^ load_word(here - WORD_SIZE + shift);

	return leading_zeros(differences | fence) & ~7ULL;
}

/* A candidate is its score, with the bits that match from the probe on and its shift. */
static __always_inline struct scored_pair measure(const u8 *here, long shift, u64 fence, u64 bonus,
						  bool bmi2)
{
	u64 ahead = equal_bits_ahead(here, shift, bmi2);
	u64 known = equal_bits_behind(here, shift, fence) + bonus;

	return (struct scored_pair){ (ahead & ~7ULL) + known, ahead, shift };
}

static __always_inline u64 magnitude(long shift)
{
	return 63 - (u64)leading_zeros(-shift);
}

/* Notes the bytes since the last probe too. The candidate that takes longest to find goes last. */
static __always_inline struct scored_pair probe(struct match_finder *finder, size_t at, long last,
						long second_last, long by_word, u64 fence,
						bool large, bool bmi2)
{
	long by_bytes = see_bytes(finder, at, large) - at;
	const u8 *here = data_at(finder, at);
	struct scored_pair best;

	see_bytes(finder, at - 2, large);
	see_bytes(finder, at - 1, large);
	best = measure(here, last, fence, BONUS_LAST, bmi2);
	keep_better(&best, measure(here, second_last, fence, BONUS_SECOND_LAST, bmi2));
	keep_better(&best, measure(here, by_word, fence, BONUS_WORD - magnitude(by_word), bmi2));
	keep_better(&best, measure(here, by_bytes, fence, BONUS_BYTES - magnitude(by_bytes), bmi2));
	return best;
}

/* Returns where the match that has got to @at ends, or a place up to 48 bytes past @end. */
static __always_inline size_t extend(const struct match_finder *finder, size_t at, long shift,
				     size_t end, bool bmi2)
{
	u64 bits;

	do {
		u64 first = equal_bits_ahead(data_at(finder, at), shift, bmi2);
		u64 second = equal_bits_ahead(data_at(finder, at + 16), shift, bmi2);

		bits = select_equal(first, 128, first + second, first);
		at += bits / 8;
	} while (bits == 256 && at < end);
	return at;
}

/* Worth 2% of a large text, whose phrases come back much later, but nothing in a page. */
static __always_inline void see_inside_match(struct match_finder *finder, size_t probe, size_t end)
{
	see_bytes(finder, probe + 1, true);
	see_bytes(finder, (probe + end) / 2, true);
	see_bytes(finder, end - 2, true);
	see_bytes(finder, end - 1, true);
}

static __always_inline size_t name_offset(long shift, long last, long second_last)
{
	size_t name = select_equal(shift, second_last, OFFSET_SECOND_LAST, 1 - shift);

	return select_equal(shift, last, OFFSET_LAST, name);
}

static __always_inline void parse(struct match_finder *finder, size_t start, size_t size,
				  bool large, bool bmi2)
{
	const u64 first_fence = BIT_ULL(63 - 8 * FIRST_PROBE);
	size_t end = start + size, anchor = start, at = start + FIRST_PROBE;
	long last = finder->last_shifts[0], second_last = finder->last_shifts[1];
	struct sequence *sequence = finder->sequences;
	u8 *literal = finder->literals;
	u64 fence = first_fence;

	while (at + MATCH_MIN_LENGTH < end) {
		long by_word = finder->word_shifts[(at - start + WORD_SIZE / 2) / WORD_SIZE];
		struct scored_pair best = probe(finder, at, last, second_last, by_word, fence,
						large, bmi2);
		size_t ahead = best.first, from, to;
		long shift = best.second;

		if (best.score < ENOUGH_SCORE) {
			at += PROBE_STRIDE + (at - anchor) / STRIDE_GROWTH;
			fence = fence >> 8 * PROBE_STRIDE | BIT(7);
			continue;
		}

		from = at - equal_bits_behind(data_at(finder, at), shift, fence) / 8;
		to = at + ahead / 8;
		if (ahead == MEASURED_AHEAD)
			to = extend(finder, to, shift, end, bmi2);

		if (large && to < end)
			see_inside_match(finder, at, to);
		copy_literals(literal, data_at(finder, anchor), from - anchor);
		literal += from - anchor;
		*sequence++ = (struct sequence){
			.literals = from - anchor,
			.length = to - match_origin(from, shift),
			.offset_name = name_offset(shift, last, second_last),
		};

		second_last = select_equal(shift, last, second_last, last);
		last = shift;
		anchor = to;
		at = to + FIRST_PROBE;
		fence = first_fence;
	}
	/* Cutting the last match here keeps a test out of the loop. */
	if (anchor > end) {
		sequence[-1].length -= anchor - end;
		anchor = end;
	}
	copy_literals(literal, data_at(finder, anchor), end - anchor);
	finder->literal_count = literal - finder->literals + end - anchor;
	finder->sequence_count = sequence - finder->sequences;
	finder->last_shifts[0] = last;
	finder->last_shifts[1] = second_last;
}

static __always_inline void parse_page(struct match_finder *finder, size_t size, bool bmi2)
{
	link_words(finder, 0, size, false);
	parse(finder, 0, size, false, bmi2);
}

DEFINE_CPU_PATHS(void, parse_page, (struct match_finder *finder, size_t size),
		 (finder, size, WITH_BMI2))

static __always_inline void parse_large(struct match_finder *finder, size_t start, size_t size,
					bool bmi2)
{
	link_words(finder, start, size, true);
	parse(finder, start, size, true, bmi2);
}

DEFINE_CPU_PATHS(void, parse_large, (struct match_finder *finder, size_t start, size_t size),
		 (finder, start, size, WITH_BMI2))

void kcodec_match_finder_parse(struct match_finder *finder, size_t start, size_t size,
			       enum cpu_path path)
{
	if (finder->large)
		on_cpu_path(path, parse_large, finder, start, size);
	else
		on_cpu_path(path, parse_page, finder, size);
}
