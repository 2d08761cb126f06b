// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each guess looks at 32 words, in passes of rising cost, and a heap leaves early.
 *
 * The limits suit the training pages, and text and programs of other origins. A wrong
 * guess costs size or time, and nothing else. The parsers for bytes are the slower ones,
 * so each limit that lets more pass for text or packed data trades a heap's speed for size.
 */
#include "arch/cpu.h"
#include "search/content.h"
#include "search/sample.h"
#include "search/text_word.h"

#define SAMPLES			CONTENT_SAMPLES
/* A sampled word is compared with the next, so the last must have one behind it. */
#define SHORTEST_GUESS		(2 * SAMPLES * WORD_SIZE)

/* Text fills the top two bytes of a word. Of GLANCES words, FEWEST_WIDE must do so. */
#define GLANCES			8
#define FEWEST_WIDE		4
/* Text may lie among zeros, but this many sampled words must be text. */
#define FEWEST_TEXT_WORDS	8
/*
 * kcodec_guess_content() wants this many, and lets the others be anything, such as a heap's
 * headers. Sparser strings would shrink by 6% in a parser for bytes, but take 30% longer.
 */
#define DENSE_TEXT_WORDS	24
/* This many spaces or newlines tell UTF-16 from an array of 16-bit numbers. */
#define FEWEST_SPACES		2
/* In text, at least one in this many changes from byte to byte is one of the upper four bits. */
#define STEPS_PER_LEAP		5
/* Text is mostly numbers if this percentage of it is digits, commas, points or signs. */
#define DIGITS_PERCENT		43

/* A heap is certain if this many sampled words have the same top byte as the next word. */
#define SURELY_ALIGNED		10

/*
 * These count bytes, of the 248 in PACKED_SAMPLES words. Packed data has many that are
 * above 127, as machine code has, or letters, as names have, or below 32, as numbers of
 * variable length have. It has fewer zeros and digits than the rows of a database.
 */
#define PACKED_SAMPLES		31
#define CODE_BYTES		72
#define NAME_BYTES		80
#define VARINT_BYTES		110
#define ROW_ZEROS		141
#define ROW_DIGITS		40
/* Strings that each end in a zero are text if they fill this many of those bytes. */
#define STRING_BYTES		192
/* Bytes of fewer values match everywhere by chance, which would double the worst time. */
#define FEWEST_VALUES		17
/* In aligned 32-bit numbers, the top bytes have this many more zeros than the low bytes. */
#define ALIGNED_ZEROS		14
/* The opcode in the top byte of a RISC instruction is above 127 this many times more often. */
#define OPCODE_BYTES		14

/* sum_of_bytes() adds these up. */
static_assert(PACKED_SAMPLES * WORD_SIZE < 256 && SAMPLES / 2 * WORD_SIZE < 256);

#define TOP_BITS		EACH_BYTE(0x80)
#define EACH_UNIT(x)		(0x0001000100010001ULL * (x))
#define TOP_UNIT_BITS		EACH_UNIT(0x8000)

struct sample {
	const u8 *data;
	size_t step;
};

static __always_inline u64 word_of(struct sample sample, size_t i)
{
	return load_word(sample.data + i * sample.step);
}

/* Sets the top bit of each byte that is ASCII, and at least @least. */
static __always_inline u64 flag_ascii_from(u64 word, u8 least)
{
	return ((word & ~TOP_BITS) + EACH_BYTE(0x80 - least)) & ~word & TOP_BITS;
}

/* Returns 1 in each byte from @first to @last, which are both ASCII. */
static __always_inline u64 bytes_within(u64 word, u8 first, u8 last)
{
	return (flag_ascii_from(word, first) ^ flag_ascii_from(word, last + 1)) >> 7;
}

/* Sets the top bit of each 16-bit unit that is at least @least. */
static __always_inline u64 flag_units_from(u64 word, u16 least)
{
	u64 carries = (word & ~TOP_UNIT_BITS) + EACH_UNIT(0x8000 - least % 0x8000);

	return (least >= 0x8000 ? carries & word : carries | word) & TOP_UNIT_BITS;
}

static __always_inline u64 flag_units(u64 word, u16 first, u16 last)
{
	return flag_units_from(word, first) ^ flag_units_from(word, last + 1);
}

static __always_inline bool is_utf16(u64 word)
{
	u64 alphabets = flag_units(word, '\t', '~') | flag_units(word, 0xa0, 0x20ff);
	/* These are kana, ideographs, Hangul and the full-width signs. */
	u64 east_asian = flag_units(word, 0x3000, 0x30ff) | flag_units(word, 0x4e00, 0x9fff) |
			 flag_units(word, 0xac00, 0xd7a3) | flag_units(word, 0xff01, 0xff9f);

	return (alphabets | east_asian) == TOP_UNIT_BITS;
}

