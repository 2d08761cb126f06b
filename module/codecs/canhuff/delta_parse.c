// SPDX-License-Identifier: GPL-2.0-only
/* Finds the words of a block that are not zero, and a reference for each. */
#include "codecs/canhuff/delta_bitmap.h"
#include "codecs/canhuff/delta_encoder.h"
#include "search/hash_chain.h"

/* The data that one byte of the bitmap stands for. */
#define SCAN_SIZE	(8 * WORD_SIZE)

/* A new offset must make the XOR this many bits shorter. */
#define OFFSET_GAIN	6
/* If the candidate differs in its top two bytes, the word is searched for as text. */
#define TEXT_DIFF	BIT_ULL(48)

/* Looking for trends slows both directions, so a sample must have this many first. */
#define TREND_SAMPLES	16
#define TREND_HITS	3

/* Bit i of the result tells that word i is not zero. */
static __always_inline u8 scan_words(const u8 *words, size_t count)
{
	size_t zeros = 0;

	unroll_by(8)
	for (size_t i = count; i--;)
		zeros = append_zero_flag(zeros, load_word(words + i * WORD_SIZE));
	return ~zeros;
}

/* Codes the bitmap as a flag for each byte, and then the bytes that differ from the last. */
static size_t code_bitmap(const u8 *bitmap, size_t size, u8 *dst)
{
	size_t flag_bytes = DIV_ROUND_UP(size, 8);
	u8 *next = dst + flag_bytes;
	/* The first byte is always sent. */
	u64 last = (u8)~bitmap[0];

	for (size_t i = 0; i < flag_bytes; i++) {
		u64 bytes = load_word(bitmap + 8 * i), changes = bytes ^ (bytes << 8 | last);
		/* Each byte of @places counts the changes below it. */
		u64 changed = nonzero_bytes(changes), places = EACH_BYTE(changed << 8);

		dst[i] = nonzero_mask(changes);
		unroll_by(8)
		for (size_t k = 0; k < 8; k++, places >>= 8) {
			/* Hide @places, or GCC shifts a fresh copy each time. */
			OPTIMIZER_HIDE_VAR(places);
			next[(u8)places] = bitmap[8 * i + k];
		}
		next += sum_of_bytes(changed);
		last = bytes >> 56;
	}
	return next - dst;
}

static noinline void scan_block(struct delta_encoder *encoder, const u8 *data, size_t words)
{
	size_t size = DIV_ROUND_UP(words, 8);
	u8 *bitmap = encoder->bitmap;

	unroll_by(2)
	for (size_t i = 0; i < words / 8; i++)
		bitmap[i] = scan_words(data + i * SCAN_SIZE, 8);
	if (words % 8)
		bitmap[size - 1] = scan_words(data + (size - 1) * SCAN_SIZE, words % 8);
	/* The first word's bit means nothing. Setting it makes a full page's bytes all equal. */
	bitmap[0] |= 1;
	/* Repeats cost nothing, so they fill the bitmap up to a whole word. */
	for (size_t i = size; i % 8; i++)
		bitmap[i] = bitmap[size - 1];
	encoder->coded_bitmap_size = code_bitmap(bitmap, size, encoder->coded_bitmap);
}

static __always_inline size_t hash_half(u32 half, unsigned int bits)
{
	return half * HASH_FOUR_BYTES >> (32 - bits);
}

static __always_inline u16 *text_slot(struct delta_history *history, const u8 *bytes)
{
	return &history->text[hash_half(get_unaligned_le32(bytes), DELTA_TEXT_HASH_BITS)];
}

/*
 * Records the word at @position. Returns the last word with its low half if the two
 * are equal, and otherwise the last one with its bytes 2 to 5, as a near pointer has.
 */
static __always_inline size_t find_word(struct delta_history *history, const u8 *window,
					size_t position)
{
	u64 word = load_word(window + position);
	size_t middle = hash_half(get_unaligned_le32(window + position + 2), DELTA_WORD_HASH_BITS);
	size_t low_half = hash_half(word, DELTA_WORD_HASH_BITS);
	size_t similar = history->words[middle].by_middle;
	size_t equal = history->words[low_half].by_low_half;

	/* Hide the hashes, or GCC spends instructions on keeping the two addresses. */
	OPTIMIZER_HIDE_VAR(middle);
	OPTIMIZER_HIDE_VAR(low_half);
	history->words[middle].by_middle = position;
	history->words[low_half].by_low_half = position;
	return select_equal(word, load_word(window + equal), equal, similar);
}

/*
 * Looks for either half of the word at any alignment, and returns @candidate if
 * neither is found. The table holds the position of four bytes less 4, which is
 * where a reference starts if they are its upper half.
 */
static __always_inline size_t find_text(struct delta_encoder *encoder, const u8 *window,
					const u8 *word, size_t position, size_t candidate)
{
	struct delta_history *history = &encoder->history;
	size_t low = *text_slot(history, word) + 4;
	size_t high = *text_slot(history, word + 4);

	/* A reference must end before the word. Only @low can fail that, by up to 4 bytes. */
	low = min_t(size_t, low, position - WORD_SIZE);
	candidate = select_equal(get_unaligned_le32(word), get_unaligned_le32(window + low), low,
				 candidate);
	candidate = select_equal(get_unaligned_le32(word + 4),
				 get_unaligned_le32(window + high + 4), high, candidate);
	/* The strings that reach into the word before are worth their time only in machine code. */
	if (encoder->may_be_code) {
		unroll_by(3)
		for (long i = -3; i < 0; i++)
			*text_slot(history, word + i) = position + i - 4;
	}
	unroll_by(5)
	for (size_t i = 0; i <= 4; i++)
		*text_slot(history, word + i) = position + i - 4;
	return candidate;
}

