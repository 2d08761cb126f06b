// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains tans. The encoder's choices depend on the books, and the books on its choices.
 * So each round parses pages with the books so far, counts the symbols in each context,
 * and clusters the contexts into the next books.
 */
#include "tans/count.h"

#include "lib/cluster.h"
#include "lib/emit.h"
#include "lib/shortest_form.h"
#include "search/entropy.h"
#include "tans/fit.h"

/* The first rounds only have to get near, so they take some of the pages. */
static const struct round {
	unsigned int step, iterations;
} rounds[] = { { 8, 2 }, { 8, 4 }, { 8, 4 }, { 4, 8 }, { 1, 12 } };

/* Before there are books, these are the guessed bits of a token and of each of its digits. */
#define GUESSED_SAME		2
#define GUESSED_TOKEN		5
#define GUESSED_DIGIT		6

/*
 * A digit is given at least so many bits. Its mean is too low for an odd word, which would
 * then get more digits than it needs.
 */
#define LEAST_NUMBER_DIGIT	3
#define LEAST_DIFFERENCE_DIGIT	6

/* The last two books of a style are for the controls. */
#define LITERAL_BOOKS		(SCRIPT_BOOKS - 2)

struct kcodec_tans_tables draft;
static struct tans_rows rows;
/* These count 1 / LOG2_UNIT bits. The second is for all digits of a token together. */
static u16 token_costs[TOKEN_BOOKS][TOKEN_SYMBOLS], digit_costs[TOKENS];

static bool has_base_zero(size_t token)
{
	return token < TOKEN_TREND && token % BASES == BASE_ZERO;
}

static size_t form_of(size_t token)
{
	if (token < TOKEN_TREND)
		return token / BASES;
	return token >= TOKEN_ONCE && token < TOKENS ? token - TOKEN_ONCE : 0;
}

static void fill_forms(void)
{
	for (size_t note = 0; note < NOTES; note++) {
		const struct form *form = &kcodec_forms[form_of(NOTE_TOKEN(note))];

		draft.forms[note] = form - kcodec_forms;
		draft.digit_counts[note] = form->digits;
		draft.masks[note] = form->bytes;
		draft.copies[note] = has_base_zero(NOTE_TOKEN(note)) ? 0 : ~0ULL;
		draft.biases[note] = form->bytes & DIGIT_BIAS & draft.copies[note];
	}
	for (size_t mask = 0; mask < ARRAY_SIZE(draft.form_tokens); mask++)
		draft.form_tokens[mask] = WORD_TOKEN(BASE_ZERO, shortest_form(mask));
}

static void guess_costs(void)
{
	for (size_t token = 0; token < TOKENS; token++) {
		token_costs[0][token] = LOG2_UNIT * GUESSED_TOKEN;
		digit_costs[token] = LOG2_UNIT * GUESSED_DIGIT * draft.digit_counts[NOTE(token, 0)];
	}
	token_costs[0][SYMBOL_SAME] = LOG2_UNIT * GUESSED_SAME;
}

static void fill_word_costs(void)
{
	for (size_t context = 0; context < NOTES; context++) {
		const u16 *costs = token_costs[draft.token_books[context] / STATES];

		for (size_t token = 0; token < TOKENS; token++) {
			size_t symbol = token == NOTE_TOKEN(context) ? SYMBOL_SAME : token;
			u32 halves = (costs[symbol] + digit_costs[token] + LOG2_UNIT / 4) /
				     (LOG2_UNIT / 2);

			draft.word_costs[context][token] = min_t(u32, halves, 0xff);
		}
	}
}

/* Clustering needs a row with counts, which a few odd pages may not give. */
static void ensure_counts(struct row *row)
{
	if (!row->uses)
		smooth_evenly(row);
}

static void train_tokens(unsigned int iterations)
{
	ensure_counts(&rows.tokens[0]);
	smooth_kind(rows.tokens, rows.tokens + NOTES);
	cluster_rows(rows.tokens, NOTES, TOKEN_BOOKS, iterations, fit_token_book, token_costs);
	for (size_t note = 0; note < NOTES; note++)
		draft.token_books[note] = STATES * rows.tokens[note].table;
}

/* Returns the mean cost of the digit of this @rank after @token, in 1 / LOG2_UNIT bits. */
static u64 mean_digit_cost(size_t token, size_t rank)
{
	u64 total = 0, bits = 0;

	for (size_t note = NOTE(token, 0); note <= NOTE(token, 1); note++) {
		const struct row *row = &rows.digits[WORD_SIZE * note + rank];
		size_t book = draft.digit_books[note][rank];

		for (size_t s = 0; s < ROW_SYMBOLS; s++) {
			total += row->counts[s];
			bits += row->counts[s] * draft.digit_codewords[256 * book + s].length;
		}
	}
	return LOG2_UNIT * bits / total;
}

