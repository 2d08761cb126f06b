/* SPDX-License-Identifier: GPL-2.0-only */
/* What the trainer provides. */
#ifndef KCODEC_RANS_TABLES_H
#define KCODEC_RANS_TABLES_H

#include "codecs/rans/format.h"

/* 112 tables would make pages 0.4% smaller, but a page fault has to fetch most of them. */
#define RANS_TABLES		72

/* A table is named by its place in words, which an x86 address can scale for free. */
#define TABLE_PLACE(index)	((index) * (sizeof(struct rans_table) / WORD_SIZE))

/* A row of prices is padded, so that the place of its table finds it too. */
#define PRICES_SIZE		(2 * TABLE_PLACE(1))

static_assert(TABLE_PLACE(RANS_TABLES) <= BIT(16) && BIT(8) >= RANS_TABLES);
static_assert(PRICES_SIZE >= RANS_SYMBOLS);

/* The parts of a block, in the order in which the decoder needs their tables. */
enum part { PART_TOKENS, PART_DIGITS, PART_TEXT, PARTS };

/* The encoder looks up the prices of this many digits of a word, and estimates the others. */
#define PRICED_DIGITS		3

/**
 * struct digit_prices - what the digits after one token cost
 * @places: the tables of the first digits, and table 0 beyond the token's last
 * @rest: the usual price of the other digits together, less the price of a 0 in
 *	table 0 for each place that is spare
 */
struct digit_prices {
	u16 places[PRICED_DIGITS];
	s16 rest;
};

/**
 * struct kcodec_rans_tables - the trained part of the format, and aids that follow from it
 * @tables: sorted by the part that uses them most
 * @dictionary: strings that several programs hold, each in its entry_for(), and zeros
 * @digit_tables: for each token, the index of the table of each digit
 * @digit_counts: for each token, the digits of its form
 * @places: the table of each context
 * @first_tables: the index of the first table of each part
 * @form_tokens: for each nonzero_mask() of digits, BASE_ZERO's token for the best form
 * @entry_tags: the entry_tag_for() each entry, or 0 if it is empty
 * @digit_prices: by token
 * @prices: of each symbol in each table
 *
 * The first three and @places are format. The last four serve only the encoder.
 */
struct kcodec_rans_tables {
	struct rans_table tables[RANS_TABLES];
	u8 dictionary[BIT(ENTRY_BITS)][ENTRY_SIZE];
	u8 digit_tables[RANS_SYMBOLS][WORD_SIZE];
	u8 digit_counts[RANS_SYMBOLS];
	u16 places[CONTEXTS];
	u8 first_tables[PARTS];

	u8 form_tokens[256];
	u8 entry_tags[BIT(ENTRY_BITS)];
	struct digit_prices digit_prices[RANS_SYMBOLS] __aligned(8);
	u8 prices[RANS_TABLES][PRICES_SIZE];
};

extern const struct kcodec_rans_tables kcodec_rans_tables;
extern const u32 kcodec_rans_tables_id;

#define RANS_RELEASED_ID	0x8d589f68

/* The trainer points this at the tables that it is working on. */
#ifndef TRAINED
#define TRAINED			(&kcodec_rans_tables)
#endif

static __always_inline const struct rans_table *table_at(size_t place)
{
	const void *table = (const u64 *)TRAINED->tables + place;

	/* Hide the sum, so that GCC does not repeat it in the address of each member. */
	OPTIMIZER_HIDE_VAR(table);
	return table;
}

static __always_inline const struct rans_table *table_for(size_t context)
{
	return table_at(TRAINED->places[context]);
}

/* This is select_equal() for tables. */
static __always_inline const struct rans_table *select_table(u64 a, u64 b,
							     const struct rans_table *if_equal,
							     const struct rans_table *otherwise)
{
	return (const void *)(unsigned long)select_equal(a, b, (unsigned long)if_equal,
							 (unsigned long)otherwise);
}

#endif /* KCODEC_RANS_TABLES_H */
