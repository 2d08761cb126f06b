// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a block of mode 1: its patterns, then its literals, and then the words from both. */
#include "codecs/canhuff/retired/patterns.h"

static __always_inline u64 scatter_literals(size_t pattern, u64 word, bool bmi2)
{
	if (bmi2)
		return bmi2_deposit(word, canhuff_tables.listed[pattern]);
	unroll_by(PATTERN_MOVES)
	for (size_t i = PATTERN_MOVES; i--;)
		word ^= (word ^ word << (8 << i)) & canhuff_tables.moved[i][pattern];
	return word & canhuff_tables.listed[pattern];
}

/* The bytes after the last whole word are literals too. */
static size_t count_literals(const u8 *patterns, size_t size)
{
	size_t count = size % WORD_SIZE;

	unroll_by(8)
	for (size_t i = 0; i < size / WORD_SIZE; i++)
		count += canhuff_tables.literal_count[patterns[i]];
	return count;
}

static __always_inline void join_words(const struct pattern_decoder *decoder, u8 *dst, size_t size,
				       bool bmi2)
{
	const u8 *literal = decoder->literals;
	size_t words = size / WORD_SIZE;
	u64 wide = FIRST_WIDE_WORD;

	unroll_by(2)
	for (size_t i = 0; i < words; i++) {
		size_t pattern = decoder->patterns[i];
		u64 word = scatter_literals(pattern, load_word(literal), bmi2) |
			   (wide & canhuff_tables.inherited[pattern]);

		store_word(dst + i * WORD_SIZE, word);
		literal += canhuff_tables.literal_count[pattern];
		wide = last_wide_word(word, wide);
	}
	for (size_t i = words * WORD_SIZE; i < size; i++)
		dst[i] = *literal++;
}

DEFINE_CPU_PATHS(void, join_words, (const struct pattern_decoder *decoder, u8 *dst, size_t size),
		 (decoder, dst, size, WITH_BMI2))

bool kcodec_canhuff_read_patterns(struct bit_reader *reader, u8 *dst, size_t size,
				  struct pattern_decoder *decoder, enum cpu_path path)
{
	unsigned int book = read_bits(reader, CANHUFF_BOOK_BITS);
	size_t literals;

	if (!kcodec_read_byte_streams(reader, canhuff_tables.pattern_books[book].table,
				      decoder->patterns, size / WORD_SIZE, path))
		return false;
	literals = count_literals(decoder->patterns, size);
	if (literals && !read_own_coded(reader, &canhuff_tables.length_book, decoder->literals,
					literals, &decoder->own, path))
		return false;
	on_cpu_path(path, join_words, decoder, dst, size);
	return true;
}