static void train_digits(unsigned int iterations)
{
	struct byte_books books = {
		draft.digit_slots[EMPTY_BOOK + 1], draft.digit_codewords + 256 * (EMPTY_BOOK + 1)
	};

	for (size_t r = 0; r < ARRAY_SIZE(rows.digits); r++)
		if (r % WORD_SIZE < draft.digit_counts[r / WORD_SIZE])
			smooth_evenly(&rows.digits[r]);
	cluster_rows(rows.digits, ARRAY_SIZE(rows.digits), DIGIT_BOOKS - 1, iterations,
		     fit_byte_book, &books);
	for (size_t note = 0; note < NOTES; note++)
		for (size_t rank = 0; rank < draft.digit_counts[note]; rank++)
			draft.digit_books[note][rank] =
				EMPTY_BOOK + 1 + rows.digits[WORD_SIZE * note + rank].table;

	for (size_t token = 0; token < TOKENS; token++) {
		u64 least = has_base_zero(token) ? LEAST_NUMBER_DIGIT : LEAST_DIFFERENCE_DIGIT;
		u64 cost = 0;

		for (size_t rank = 0; rank < draft.digit_counts[NOTE(token, 0)]; rank++)
			cost += max_t(u64, mean_digit_cost(token, rank), LOG2_UNIT * least);
		digit_costs[token] = cost;
	}
}

/* Returns the one slot of a context whose numbers have a fixed width, or else 0. */
static size_t fixed_slot(size_t context)
{
	if (context >= CONTEXT_OFFSET && (context - CONTEXT_OFFSET) % SOURCES == SOURCE_ENTRY)
		return NUMBER_SLOT_ENTRY;
	if (context >= CONTEXT_OFFSET)
		return (context - CONTEXT_OFFSET) % SOURCES == SOURCE_LAST ? NUMBER_SLOT_NONE : 0;
	if (context >= CONTEXT_DISTANCE)
		return (context - CONTEXT_DISTANCE) % MOVE_KINDS != MOVE_NEW ? NUMBER_SLOT_NONE : 0;
	return 0;
}

static void train_numbers(unsigned int iterations)
{
	for (size_t context = 0; context < NUMBER_CONTEXTS; context++)
		if (fixed_slot(context))
			rows.numbers[context] = (struct row){ 0 };
	ensure_counts(&rows.numbers[CONTEXT_MOVE]);
	cluster_rows(rows.numbers, NUMBER_CONTEXTS, NUMBER_BOOKS, iterations, fit_number_book,
		     NULL);

	draft.number_slots[NUMBER_SLOT_ENTRY].length = ENTRY_BITS;
	for (size_t context = 0; context < NUMBER_CONTEXTS; context++) {
		struct row *row = &rows.numbers[context];

		/* An octave that only the largest inputs reach gets the book of the one below. */
		if (!row->uses && context >= CONTEXT_DISTANCE + MOVE_KINDS)
			row->table = row[-MOVE_KINDS].table;
		else if (!row->uses && context > CONTEXT_ONCE)
			row->table = row[-1].table;
		draft.number_books[context] = fixed_slot(context) ?
			(struct number_book){ fixed_slot(context), 0 } :
			(struct number_book){ SLOTS * row->table, SLOTS - 1 };
	}
}

static_assert(MOVE_KINDS == (int)SOURCES);

static struct byte_books books_of_style(size_t style)
{
	return (struct byte_books){
		draft.script_slots[style], draft.script_codewords + SCRIPT_BOOKS * 256 * style
	};
}

/* Lets each slot of @book name the book for the context after its commonest byte. */
static void link_script_book(size_t style, size_t book)
{
	struct byte_codeword *codewords = books_of_style(style).codewords + 256 * book;
	u16 *slots = draft.script_slots[style] + SLOTS * book;
	size_t context = book < LITERAL_BOOKS ? SCRIPT_START :
						SCRIPT_CONTROL + book - LITERAL_BOOKS;
	const struct row *script = rows.script[style];
	u64 most[SLOTS] = { 0 };
	u8 next[SLOTS] = { 0 };

	for (size_t byte = 0; byte < 256; byte++) {
		u8 slot = codewords[byte].bits;
		u64 count = 1;

		for (size_t c = 0; c < SCRIPT_CONTEXTS; c++)
			count += script[c].table == book ? script[c].counts[byte] : 0;
		if (count > most[slot]) {
			most[slot] = count;
			next[slot] = script[next_script_context(context, byte)].table;
		}
	}
	for (size_t byte = 0; byte < 256; byte++)
		codewords[byte].next = next[(u8)codewords[byte].bits];
	for (size_t slot = 0; slot < SLOTS; slot++)
		slots[slot] |= BYTE_SLOT(0, next[slot % BIT(SLOT_LENGTH(slots[slot]))], 0);
}

