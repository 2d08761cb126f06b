// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains rans. The encoder's choices depend on the tables, and the tables on its
 * choices. So each round parses pages with the tables so far, counts the symbols
 * in each context, and clusters the contexts into the next tables.
 */
#include "rans/count.h"

#include "lib/cluster.h"
#include "lib/emit.h"
#include "lib/rans_prices.h"
#include "lib/shortest_form.h"
#include "rans/dictionary.h"
#include "search/entropy.h"
#include "search/text_match.h"

/* The first rounds only have to get near, so they take some of the pages. */
static const struct round {
	unsigned int step, iterations;
} rounds[] = { { 8, 2 }, { 8, 2 }, { 8, 2 }, { 2, 6 }, { 1, 12 } };

/* Before there are tables, a symbol is guessed to cost this. */
#define GUESSED_PRICE		52

/*
 * A digit that is not looked up counts as at least this. Its mean price is too
 * low for an odd word, which would then be given more digits than it needs.
 */
#define LEAST_NUMBER_DIGIT	24
#define LEAST_DIFFERENCE_DIGIT	48

/* A table belongs to the first part of a block that has this share of its uses. */
#define PART_SHARE_DIVISOR	5

static_assert(PART_SHARE_DIVISOR >= PARTS);

struct kcodec_rans_tables draft;
static struct row rows[ROWS];

static void fill_forms(void)
{
	for (size_t token = 0; token < RANS_SYMBOLS; token++)
		if (TOKEN_FORM(token) < FORMS)
			draft.digit_counts[token] = kcodec_forms[TOKEN_FORM(token)].digits;

	for (size_t mask = 0; mask < ARRAY_SIZE(draft.form_tokens); mask++)
		draft.form_tokens[mask] = TOKEN(BASE_ZERO, shortest_form(mask));
}

static void fill_dictionary(const struct corpus *corpus)
{
	train_dictionary(corpus, draft.dictionary);
	for (size_t entry = 0; entry < BIT(ENTRY_BITS); entry++)
		if (draft.dictionary[entry][0])
			draft.entry_tags[entry] = entry_tag_for(load_word(draft.dictionary[entry]));
}

static u32 mean_price(const struct row *row)
{
	u64 total = 0, price = 0;

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		total += row->counts[s];
		price += row->counts[s] * draft.prices[row->table][s];
	}
	return total ? price / total : GUESSED_PRICE;
}

static void assign_digit_tables(size_t token)
{
	u32 least = TOKEN_BASE(token) == BASE_ZERO ? LEAST_NUMBER_DIGIT : LEAST_DIFFERENCE_DIGIT;
	struct digit_prices prices = { 0 };
	size_t rank;

	for (rank = 0; rank < draft.digit_counts[token]; rank++) {
		const struct row *row = &rows[DIGIT_ROW(token, rank)];

		draft.digit_tables[token][rank] = row->table;
		if (rank < PRICED_DIGITS)
			prices.places[rank] = TABLE_PLACE(row->table);
		else
			prices.rest += max_t(u32, mean_price(row), least);
	}
	for (; rank < PRICED_DIGITS; rank++)
		prices.rest -= draft.prices[0][0];
	draft.digit_prices[token] = prices;
}

static void assign_tables(void)
{
	for (size_t context = 0; context < CONTEXTS; context++)
		draft.places[context] = TABLE_PLACE(rows[context].table);
	for (size_t token = 0; token < RANS_SYMBOLS; token++)
		assign_digit_tables(token);
}

/* The first parse needs only prices, and these favour short forms and matches. */
static void guess_prices(void)
{
	enum { ANY, TOKENS, LITERALS };

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		draft.prices[ANY][s] = GUESSED_PRICE;
		draft.prices[TOKENS][s] = s == SAME_TOKEN ? 16 : !TOKEN_FORM(s - 1) ? 24 :
					  TOKEN_FORM(s - 1) < 4 ? 40 : 56;
		draft.prices[LITERALS][s] = s == CONTROL_BYTE ? 16 : 44;
	}
	for (size_t r = CONTEXT_TOKEN; r < CONTEXT_DISTANCE; r++)
		rows[r].table = TOKENS;
	for (size_t r = CONTEXT_LITERAL; r < CONTEXT_CONTROL; r++)
		rows[r].table = LITERALS;
	assign_tables();
}

/* Contexts that these pages seldom use need a sensible table too. */
static void smooth(void)
{
	smooth_kind(rows + CONTEXT_TOKEN, rows + CONTEXT_DISTANCE);
	smooth_kind(rows + CONTEXT_DISTANCE, rows + CONTEXT_RUN);
	smooth_kind(rows + CONTEXT_RUN, rows + CONTEXT_OWN_FAMILIES);
	smooth_evenly(&rows[CONTEXT_OWN_FAMILIES]);
	smooth_evenly(&rows[CONTEXT_ENTRIES]);
	smooth_kind(rows + CONTEXT_FREQUENCY, rows + CONTEXT_LENGTH);
	smooth_evenly(&rows[CONTEXT_LENGTH]);
	smooth_kind(rows + CONTEXT_LITERAL, rows + CONTEXT_CONTROL);
	smooth_kind(rows + CONTEXT_CONTROL, rows + CONTEXT_OFFSET);
	smooth_kind(rows + CONTEXT_OFFSET, rows + CONTEXTS);
	for (size_t token = 0; token < RANS_SYMBOLS; token++)
		for (size_t rank = 0; rank < draft.digit_counts[token]; rank++)
			smooth_evenly(&rows[DIGIT_ROW(token, rank)]);
}