/* Returns where the zeros start that fill the last page of a text file, or else @size. */
static __always_inline size_t find_tail(const u8 *data, size_t size)
{
	size_t low = 1, high = size / WORD_SIZE - 1;
	u64 rest = 0;

	/* A heap often ends in a zero, so one branch tests that together with the start. */
	if (likely((load_word(data + high * WORD_SIZE) != 0) + !data[7]) ||
	    !is_utf8(load_word(data)) || !is_utf8(load_word(data + WORD_SIZE)))
		return size;
	while (high - low > 1) {
		size_t middle = (low + high) / 2;

		if (load_word(data + middle * WORD_SIZE))
			low = middle;
		else
			high = middle;
	}
	/* The search may have found a gap instead. A word in each cache line tells. */
	for (size_t at = high * WORD_SIZE; at + WORD_SIZE <= size; at += CACHE_LINE_BYTES)
		rest |= load_word(data + at);
	return rest ? size : high * WORD_SIZE;
}

/* Of SAMPLES words, so many must be text, and so many may be neither text nor zero. */
struct text_limits {
	size_t fewest_text, most_others;
};

/* Most text is ASCII throughout, which takes a third of the time to see. */
static bool is_all_plain(struct sample sample)
{
	u64 flags = 0;

	unroll_by(8)
	for (size_t i = 0; i < SAMPLES; i++)
		flags |= flag_not_plain(word_of(sample, i));
	return !flags;
}

static __always_inline bool is_mostly_text(struct sample sample, bool utf16,
					   struct text_limits limits)
{
	size_t others = 0, text = 0;

	for (size_t i = 0; i < SAMPLES && others <= limits.most_others; i++) {
		u64 word = word_of(sample, i);
		bool is_text = utf16 ? is_utf16(word) : is_utf8(word);

		text += is_text;
		others += is_text < (word != 0);
	}
	return text >= limits.fewest_text &&
	       others * SAMPLES <= limits.most_others * (text + others);
}

/*
 * Pixels and sound can pass for UTF-8 too, if their values keep to a narrow range. But ASCII
 * has signs or spaces, and its neighbouring bytes are seldom close. Other scripts have lead bytes.
 */
static enum content tell_utf8(struct sample sample)
{
	u64 digits = 0, signs = 0, leads = 0, steps = 0, leaps = 0;

	for (size_t i = 0; i < SAMPLES; i += 2) {
		u64 word = word_of(sample, i), change = (word ^ word >> 8) << 8;

		digits += bytes_within(word, ',', '9');
		signs |= bytes_within(word, '\t', '/');
		leads |= word & word << 1 & TOP_BITS;
		steps += nonzero_bytes(change);
		leaps += nonzero_bytes(change & EACH_BYTE(0xf0));
	}
	if (!(signs | leads) || STEPS_PER_LEAP * sum_of_bytes(leaps) < sum_of_bytes(steps))
		return CONTENT_HEAP;
	return 100 * sum_of_bytes(digits) >= DIGITS_PERCENT * (SAMPLES / 2 * WORD_SIZE) ?
	       CONTENT_DIGITS : CONTENT_TEXT;
}

static bool has_wide_spaces(struct sample sample)
{
	u64 found = 0;

	for (size_t i = 0; i < SAMPLES; i++) {
		u64 word = word_of(sample, i);

		found += (flag_units(word, ' ', ' ') | flag_units(word, '\n', '\n')) >> 15;
	}
	return sum_of_bytes(found) >= FEWEST_SPACES;
}

static noinline enum content tell_text(struct sample sample, struct text_limits limits)
{
	if (is_all_plain(sample) || is_mostly_text(sample, false, limits))
		return tell_utf8(sample);
	if (is_mostly_text(sample, true, limits) && has_wide_spaces(sample))
		return CONTENT_UTF16;
	return CONTENT_HEAP;
}

/* In a short tail the words overlap. They keep off its last one, which may end in zeros. */
static __always_inline struct sample sample_of_text(const u8 *data, size_t size)
{
	return (struct sample){
		data, size < SHORTEST_GUESS ? (size - 2 * WORD_SIZE) / SAMPLES :
					      odd_sample_step(size / WORD_SIZE, SAMPLES)
	};
}

static struct content_guess guess_text(const u8 *data, size_t size, struct text_limits limits)
{
	size_t used, wide = 0;
	struct sample sample;
	enum content content;

