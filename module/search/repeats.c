// SPDX-License-Identifier: GPL-2.0-only
/*
 * The guess samples some words, and charges each for being new, for its new bytes, or for
 * starting a match. The numbers were fitted to lzhuff's real lengths on the training pages.
 * A guess that is too low loses arrays, and one that is too high codes blocks twice.
 */
#include "arch/cpu.h"
#include "search/pointer.h"
#include "search/repeats.h"
#include "search/sample.h"

#define SAMPLES		45

/* These are the costs in LZ77, in sixteenths of a byte. */
#define NEW_WORD_COST	17
#define LEAST_BYTE_COST	3
#define MOST_BYTE_COST	13
#define MATCH_COST	22

/* With this many pointers or matches in the sample, parts of words are likely to match too. */
#define MANY_POINTERS	26
#define MANY_MATCHES	2

/*
 * If the mean word costs more than DEAR_WORD_COST, repeats at any alignment are looked for,
 * in the last COUNTED of STRETCH bytes. MANY_STRINGS of them count as having repeats.
 */
#define DEAR_WORD_COST	48
#define STRETCH		256
#define COUNTED		64
#define MANY_STRINGS	8

/*
 * The stretch lies in the middle of the block, with its positions in a byte. Its last
 * string needs three bytes more, and its counted ones what lies a lag before them.
 */
static_assert(STRETCH <= 256 && (REPEAT_SHORTEST_BLOCK - STRETCH) / 2 >= sizeof(u32) - 1);
static_assert(STRETCH - COUNTED >= REPEAT_LONGEST_LAG);

/* The sample starts at this word, so that what lies a lag before it is in the block. */
#define FIRST_WORD	DIV_ROUND_UP(REPEAT_LONGEST_LAG, WORD_SIZE)

/* sample_step() needs 1 to 63 times as many words as it takes. */
static_assert(REPEAT_SHORTEST_BLOCK / WORD_SIZE - FIRST_WORD >= SAMPLES);
static_assert(REPEAT_BLOCK_SIZE / WORD_SIZE / SAMPLES < 64);
/* Four bytes of each sampled word are marked as seen, and the marks are added up in a byte. */
static_assert(4 * SAMPLES < 256);

static __always_inline u16 *slot_of(struct repeat_scratch *scratch, u64 word)
{
	return &scratch->slots[hash_word(word, REPEAT_HASH_BITS)];
}

/* Going down leaves each slot with the first word that has its hash. */
static void note_words(const u8 *data, size_t words, struct repeat_scratch *scratch)
{
	unroll_by(8)
	for (size_t i = words - 1; i; i--)
		*slot_of(scratch, load_word(data + i * WORD_SIZE)) = i;
}

/* Zeros are nearly free, and so are the bytes that a word shares with one of two before it. */
static __always_inline size_t count_new_bytes(u64 word, u64 before, u64 at_lag)
{
	u64 flags = flag_nonzero(word) & flag_nonzero(word ^ before) & flag_nonzero(word ^ at_lag);

	return sum_of_bytes(flags >> 7 & EACH_BYTE(1));
}

/* A literal is cheap if the data has few different bytes. */
static size_t cost_of_new_byte(const u8 seen[256])
{
	u64 values = 0;

	unroll_by(8)
	for (size_t i = 0; i < 256; i += WORD_SIZE)
		values += load_word(seen + i);
	return min_t(size_t, LEAST_BYTE_COST + sum_of_bytes(values) / 2, MOST_BYTE_COST);
}

/*
 * The rows of a database and the digits of decimal fractions repeat at any distance, so
 * the sample of words misses them. This looks at every position of one short stretch.
 * It counts the strings of four bytes that have come before in it, unless differences
 * at @lag or at a word would remove them too, or they are mostly zeros.
 */
static size_t count_short_repeats(const u8 *data, size_t size, u8 lag, u8 last[256])
{
	const u8 *start = data + (size - STRETCH) / 2;
	size_t count = 0;

	memset(last, 0, 256);
	unroll_by(4)
	for (size_t i = 0; i < STRETCH - COUNTED; i++)
		last[hash_word(get_unaligned_le32(start + i), 8)] = i;
	unroll_by(2)
	for (size_t i = STRETCH - COUNTED; i < STRETCH; i++) {
		u32 string = get_unaligned_le32(start + i);
		u32 earlier = get_unaligned_le32(start + last[hash_word(string, 8)]);
		u32 at_lag = get_unaligned_le32(start + i - lag);
		u32 before = get_unaligned_le32(start + i - WORD_SIZE);

		count += (string == earlier) & (string != at_lag) & (string != before) &
			 ((u16)string != 0) & (string >> 16 != 0);
	}
	return count;
}

struct lz_guess kcodec_guess_lz(const u8 *data, size_t size, u8 lag,
				struct repeat_scratch *scratch)
{
	size_t words = size / WORD_SIZE, step = sample_step(words - FIRST_WORD, SAMPLES);
	size_t new_words = 0, new_bytes = 0, matches = 0, pointers = 0, strings = 0, cost;
	const u8 *here = data + FIRST_WORD * WORD_SIZE;
	u8 *seen = scratch->seen;
	/* At a shorter lag, a word would be compared with a part of itself. */
	size_t word_lag = max_t(size_t, lag, WORD_SIZE);

