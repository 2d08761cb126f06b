/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * rANS writes backwards, so the encoder first lists the symbols of a block as
 * events, and codes them afterwards.
 */
#ifndef KCODEC_RANS_ENCODER_H
#define KCODEC_RANS_ENCODER_H

#include "codecs/rans/tables.h"

/*
 * The parsers read up to this many words beyond the last word of a block. The
 * data may end in that word's first byte, so the window has one word more.
 */
#define AHEAD_WORDS		32
#define WINDOW_SLACK		((AHEAD_WORDS + 1) * WORD_SIZE)

/* Each of these finds an earlier word that a word may be like. */
enum word_key {
	KEY_WORD,	/* the whole word */
	KEY_UPPER,	/* all but its low two bytes, as in pointers to nearby objects */
	KEY_SHAPES,	/* which bytes are zero in it and in the next three words */
	WORD_KEYS
};

/* A page clears and touches only the start of each hash table. */
#define PAGE_WORD_KEY_BITS	10
#define LARGE_WORD_KEY_BITS	12
#define PAGE_TEXT_KEY_BITS	12
#define LARGE_TEXT_KEY_BITS	14

/* Links are kept in a ring of this size. A position and its low 16 bits name the same link. */
#define TEXT_LINKS		BIT(14)

static_assert(BIT(16) % TEXT_LINKS == 0 && TEXT_LINKS / BLOCK_BYTES);

/*
 * An event is a symbol in a context, or raw bits if the context is RAW_BITS() of
 * their number. Above its symbol, a literal has the byte that the last offset expects.
 */
#define EVENT(context, value)	((u32)(context) << 16 | (u32)(value))
#define EVENT_CONTEXT(event)	((event) >> 16)
#define EVENT_SYMBOL(event)	((u8)(event))
#define EVENT_EXPECTED(event)	((u8)((event) >> 8))
#define EVENT_BITS(event)	((u16)(event))
#define RAW_BITS(count)		(CONTEXTS + (count))

/* A number is a symbol and raw bits, and a token may be followed by one. */
#define NUMBER_EVENTS		2
#define MAX_TOKEN_EVENTS	((1 + NUMBER_EVENTS) * BLOCK_WORDS)

/*
 * Each frequency is a number. They add up to RANS_SLOTS, so only a few are large enough
 * for raw bits. One more event names the families, and list_number() may write a spare one.
 */
#define MAX_OWN_EVENTS		(2 + FAMILIES * (RANS_SYMBOLS + RANS_SLOTS / SMALL_NUMBERS))

/*
 * A literal is at most 2 events. A match is at most 4 for its 2 bytes or more,
 * and a number more only for LENGTH_FOLLOWS bytes or more.
 */
#define MAX_TEXT_EVENTS		(2 * BLOCK_BYTES)

/* A byte of the block is either a digit or text. Text has more events, so it sets the bound. */
#define MAX_BLOCK_OUTPUT	(RANS_MAX_START_SIZE + RANS_MAX_SYMBOL_SIZE * \
				 (MAX_OWN_EVENTS + 1 + MAX_ENTRIES + MAX_TOKEN_EVENTS + \
				  MAX_TEXT_EVENTS))

static_assert(4 + NUMBER_EVENTS <= 2 * LENGTH_FOLLOWS && BLOCK_BYTES <= MAX_TEXT_EVENTS);
static_assert(RAW_BITS(RANS_MAX_RAW_BITS) < BIT(16));

#define NO_FAMILY		FAMILIES

struct own_tables {
	unsigned int families;		/* a bit for each that has a table */
	u32 *end;			/* of the events that send them */
	u32 events[MAX_OWN_EVENTS];
	u32 counts[NO_FAMILY + 1][RANS_SYMBOLS];
	u32 as_differences[RANS_SYMBOLS];
	u16 frequencies[RANS_SYMBOLS];
	struct rans_table tables[FAMILIES];
	/* The table for each family, or NULL for the trained ones. */
	const struct rans_table *serving[NO_FAMILY + 1];
};

struct encoder {
	enum cpu_path path;
	bool large;			/* the input has more than one block */
	bool has_text;			/* the first text has cleared the tables for text */
	u32 word_key_mask;
	struct distances distances;
	struct offsets offsets;

	union {
		/* This serves while a block is parsed. */
		struct {
			/* A flag for each nonzero_mask() among its words, and their number. */
			u8 has_shape[256];
			size_t shapes;
			/* For each word, the last one with the same KEY_WORD. */
			u16 equal_words[BLOCK_WORDS];
			/* For each byte of a text, the price of the bytes before it as literals. */
			u32 literal_sums[BLOCK_BYTES + 1];
			u32 byte_counts[256];
		};
		/* This serves while it is coded. */
		struct own_tables own;
	};

