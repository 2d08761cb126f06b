// SPDX-License-Identifier: GPL-2.0-only
/*
 * The word mode is good at narrow words, whose top two bytes are zero, and at plain text.
 * Any other word is called odd here. Most heaps have few odd words, and need no further test.
 *
 * The limits count words in a sample of CONTENT_SAMPLES, and suit the training pages. The
 * wrong mode makes a page 10 to 40% larger, and running both takes about twice as long.
 */
#include "codecs/tans/choice.h"
#include "search/content.h"
#include "search/entropy.h"
#include "search/repeats.h"
#include "search/sample.h"
#include "search/text_word.h"

/* Up to so many odd words, the word mode is always tried. */
#define SOME_ODD		9
/* Text with more odd words is in another alphabet, for which the lanes make their own code. */
#define ODD_IN_TEXT		7
/* In a larger text, the deeper search of the lanes wins about as often as it loses. */
#define LARGEST_TEXT		8192
/* From so many words of plain text on, it matters what sort of text it is. */
#define MOSTLY_TEXT		24
/* Records are aligned to words if they have so many narrow ones, and not too many odd. */
#define NARROW_IN_RECORDS	4
#define ODD_IN_RECORDS		20
/* A picture has so many words that are one pixel twice. */
#define PIXEL_PAIRS		10

/*
 * Counters are looked for at COUNTER_PLACES places, in rows of up to LONGEST_ROW words or bytes,
 * and may be missing at MOST_MISSES. With one more, SQLite's tables take 15% longer, in vain.
 */
#define COUNTER_PLACES		5
#define LONGEST_ROW		48
#define MOST_MISSES		2

/*
 * The lanes get a try if ODD_IN_BLOCK dear words of each block were odd, and the word mode
 * has taken LZ_PERCENT of a guess at LZ77. Lower limits save under 0.1% on heaps, and let
 * more of them be coded twice.
 */
#define ODD_IN_BLOCK		16
#define LZ_PERCENT		120
/* With so many odd words in each block, a lower percentage is enough. */
#define MANY_ODD_IN_BLOCK	96
#define LOW_LZ_PERCENT		105

/*
 * They also get one if a script of LONG_SCRIPT bytes has taken ENTROPY_PERCENT of its entropy.
 * At 100, a tenth of a debugger's pages are coded twice for nothing.
 */
#define LONG_SCRIPT		512
#define ENTROPY_PERCENT		106
#define SCRIPT_PIECE		16

/* The lanes always get a try at an input above this size, whose far repeats no sample shows. */
#define LARGEST_GUESS		16384
#define SMALLEST_GUESS		(2 * CONTENT_SAMPLES * WORD_SIZE)

struct word_counts {
	size_t odd, text, narrow, pixel_pairs;
};

static struct word_counts count_words(const u8 *data, size_t size)
{
	size_t step = odd_sample_step(size / WORD_SIZE, CONTENT_SAMPLES), wide = 0, used = 0;
	struct word_counts counts = { 0 };

	unroll_by(4)
	for (size_t i = 0; i < CONTENT_SAMPLES; i++, data += step) {
		u64 word = load_word(data);

		used += word != 0;
		wide += word >> 48 != 0;
		counts.text += is_plain_text(word);
		counts.pixel_pairs += (u32)word == word >> 32;
	}
	counts.odd = wide - counts.text;
	counts.narrow = used - wide;
	counts.pixel_pairs -= CONTENT_SAMPLES - used;
	return counts;
}

static bool is_worth_trying(struct word_counts counts, enum content content, size_t size)
{
	switch (content) {
	case CONTENT_HEAP:
		return counts.pixel_pairs < PIXEL_PAIRS;
	case CONTENT_RECORDS:
		return counts.narrow >= NARROW_IN_RECORDS && counts.odd <= ODD_IN_RECORDS;
	case CONTENT_TEXT:
		return counts.odd <= ODD_IN_TEXT && size <= LARGEST_TEXT;
	default:
		return false;
	}
}