static enum part part_of_row(size_t row)
{
	if (row >= CONTEXTS)
		return PART_DIGITS;
	return row < CONTEXT_FREQUENCY ? PART_TOKENS : PART_TEXT;
}

static enum part part_of_table(const u64 *uses)
{
	u64 total = uses[PART_TOKENS] + uses[PART_DIGITS] + uses[PART_TEXT];
	enum part part = PART_TOKENS;

	while (uses[part] * PART_SHARE_DIVISOR < total)
		part++;
	return part;
}

/* Copies @tables into the draft part by part, as the decoder prefetches them. */
static void adopt_tables(const struct rans_table *tables)
{
	u64 uses[RANS_TABLES][PARTS] = { 0 };
	unsigned int index[RANS_TABLES], count = 0;

	for (size_t r = 0; r < ROWS; r++)
		uses[rows[r].table][part_of_row(r)] += rows[r].uses;
	for (enum part part = PART_TOKENS; part < PARTS; part++) {
		draft.first_tables[part] = count;
		for (size_t t = 0; t < RANS_TABLES; t++) {
			if (part_of_table(uses[t]) != part)
				continue;
			draft.tables[count] = tables[t];
			rans_get_prices(&tables[t], draft.prices[count]);
			index[t] = count++;
		}
	}
	for (size_t r = 0; r < ROWS; r++)
		rows[r].table = index[rows[r].table];
	assign_tables();
}

/* Every table can code every symbol. */
static void fit_table(void *tables, size_t index, const u64 *counts, u16 *costs)
{
	struct rans_table *table = (struct rans_table *)tables + index;
	u16 frequencies[RANS_SYMBOLS];
	u32 scaled[RANS_SYMBOLS], escape_slots;
	u64 total = 1;

	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		total += counts[s];
	/* Adding 1 leaves no symbol without either slots or the escape. */
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		scaled[s] = counts[s] * (RANS_MAX_TOTAL - RANS_SYMBOLS) / total + 1;
	kcodec_rans_normalize(scaled, frequencies);
	kcodec_rans_build(table, frequencies);

	escape_slots = RANS_SLOTS - table->starts[RANS_SYMBOLS];
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		costs[s] = LOG2_UNIT * (RANS_SLOT_BITS + 8 * !frequencies[s]) -
			   fine_log2(frequencies[s] ?: escape_slots);
}

static void train(const struct corpus *corpus)
{
	static struct rans_table tables[RANS_TABLES];

	fill_forms();
	fill_dictionary(corpus);
	guess_prices();
	for (size_t i = 0; i < ARRAY_SIZE(rounds); i++) {
		count_symbols(corpus, rounds[i].step, i % rounds[i].step, rows);
		smooth();
		cluster_rows(rows, ROWS, RANS_TABLES, rounds[i].iterations, fit_table, tables);
		adopt_tables(tables);
	}
}

static void emit_tables(void)
{
	emit_begin("kcodec_rans", "codecs/rans/tables.h");
	for (size_t t = 0; t < RANS_TABLES; t++) {
		emit_open(".tables[%zu]", t);
		emit_array(&draft.tables[t], symbols, u8, RANS_SLOTS);
		emit_array(&draft.tables[t], starts, u16, RANS_SYMBOLS + 1);
		emit_close();
	}
	emit_strings("dictionary", draft.dictionary, BIT(ENTRY_BITS), ENTRY_SIZE);
	emit_array(&draft, digit_tables, u8, RANS_SYMBOLS, WORD_SIZE);
	emit_array(&draft, digit_counts, u8, RANS_SYMBOLS);
	emit_array(&draft, places, u16, CONTEXTS);
	emit_array(&draft, first_tables, u8, PARTS);
	emit_array(&draft, form_tokens, u8, ARRAY_SIZE(draft.form_tokens));
	emit_array(&draft, entry_tags, u8, BIT(ENTRY_BITS));
	for (size_t token = 0; token < RANS_SYMBOLS; token++) {
		emit_open(".digit_prices[%zu]", token);
		emit_array(&draft.digit_prices[token], places, u16, PRICED_DIGITS);
		emit_scalar(&draft.digit_prices[token], rest, s16);
		emit_close();
	}
	emit_array(&draft, prices, u8, RANS_TABLES, PRICES_SIZE);
	emit_end();
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	train(&corpus);
	emit_tables();
	return 0;
}
