/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * No context of a token or a digit depends on the data. So the decoder takes a
 * block in three tight loops: the tokens, the digits, and the arithmetic that
 * makes words of them, which stops for each text.
 */
#ifndef KCODEC_RANS_DECODER_H
#define KCODEC_RANS_DECODER_H

#include "codecs/rans/tables.h"
#include "coding/copy.h"
#include "coding/prefetch.h"

/*
 * The decoder reads a copy of the block, and compares its place with the end
 * only before the tokens, after the digits, after each control symbol and after
 * each text. What it has made of bytes beyond the end is thrown away there.
 * These are the most bytes that it can read from one comparison to the next.
 */
#define MAX_NUMBER_SIZE		(RANS_MAX_SYMBOL_SIZE + RANS_MAX_RAW_SIZE)
#define MAX_HEAD_INPUT		(RANS_MAX_START_SIZE + 2 * RANS_MAX_SYMBOL_SIZE + \
				 FAMILIES * RANS_SYMBOLS * MAX_NUMBER_SIZE + \
				 MAX_ENTRIES * RANS_MAX_RAW_SIZE)
/* Each word may have a token, a number and its digits. */
#define MAX_WORDS_INPUT		(BLOCK_WORDS * ((1 + WORD_SIZE) * RANS_MAX_SYMBOL_SIZE + \
						MAX_NUMBER_SIZE))
/* This is a match's length and offset, a block of literals, and the next control symbol. */
#define MAX_TEXT_INPUT		(2 * MAX_NUMBER_SIZE + (BLOCK_BYTES + 1) * RANS_MAX_SYMBOL_SIZE)

/* Each of the three reads above starts within the copy, or at its end. */
#define INPUT_SIZE		(BLOCK_BYTES + MAX_WORDS_INPUT)

static_assert(BLOCK_BYTES + MAX_HEAD_INPUT <= INPUT_SIZE);
static_assert(BLOCK_BYTES + MAX_TEXT_INPUT <= INPUT_SIZE);

/*
 * copy_match() runs over by less than COPY_SIZE bytes, and as many are cleared after
 * a text. So no write reaches beyond the end of a block plus COPY_SIZE. It also loads
 * the word before a match, which lies in the prefix at worst.
 */
#define COPY_SIZE		MATCH_PIECE

static_assert(PREFIX_BYTES >= WORD_SIZE);
static_assert(KCODEC_MAX_SIZE % WORD_SIZE == 0);

/**
 * struct recipe - how to make the base of one word, as a sum of three words
 * @plus: where the first lies, counted from the word itself, in 16 signed
 *	little-endian bits. The word is still zero by then, so 0 adds nothing.
 * @also_plus: the same for the second
 * @minus: the same for the third, which is subtracted
 * @note: the word's NOTE(), which also tells its form
 */
struct recipe {
	u8 plus[2], also_plus[2], minus[2];
	u16 note;
};

/* A gap's notes are written in batches of this size, so the last may run past the gap. */
#define NOTES_AT_ONCE		8

/* The words from @start up to @end are zeros or text, and do not follow their recipes. */
struct gap {
	u16 start, end;
	bool is_text;
};

struct decoder {
	enum cpu_path path;
	struct rans_decoder coder;
	const u8 *input_end;
	struct output_prefetcher prefetcher;
	struct distances distances;
	struct offsets offsets;
	unsigned int own_families;
	size_t entry_count, entries_used;
	u16 entries[MAX_ENTRIES];

	/* A gap has at least one word, and an empty one ends the list. */
	struct gap gaps[BLOCK_WORDS + 1];
	/*
	 * The token loop stores the index of each digit's table here, and the digit then
	 * replaces it. A word has 8 digits at most, and they are moved a word at a time.
	 */
	u8 digits[BLOCK_BYTES + WORD_SIZE];
	u8 input[INPUT_SIZE];
	u16 frequencies[RANS_SYMBOLS];
	struct rans_table own_tables[FAMILIES];

	struct recipe recipes[PREFIX_NOTES + MAX_WORDS + NOTES_AT_ONCE];
	u8 window[PREFIX_BYTES + KCODEC_MAX_SIZE + COPY_SIZE] __aligned(64);
};

/* The largest number has 15 bits, so it fits a frequency. */
static_assert(NUMBER_RAW_BITS(RANS_SYMBOLS - 1) + NUMBER_SYMBOL_BITS < 16);
static_assert(NUMBER_RAW_BITS(RANS_SYMBOLS - 1) <= RANS_MAX_RAW_BITS);

static __always_inline size_t get_number(struct rans_decoder *coder, size_t context)
{
	size_t symbol = rans_get(coder, table_for(context)), bits = NUMBER_RAW_BITS(symbol);

	if (likely(symbol < SMALL_NUMBERS))
		return symbol;
	return (16 + symbol % 16) << bits | rans_get_bits(coder, bits);
}

/* Each of these returns false if the stream is not valid. @start and @end count words. */

/* Fills in the recipes of a block, the gaps among them, and the digits. */
bool kcodec_rans_read_tokens(struct decoder *decoder, size_t start, size_t end);
bool kcodec_rans_read_text(struct decoder *decoder, size_t start, size_t end);

#endif /* KCODEC_RANS_DECODER_H */