/* Returns WORD_SIZE, plus the number of non-zero bytes in @a, less that in @b. */
static __always_inline u64 compare_byte_counts(u64 a, u64 b)
{
	return sum_of_bytes(EACH_BYTE(1) + nonzero_bytes(a) - nonzero_bytes(b));
}

struct parser {
	long back;
	size_t diff_count, offset_count;
	u64 text_diff;
};

/* Keeps the offset for listed word @index, or takes a new one that leads to its candidate. */
static __always_inline void parse_word(struct delta_encoder *encoder, const u8 *window,
				       struct parser *parser, size_t index)
{
	struct reference kept = { .back = parser->back }, other;
	size_t position, candidate, token;
	const u8 *word;

	encoder->tokens[index + DELTA_LOOKAHEAD] =
		find_word(&encoder->history, window,
			  delta_position(encoder->positions, index + DELTA_LOOKAHEAD));

	position = delta_position(encoder->positions, index);
	candidate = encoder->tokens[index];
	word = window + position;
	other.diff = load_word(word) ^ load_word(window + candidate);

	if (unlikely(other.diff >= parser->text_diff)) {
		/* Hide @word, so that the common path keeps nothing in registers for this one. */
		OPTIMIZER_HIDE_VAR(word);
		candidate = find_text(encoder, window, word, position, candidate);
		kept.diff = load_word(word) ^ load_word(word + kept.back);
		other.diff = load_word(word) ^ load_word(window + candidate);
		other.back = candidate - position;
		/* In text, the candidate must save at least two literals. */
		token = replace_if_below(WORD_SIZE + 1, compare_byte_counts(kept.diff, other.diff),
					 &kept, other, &parser->offset_count);
	} else {
		kept.diff = load_word(word) ^ load_word(word + kept.back);
		other.back = candidate - position;
		token = replace_if_below(((other.diff + 1) << OFFSET_GAIN) - 1, kept.diff,
					 &kept, other, &parser->offset_count);
	}

	/* Each array is written for every word, and the counts decide what stays. */
	parser->back = kept.back;
	encoder->backs[parser->offset_count] = kept.back;
	encoder->tokens[index] = token;
	encoder->diffs[parser->diff_count] = kept.diff;
	encoder->owners[parser->diff_count] = index;
	parser->diff_count += kept.diff != 0;
}

void kcodec_delta_parse(struct delta_encoder *encoder, size_t count)
{
	struct parser parser = {
		.back = encoder->backs[encoder->offset_count],
		.diff_count = encoder->diff_count,
		.offset_count = encoder->offset_count,
		.text_diff = TEXT_DIFF,
	};
	const u8 *window = encoder->window;

	/* Hide the constant, or GCC loads it again for every word. */
	OPTIMIZER_HIDE_VAR(parser.text_diff);
	for (size_t index = encoder->parsed; index < count; index++)
		parse_word(encoder, window, &parser, index);
	encoder->parsed = count;
	encoder->diff_count = parser.diff_count;
	encoder->offset_count = parser.offset_count;
}

void kcodec_delta_begin(struct delta_encoder *encoder, const u8 *data, size_t at, size_t total)
{
	struct delta_block block = delta_block_at(at, total);
	size_t words = delta_block_size(block) / WORD_SIZE, count;
	const u8 *window = data + at - block.start;

	if (words == DELTA_BLOCK_WORDS)
		prefetch_bytes(data + at, DELTA_BLOCK_SIZE);
	if (!block.start)
		memset(&encoder->history, 0, sizeof(encoder->history));
	scan_block(encoder, data + at, words);
	count = list_words(encoder->bitmap, block, encoder->positions);

	/* The lookahead runs past the list, into copies of the last word's position. */
	for (size_t i = 0; i < DELTA_LOOKAHEAD; i++)
		put_unaligned_le16(block.start + (words - 1) * WORD_SIZE,
				   encoder->positions + count + i);
	for (size_t i = 0; i < DELTA_LOOKAHEAD; i++)
		encoder->tokens[i] = find_word(&encoder->history, window,
					       delta_position(encoder->positions, i));

	encoder->window = window;
	encoder->block = block;
	encoder->word_count = count;
	encoder->may_be_code = false;
	encoder->parsed = 0;
	encoder->diff_count = 0;
	encoder->offset_count = 0;
	encoder->backs[0] = -DELTA_FIRST_OFFSET;
}

bool kcodec_delta_has_trends(const struct delta_encoder *encoder)
{
	size_t count = encoder->diff_count, hits = 0;

	if (!count)
		return false;
	for (size_t i = 0; i < TREND_SAMPLES; i++) {
		size_t diff = sample_place(i, count);

		hits += !trend_error(encoder, encoder->window, encoder->owners[diff]);
	}
	return hits >= TREND_HITS;
}