	/* The sample reads only slots that its own words have written, so none is cleared. */
	note_words(data, words, scratch);
	memset(seen, 0, sizeof(scratch->seen));
	for (size_t i = 0; i < SAMPLES; i++, here += step) {
		u64 word = load_word(here), before = load_word(here - WORD_SIZE);
		const u8 *first = data + *slot_of(scratch, word) * WORD_SIZE;
		bool is_run = word == before;
		bool is_repeat = (first != here) & (load_word(first) == word);
		size_t is_new = !(is_run | is_repeat);

		new_words += is_new;
		new_bytes += is_new * count_new_bytes(word, before, load_word(here - word_lag));
		/* A repeat that only continues a match costs nothing. */
		matches += is_repeat & (word != before) & (load_word(first - WORD_SIZE) != before);
		pointers += looks_like_pointer(word);
		seen[here[0]] = 1;
		seen[here[2]] = 1;
		seen[here[5]] = 1;
		seen[here[6]] = 1;
	}
	cost = NEW_WORD_COST * new_words + cost_of_new_byte(seen) * new_bytes +
	       MATCH_COST * matches;
	if (pointers >= MANY_POINTERS)
		cost /= 2;
	else if (matches >= MANY_MATCHES)
		cost -= cost / 4;
	if (cost > DEAR_WORD_COST * SAMPLES) {
		strings = count_short_repeats(data, size, lag, seen);
		cost -= cost * min_t(size_t, strings, COUNTED * 3 / 4) / COUNTED;
	}
	return (struct lz_guess){
		.length = cost * words / (16 * SAMPLES),
		.has_repeats = pointers >= MANY_POINTERS || matches >= MANY_MATCHES ||
			       strings >= MANY_STRINGS,
	};
}

/* Each quarter of a block starts with a probe, which is looked for in the other blocks. */
#define QUARTERS	4
#define PROBE_SIZE	(4 * WORD_SIZE)

static_assert(REPEAT_SHORTEST_BLOCK / QUARTERS >= PROBE_SIZE);

static const u8 *probe_at(const u8 *data, size_t size, size_t probe)
{
	size_t block = probe / QUARTERS, words = size_of_block(size, block) / WORD_SIZE;

	return data + block * REPEAT_BLOCK_SIZE + probe % QUARTERS * (words / QUARTERS) * WORD_SIZE;
}

/* Two words go into the hash, since an array of small numbers has few different ones. */
static __always_inline u16 *slot_of_probe(struct repeat_scratch *scratch, const u8 *at)
{
	return slot_of(scratch, load_word(at) + (load_word(at + PROBE_SIZE - WORD_SIZE) << 20));
}

/* A slot holds the number of a probe plus 1, or 0. */
static void note_probes(const u8 *data, size_t size, u32 blocks, struct repeat_scratch *scratch)
{
	memset(scratch->slots, 0, sizeof(scratch->slots));
	for (; blocks; blocks &= blocks - 1) {
		size_t first = trailing_zeros(blocks) * QUARTERS;

		for (size_t probe = first; probe < first + QUARTERS; probe++) {
			const u8 *at = probe_at(data, size, probe);

			/* A run of equal words is in many blocks, but costs an array nothing. */
			if (load_word(at) != load_word(at + WORD_SIZE) &&
			    load_word(at + 2 * WORD_SIZE) != load_word(at + 3 * WORD_SIZE))
				*slot_of_probe(scratch, at) = probe + 1;
		}
	}
}

static __always_inline bool probes_are_equal(const u8 *a, const u8 *b)
{
	u64 differences = 0;

	unroll_by(4)
	for (size_t i = 0; i < PROBE_SIZE; i += WORD_SIZE)
		differences |= load_word(a + i) ^ load_word(b + i);
	return !differences;
}

u32 kcodec_find_copied_blocks(const u8 *data, size_t size, u32 blocks,
			      struct repeat_scratch *scratch)
{
	/* For each block, a bit for each quarter that has something of another block. */
	u8 shared[REPEAT_MAX_BLOCKS] = { 0 };
	u32 copied = 0;

	note_probes(data, size, blocks, scratch);
	for (; blocks; blocks &= blocks - 1) {
		size_t block = trailing_zeros(blocks), end = size_of_block(size, block);
		const u8 *start = data + block * REPEAT_BLOCK_SIZE;

		for (size_t at = 0; at + PROBE_SIZE <= end; at += WORD_SIZE) {
			size_t slot = *slot_of_probe(scratch, start + at), probe = slot - 1;

			if (likely(!slot) || probe / QUARTERS == block ||
			    !probes_are_equal(start + at, probe_at(data, size, probe)))
				continue;
			shared[probe / QUARTERS] |= BIT(probe % QUARTERS);
			shared[block] |= BIT(at * QUARTERS / REPEAT_BLOCK_SIZE);
		}
	}
	/* One quarter may be chance, so it takes two. */
	for (size_t block = 0; block < REPEAT_MAX_BLOCKS; block++)
		if (shared[block] & (shared[block] - 1))
			copied |= BIT(block);
	return copied;
}
