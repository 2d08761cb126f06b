// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains rans. The encoder's choices depend on the tables, and the tables on its
 * choices. So each round parses pages with the tables so far, counts the symbols
 * in each context, and clusters the contexts into the next tables.
 */
#include "rans/count.h"

#include "lib/emit.h"
#include "lib/rans_prices.h"
#include "rans/dictionary.h"
#include "rans/square_root.h"

/* The first rounds only have to get near, so they take some of the pages. */
static const struct round {
	unsigned int step, iterations;
} rounds[] = { { 8, 2 }, { 8, 2 }, { 8, 2 }, { 2, 6 }, { 1, 12 } };

/* A context gets this many symbols more, spread like those of all contexts of its kind. */
#define SMOOTHING_SYMBOLS	16
/* A symbol with less than this share of its kind gets none of them. */
#define SMOOTHING_SHARE_DIVISOR	400
/* A context that has no kind gets this count more of every symbol. */
#define EVEN_SMOOTHING		(COUNT_UNIT / 32)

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
			draft.digit_counts[token] = kcodec_rans_forms[TOKEN_FORM(token)].digits;

	/* The best form for some digits is the shortest that holds them. */
	for (size_t mask = 0; mask < ARRAY_SIZE(draft.form_tokens); mask++) {
		size_t fewest = WORD_SIZE + 1;

		for (size_t f = 0; f < FORMS; f++) {
			const struct form *form = &kcodec_rans_forms[f];

			if (!(mask & ~nonzero_mask(form->bytes)) && form->digits < fewest) {
				fewest = form->digits;
				draft.form_tokens[mask] = TOKEN(BASE_ZERO, f);
			}
		}
	}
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

static void smooth_kind(size_t first, size_t end)
{
	u64 shares[RANS_SYMBOLS] = { 0 }, total = 0;

	for (size_t r = first; r < end; r++)
		for (size_t s = 0; s < RANS_SYMBOLS; s++)
			shares[s] += square_root(rows[r].counts[s]);
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		total += shares[s];
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		for (size_t r = first; r < end && shares[s] > total / SMOOTHING_SHARE_DIVISOR; r++)
			rows[r].counts[s] += SMOOTHING_SYMBOLS * COUNT_UNIT * shares[s] / total;
}

static void smooth_evenly(size_t row)
{
	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		rows[row].counts[s] += EVEN_SMOOTHING;
}

/* Contexts that these pages seldom use need a sensible table too. */
static void smooth(void)
{
	smooth_kind(CONTEXT_TOKEN, CONTEXT_DISTANCE);
	smooth_kind(CONTEXT_DISTANCE, CONTEXT_RUN);
	smooth_kind(CONTEXT_RUN, CONTEXT_OWN_FAMILIES);
	smooth_evenly(CONTEXT_OWN_FAMILIES);
	smooth_evenly(CONTEXT_ENTRIES);
	smooth_kind(CONTEXT_FREQUENCY, CONTEXT_LENGTH);
	smooth_evenly(CONTEXT_LENGTH);
	smooth_kind(CONTEXT_LITERAL, CONTEXT_CONTROL);
	smooth_kind(CONTEXT_CONTROL, CONTEXT_OFFSET);
	smooth_kind(CONTEXT_OFFSET, CONTEXTS);
	for (size_t token = 0; token < RANS_SYMBOLS; token++)
		for (size_t rank = 0; rank < draft.digit_counts[token]; rank++)
			smooth_evenly(DIGIT_ROW(token, rank));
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

static void train(const struct corpus *corpus)
{
	static struct rans_table tables[RANS_TABLES];

	fill_forms();
	fill_dictionary(corpus);
	guess_prices();
	for (size_t i = 0; i < ARRAY_SIZE(rounds); i++) {
		count_symbols(corpus, rounds[i].step, i % rounds[i].step, rows);
		smooth();
		cluster_rows(rows, ROWS, tables, RANS_TABLES, rounds[i].iterations);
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