	/* The current block, in words, and its events. Digits are stored a word at a time. */
	size_t block_start, block_end;
	size_t searches;		/* for matches in its texts */
	size_t digit_count, entry_count;
	u16 entries[MAX_ENTRIES];
	u32 *tokens_end, *text_end;
	u32 tokens[MAX_TOKEN_EVENTS];
	u8 digits[BLOCK_BYTES + WORD_SIZE];
	u8 digit_tables[BLOCK_BYTES + WORD_SIZE];
	u32 text[MAX_TEXT_EVENTS];
	u8 output[MAX_BLOCK_OUTPUT];

	/* The rest lasts from block to block. A head is where a hash was seen last. */
	u16 word_heads[BIT(LARGE_WORD_KEY_BITS)][WORD_KEYS];
	u16 text_heads[BIT(LARGE_TEXT_KEY_BITS)];
	u16 text_links[TEXT_LINKS];
	u16 long_heads[BIT(LARGE_TEXT_KEY_BITS)];
	u16 long_links[BLOCK_BYTES];
	u16 notes[PREFIX_NOTES + MAX_WORDS + AHEAD_WORDS];
	u8 window[PREFIX_BYTES + KCODEC_MAX_SIZE + WINDOW_SLACK] __aligned(64);
	u16 fingerprints[PREFIX_NOTES + MAX_WORDS + AHEAD_WORDS];
};

static __always_inline const u8 *data_of(const struct encoder *encoder)
{
	return encoder->window + PREFIX_BYTES;
}

/* Sets four notes at a time, so up to three words after @end get @note too, until their turn. */
static __always_inline void fill_notes(struct encoder *encoder, size_t start, size_t end, u16 note)
{
	for (size_t done = start; done < end; done += 4) {
		unroll_by(4)
		for (size_t i = 0; i < 4; i++)
			encoder->notes[PREFIX_NOTES + done + i] = note;
	}
}

static __always_inline const u8 *prices_at(size_t place)
{
	return (const u8 *)TRAINED->prices + PRICES_SIZE / TABLE_PLACE(1) * place;
}

static __always_inline u32 price_of(size_t context, size_t symbol)
{
	return prices_at(TRAINED->places[context])[symbol];
}

/* For a number below SMALL_NUMBERS, the result does not matter. */
static __always_inline size_t raw_bits_in(size_t number)
{
	return floor_log2(number | SMALL_NUMBERS) - NUMBER_SYMBOL_BITS;
}

static __always_inline size_t number_symbol(size_t number)
{
	size_t bits = raw_bits_in(number);

	return select_below(number, SMALL_NUMBERS, number, 16 * (bits + 4) + (number >> bits));
}

static __always_inline u32 number_price(size_t context, size_t number)
{
	return price_of(context, number_symbol(number)) +
	       select_below(number, SMALL_NUMBERS, 0, RANS_BIT_PRICE * raw_bits_in(number));
}

/* Writes NUMBER_EVENTS events, and returns how many of them count. */
static __always_inline size_t list_number(u32 *event, size_t context, size_t number)
{
	event[0] = EVENT(context, number_symbol(number));
	event[1] = EVENT(RAW_BITS(raw_bits_in(number)), number & (BIT(raw_bits_in(number)) - 1));
	return 1 + (number >= SMALL_NUMBERS);
}

extern const u8 kcodec_rans_group_families[RAW_BITS(RANS_MAX_RAW_BITS) / CONTEXT_GROUP + 1];

/* Digits have no context, and numbers and raw bits have NO_FAMILY. */
static __always_inline size_t family_of(size_t context)
{
	return kcodec_rans_group_families[context / CONTEXT_GROUP];
}

/* Takes a copy of the data, unless @data is data_of() the encoder already. */
void kcodec_rans_start(struct encoder *encoder, const u8 *data, size_t size, enum cpu_path path);

/* Lists the tokens, the digits and the texts of the block with the @size bytes at @at. */
void kcodec_rans_parse_block(struct encoder *encoder, size_t at, size_t size);

/* Appends the events for the words from @start up to @end as text, and returns their price. */
u32 kcodec_rans_parse_text(struct encoder *encoder, size_t start, size_t end);

/* Gives tables of their own to those families of the block that repay them. */
void kcodec_rans_choose_own_tables(struct encoder *encoder);

#endif /* KCODEC_RANS_ENCODER_H */