static void refit_script_book(size_t style, size_t book)
{
	struct byte_books books = books_of_style(style);
	u64 counts[ROW_SYMBOLS] = { 0 };
	u16 costs[ROW_SYMBOLS];

	for (size_t c = 0; c < SCRIPT_CONTEXTS; c++)
		for (size_t s = 0; rows.script[style][c].table == book && s < ROW_SYMBOLS; s++)
			counts[s] += rows.script[style][c].counts[s];
	fit_byte_book(&books, book, counts, costs);
}

static void train_style(size_t style, unsigned int iterations)
{
	struct byte_books books = books_of_style(style);
	struct row *script = rows.script[style];
	unsigned int start;

	ensure_counts(&script[SCRIPT_START]);
	smooth_kind(script, script + SCRIPT_CONTROL);
	cluster_rows(script, SCRIPT_CONTROL, LITERAL_BOOKS, iterations, fit_byte_book, &books);

	/* A script starts in book 0, so that one changes places with the book of SCRIPT_START. */
	start = script[SCRIPT_START].table;
	for (struct row *row = script; row < script + SCRIPT_CONTROL; row++)
		row->table = row->table == start ? 0 : row->table ?: start;
	script[SCRIPT_CONTROL].table = LITERAL_BOOKS;
	script[SCRIPT_CONTROL + 1].table = LITERAL_BOOKS + 1;
	for (size_t book = 0; book < SCRIPT_BOOKS; book++) {
		refit_script_book(style, book);
		link_script_book(style, book);
	}
}

/* The scripts hardly depend on the books, so they are sorted into styles only once. */
static void choose_styles(const struct corpus *corpus)
{
	static const struct book_layout layout = { { { 256, HUFFMAN_MAX_LENGTH } } };
	static struct book books[STYLES];
	struct samples scripts = { 0 };

	count_symbols(corpus, 4, 0, &rows, &scripts);
	if (!scripts.count)
		return;
	train_books(&scripts, &layout, books, STYLES);
	for (size_t byte = 0; byte < 256; byte++)
		for (size_t style = 0; style < STYLES; style++)
			draft.style_prices[byte] |= (u64)books[style].lengths[byte] << 8 * style;
}

static void train(const struct corpus *corpus)
{
	fill_forms();
	guess_costs();
	fill_word_costs();
	choose_styles(corpus);
	for (size_t i = 0; i < ARRAY_SIZE(rounds); i++) {
		count_symbols(corpus, rounds[i].step, i % rounds[i].step, &rows, NULL);
		train_tokens(rounds[i].iterations);
		train_digits(rounds[i].iterations);
		fill_word_costs();
	}
	train_numbers(rounds[ARRAY_SIZE(rounds) - 1].iterations);
	for (size_t style = 0; style < STYLES; style++)
		train_style(style, rounds[ARRAY_SIZE(rounds) - 1].iterations);
}

static void emit_tables(void)
{
	emit_begin("kcodec_tans", "codecs/tans/tables.h");
	emit_array(&draft, token_slots, u32, ARRAY_SIZE(draft.token_slots));
	emit_array(&draft, digit_slots, u16, DIGIT_BOOKS, SLOTS);
	emit_array(&draft, script_slots, u16, STYLES, SCRIPT_BOOKS * SLOTS);
	emit_records(&draft, number_slots, 1, 1, 2);
	emit_records(&draft, number_books, 2, 2);
	emit_array(&draft, token_books, u16, NOTES);
	emit_array(&draft, digit_books, u8, NOTES, WORD_SIZE);
	emit_array(&draft, digit_counts, u8, NOTES);
	emit_array(&draft, masks, u64, NOTES);
	emit_array(&draft, biases, u64, NOTES);
	emit_array(&draft, copies, u64, NOTES);
	emit_array(&draft, forms, u8, NOTES);
	emit_array(&draft, form_tokens, u8, ARRAY_SIZE(draft.form_tokens));
	emit_array(&draft, word_costs, u8, NOTES, TOKEN_ROW);
	emit_records(&draft, token_steps, -2, 2);
	emit_array(&draft, next_states, u16, ARRAY_SIZE(draft.next_states));
	emit_records(&draft, digit_codewords, 2, 1, 1);
	emit_records(&draft, script_codewords, 2, 1, 1);
	emit_array(&draft, number_codewords, u8, ARRAY_SIZE(draft.number_codewords));
	emit_array(&draft, style_prices, u64, 256);
	emit_end();
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	train(&corpus);
	emit_tables();
	return 0;
}