bool kcodec_tans_words_may_win(const u8 *data, size_t size)
{
	struct word_counts counts;

	if (size < SMALLEST_GUESS)
		return true;
	counts = count_words(data, size);
	if (counts.odd <= SOME_ODD && counts.text < MOSTLY_TEXT)
		return true;
	return is_worth_trying(counts, kcodec_guess_content(data, size).content, size);
}

/* Tells whether the word at @first changes by the same step twice, at some distance. */
static bool starts_trend(const u8 *first)
{
	u64 word = load_word(first);

	unroll_by(4)
	for (size_t distance = WORD_SIZE; distance <= LONGEST_ROW * WORD_SIZE;
	     distance += WORD_SIZE) {
		u64 next = load_word(first + distance);

		if (2 * next - word == load_word(first + 2 * distance) && next != word)
			return true;
	}
	return false;
}

bool kcodec_tans_has_counters(const u8 *data, size_t size)
{
	size_t words = size / WORD_SIZE, misses = 0;

	/* A larger input has no time to spare for being coded twice. */
	if (words <= 2 * LONGEST_ROW || size > BLOCK_BYTES)
		return false;
	for (size_t i = 0; i < COUNTER_PLACES && misses <= MOST_MISSES; i++) {
		size_t place = sample_place(i, words - 2 * LONGEST_ROW);

		misses += !starts_trend(data + place * WORD_SIZE);
	}
	return misses <= MOST_MISSES;
}

/* Tells whether no style suits the last block's script, so that a code of its own may be better. */
static bool has_odd_script(struct tans_encoder *encoder)
{
	const u8 *script = encoder->lists.script;
	size_t length = encoder->lists.script_end - script, sample_bits;
	struct tally tally;

	if (length < LONG_SCRIPT)
		return false;
	tally = start_tally((u8 *)encoder->word_heads);
	for (size_t i = 0; i < TALLY_MAX_SIZE / SCRIPT_PIECE; i++)
		tally_bytes(&tally, script + sample_place(i, length - SCRIPT_PIECE), SCRIPT_PIECE);
	sample_bits = 8 * encoder->script_size * TALLY_MAX_SIZE / length;
	return 100 * sample_bits > ENTROPY_PERCENT * (tally_bits(&tally) + tally_values(&tally));
}

/*
 * Tells whether the last block is mostly text, with binary fields in it, as serialised
 * messages are. The word mode spends a word on each field, and the guess at LZ77 is blind there.
 */
static bool is_broken_text(const struct tans_encoder *encoder)
{
	const struct tans_lists *lists = &encoder->lists;

	return lists->texts_end > lists->texts && lists->texts_end[-1] >= BLOCK_BYTES * 3 / 4;
}

static_assert(sizeof(struct repeat_scratch) <= sizeof(((struct tans_encoder *)0)->word_heads));
static_assert(SMALLEST_GUESS - REPEAT_SHORTEST_BLOCK >= 0);

bool kcodec_tans_lanes_may_win(struct tans_encoder *encoder, size_t size, size_t length)
{
	size_t odd = encoder->odd_words * BLOCK_BYTES / size, guess = 0;

	if (size < SMALLEST_GUESS || size > LARGEST_GUESS || has_odd_script(encoder))
		return true;
	if (odd < ODD_IN_BLOCK)
		return false;
	if (is_broken_text(encoder))
		return true;
	for (size_t at = 0; at + REPEAT_SHORTEST_BLOCK <= size; at += REPEAT_BLOCK_SIZE)
		guess += kcodec_guess_lz(words_of(encoder) + at,
					 size_of_block(size, at / REPEAT_BLOCK_SIZE), WORD_SIZE,
					 (struct repeat_scratch *)encoder->word_heads).length;
	return 100 * length > (odd < MANY_ODD_IN_BLOCK ? LZ_PERCENT : LOW_LZ_PERCENT) * guess;
}