	if (size < SHORTEST_GUESS)
		return (struct content_guess){ CONTENT_HEAP, size };
	used = find_tail(data, size);
	sample = sample_of_text(data, used);
	unroll_by(GLANCES)
	for (size_t i = SAMPLES / GLANCES - 1; i < SAMPLES; i += SAMPLES / GLANCES)
		wide += word_of(sample, i) >> 48 != 0;
	content = wide < FEWEST_WIDE ? CONTENT_HEAP : tell_text(sample, limits);
	return (struct content_guess){ content, is_text(content) ? used : size };
}

struct content_guess kcodec_guess_text(const u8 *data, size_t size, size_t most_others)
{
	return guess_text(data, size, (struct text_limits){ FEWEST_TEXT_WORDS, most_others });
}

bool kcodec_is_string_pool(const u8 *data, size_t size)
{
	struct sample sample = sample_of_text(data, size);
	size_t others = 0, string_ends = 0;
	u64 nonzero = TOP_BITS;

	/* Most text has no zero at all, which is quicker to see. */
	unroll_by(8)
	for (size_t i = 0; i < SAMPLES; i++)
		nonzero &= flag_nonzero(word_of(sample, i));
	if (nonzero == TOP_BITS)
		return false;
	for (size_t i = 0; i < SAMPLES; i++) {
		u64 word = word_of(sample, i);

		if (likely(is_utf8(word)) || !word)
			continue;
		others++;
		string_ends += is_utf8(word | (nonzero_bytes(word) ^ EACH_BYTE(1)) * ' ');
	}
	return 2 * string_ends > others;
}

static bool has_many_values(struct sample sample)
{
	u64 seen = 0;

	for (size_t i = 0; i < PACKED_SAMPLES; i++) {
		const u8 *bytes = sample.data + i * sample.step;

		unroll_by(4)
		for (size_t k = 0; k < WORD_SIZE; k += 2)
			seen |= BIT_ULL(bytes[k + k / 4] % 64);
	}
	return count_ones(seen) >= FEWEST_VALUES;
}

static enum content tell_binary(struct sample sample)
{
	u64 high = 0, letters = 0, digits = 0, printable = 0, nonzero = 0;
	const size_t bytes = PACKED_SAMPLES * WORD_SIZE;

	for (size_t i = 0; i < PACKED_SAMPLES; i++) {
		u64 word = word_of(sample, i);

		high += (word & TOP_BITS) >> 7;
		letters += bytes_within(word | EACH_BYTE('a' - 'A'), 'a', 'z');
		digits += bytes_within(word, '0', '9');
		printable += flag_ascii_from(word, ' ') >> 7;
		nonzero += nonzero_bytes(word);
	}
	if (16 * sum_of_bytes(printable) >= 15 * sum_of_bytes(nonzero))
		return sum_of_bytes(printable) >= STRING_BYTES ? CONTENT_TEXT : CONTENT_RECORDS;
	if (sum_at_place(nonzero, 0) >= sum_at_place(nonzero, 3) + ALIGNED_ZEROS ||
	    bytes - sum_of_bytes(nonzero) >= ROW_ZEROS || sum_of_bytes(digits) >= ROW_DIGITS)
		return CONTENT_RECORDS;
	if (sum_of_bytes(high) >= CODE_BYTES)
		return sum_at_place(high, 3) >= sum_at_place(high, 2) + OPCODE_BYTES ?
		       CONTENT_RISC : CONTENT_PACKED;
	if (sum_of_bytes(letters) >= NAME_BYTES ||
	    bytes - sum_of_bytes(high + printable) >= VARINT_BYTES)
		return CONTENT_PACKED;
	return CONTENT_RECORDS;
}

struct content_guess kcodec_guess_content(const u8 *data, size_t size)
{
	const struct text_limits limits = { DENSE_TEXT_WORDS, SAMPLES - DENSE_TEXT_WORDS };
	struct content_guess guess = guess_text(data, size, limits);
	struct sample sample = { .data = data };
	size_t aligned = 0, unaligned = 0;
	bool is_aligned;

	if (is_text(guess.content) || size < SHORTEST_GUESS)
		return guess;
	/* In a heap, the top bytes of neighbouring words are equal more often than other bytes. */
	sample.step = odd_sample_step(size / WORD_SIZE, SAMPLES);
	for (size_t i = 0; i < SAMPLES; i++, data += sample.step) {
		aligned += data[7] == data[WORD_SIZE + 7];
		unaligned += data[1] == data[WORD_SIZE + 4];
	}
	is_aligned = aligned > unaligned + SAMPLES / 6 || aligned > SAMPLES * 3 / 4;
	if (is_aligned && aligned >= SURELY_ALIGNED)
		return guess;
	guess.content = tell_binary(sample);
	if (guess.content != CONTENT_RECORDS && !has_many_values(sample))
		guess.content = CONTENT_RECORDS;
	if (is_aligned && guess.content == CONTENT_RECORDS)
		guess.content = CONTENT_HEAP;
	return guess;
}
