// SPDX-License-Identifier: GPL-2.0-only
/* What the codec relies on in rans's trained tables, and what the dictionary may give away. */
#include <stdio.h>

#include "../../scripts/train/rans/dictionary.c"
#include "../../scripts/train/rans/vocabulary.c"
#include "../../scripts/train/lib/rans_prices.h"
#include "lib/unit.h"
#include "search/text_match.h"

#define PROGRAMS (LEAST_PROGRAMS + 1)

/* The trainer's own is in a file that reads pages from disk. */
void *allocate(size_t count, size_t size)
{
	return calloc(count ?: 1, size);
}

static void every_table_codes_every_symbol(void **state)
{
	for (size_t t = 0; t < RANS_TABLES; t++) {
		const struct rans_table *table = &TRAINED->tables[t];
		u16 frequencies[RANS_SYMBOLS];
		u8 prices[RANS_SYMBOLS];
		struct rans_table built;

		for (size_t s = 0; s < RANS_SYMBOLS; s++) {
			frequencies[s] = table->starts[s + 1] - table->starts[s];
			assert_true(frequencies[s] || table->starts[RANS_SYMBOLS] < RANS_SLOTS);
		}
		assert_true(kcodec_rans_build(&built, frequencies));
		assert_memory_equal(built.symbols, table->symbols, sizeof(built.symbols));
		assert_memory_equal(built.starts, table->starts, sizeof(built.starts));
		rans_get_prices(table, prices);
		assert_memory_equal(prices, TRAINED->prices[t], sizeof(prices));
	}
}

static void assert_is_place(size_t place)
{
	assert_int_equal(place % TABLE_PLACE(1), 0);
	assert_in_range(place / TABLE_PLACE(1), 0, RANS_TABLES - 1);
}

static void every_context_and_digit_names_a_table(void **state)
{
	for (size_t context = 0; context < CONTEXTS; context++)
		assert_is_place(TRAINED->places[context]);
	for (size_t token = 0; token < RANS_SYMBOLS; token++) {
		for (size_t rank = 0; rank < WORD_SIZE; rank++)
			assert_is_place(TABLE_PLACE(TRAINED->digit_tables[token][rank]));
		for (size_t rank = 0; rank < PRICED_DIGITS; rank++)
			assert_is_place(TRAINED->digit_prices[token].places[rank]);
	}
	for (size_t part = 0; part < PARTS; part++)
		assert_in_range(TRAINED->first_tables[part], 0, RANS_TABLES);
}

static void the_aids_agree_with_the_forms(void **state)
{
	for (size_t token = 0; token < RANS_SYMBOLS; token++)
		assert_int_equal(TRAINED->digit_counts[token], TOKEN_FORM(token) == FORMS ? 0 :
				 kcodec_forms[TOKEN_FORM(token)].digits);
	for (size_t mask = 0; mask < 256; mask++) {
		size_t token = TRAINED->form_tokens[mask];

		assert_true(token < PLAIN_TOKENS && TOKEN_BASE(token) == BASE_ZERO);
		assert_false(mask & ~nonzero_mask(kcodec_forms[TOKEN_FORM(token)].bytes));
	}
}

static void entries_hold_only_words_and_can_be_found(void **state)
{
	static const char allowed[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_ ";

	for (size_t entry = 0; entry < BIT(ENTRY_BITS); entry++) {
		char string[ENTRY_SIZE + 1] = { 0 };

		memcpy(string, TRAINED->dictionary[entry], ENTRY_SIZE);
		for (size_t i = strspn(string, allowed); i < ENTRY_SIZE; i++)
			assert_int_equal(string[i], 0);
		assert_int_equal(TRAINED->entry_tags[entry],
				 string[0] ? entry_tag_for(load_word(string)) : 0);
		if (string[0])
			assert_int_equal(entry_for(load_word(string)), entry);
	}
}

static void only_ordinary_words_that_programs_share_are_learnt(void **state)
{
	static u8 pages[PROGRAMS][CORPUS_PAGE_SIZE], dictionary[BIT(ENTRY_BITS)][ENTRY_SIZE];
	static const char *const expected[] = { "shared_", "common", "Common " };
	size_t starts[PROGRAMS + 1] = { 0 }, entries = 0;
	struct corpus corpus = { pages[0], PROGRAMS, PROGRAMS, starts };

	for (size_t p = 0; p < PROGRAMS; p++) {
		starts[p + 1] = p + 1;
		snprintf((char *)pages[p] + 1, CORPUS_PAGE_SIZE - 1,
			 "shared_%c; common; Common Alice; alice@example; /home/alice; "
			 "server.example.org; 192.168.1.1; %s;", (int)('a' + p),
			 p < LEAST_PROGRAMS - 1 ? "secret;secret;secret" : "");
	}
	train_dictionary(&corpus, dictionary);
	for (size_t entry = 0; entry < BIT(ENTRY_BITS); entry++)
		entries += dictionary[entry][0] != 0;
	assert_int_equal(entries, ARRAY_SIZE(expected));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		char string[ENTRY_SIZE] = { 0 };

		memcpy(string, expected[i], strlen(expected[i]));
		assert_memory_equal(dictionary[entry_for(load_word(string))], string, ENTRY_SIZE);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_table_codes_every_symbol),
		cmocka_unit_test(every_context_and_digit_names_a_table),
		cmocka_unit_test(the_aids_agree_with_the_forms),
		cmocka_unit_test(entries_hold_only_words_and_can_be_found),
		cmocka_unit_test(only_ordinary_words_that_programs_share_are_learnt),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
