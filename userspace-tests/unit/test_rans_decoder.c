// SPDX-License-Identifier: GPL-2.0-only
/* Hand-made rans streams: what each symbol means, and the edge of each check. */
#include "lib/rans_forger.h"

static u64 word(size_t index)
{
	return load_word(out + WORD_SIZE * index);
}

static void each_form_puts_signed_digits_in_its_bytes(void **state)
{
	static const u8 masks[FORMS] = {
		0x00, 0x01, 0x03, 0x07, 0x0f, 0x1f, 0x3f, 0xff, 0x02, 0x04, 0x06, 0x10, 0x11,
		0x13, 0x30, 0x33, 0x31, 0x77, 0x05, 0x08, 0x0c, 0x0e, 0x20, 0x40, 0xf0, 0x7f,
		0x17, 0x70, 0x37, 0xc0, 0xf1,
	};
	const u64 digits = 0x81047f03fe0280ffULL;

	begin();
	for (size_t form = 0; form < FORMS; form++)
		add_word(BASE_ZERO, form, 0, digits);
	assert_int_equal(decode_words(), 0);
	for (size_t form = 0; form < FORMS; form++) {
		u64 expected = 0;

		for (size_t byte = 0, rank = 0; byte < WORD_SIZE; byte++)
			if (masks[form] & BIT(byte))
				expected += (u64)(s8)(digits >> 8 * rank++) << 8 * byte;
		assert_int_equal(word(form), expected);
	}
}

static void each_base_is_what_the_format_says(void **state)
{
	static const struct {
		u8 base, distance, digit, word;
	} words[] = {
		{ BASE_ZERO, 0, 10, 10 },
		{ BASE_COPY, 0, 3, 13 },
		{ BASE_TREND, 0, 1, 17 },	/* 13 + (13 - 10) + 1 */
		{ BASE_THIRD, 4, 5, 5 },	/* from before the data; now 4, 1, 2 */
		{ BASE_NEW, 3, 1, 14 },		/* now 3, 4, 1 */
		{ BASE_SHIFT, 0, 2, 20 },	/* 17 + (14 - 13) + 2 */
		{ BASE_ONCE, 6, 1, 11 },
		{ BASE_SECOND, 4, 1, 6 },	/* now 4, 3, 1 */
		{ BASE_THIRD, 1, 1, 7 },	/* now 1, 4, 3 */
		{ BASE_THIRD, 3, 1, 12 },
	};

	begin();
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		add_word(words[i].base, 1, words[i].distance, words[i].digit);
	add_run(TOKEN_COPIES, 4);
	assert_int_equal(decode_words(), 0);
	for (size_t i = 0; i < ARRAY_SIZE(words); i++)
		assert_int_equal(word(i), words[i].word);
	for (size_t i = ARRAY_SIZE(words); i < WORDS; i++)
		assert_int_equal(word(i), i < ARRAY_SIZE(words) + 4 ? word(i - 3) : 0);
}

static u64 trend_at(size_t distance)
{
	begin();
	add_word(BASE_ZERO, 1, 0, 1);
	add_word(BASE_ZERO, 1, 0, 21);
	add_run(TOKEN_ZEROS, distance - 2);
	add_word(BASE_NEW, 0, distance, 0);
	add_word(BASE_TREND, 0, 0, 0);
	assert_int_equal(decode_words(), 0);
	return word(distance + 1);
}

static void a_trend_from_afar_is_a_copy(void **state)
{
	assert_int_equal(trend_at(60), 42);
	assert_int_equal(trend_at(61), 21);
}

static int copy_from(enum base base, size_t distance)
{
	begin();
	add_run(TOKEN_ZEROS, 100);
	add_word(base, 0, distance, 0);
	return decode_words();
}

static void a_distance_reaches_the_first_word_and_no_further(void **state)
{
	for (enum base base = BASE_NEW; base <= BASE_ONCE; base++) {
		assert_int_equal(copy_from(base, 0), -EBADMSG);
		assert_int_equal(copy_from(base, 100), 0);
		assert_int_equal(copy_from(base, 101), -EBADMSG);
		assert_int_equal(copy_from(base, 32767), -EBADMSG);
	}
}

static int run_of(size_t token, size_t words)
{
	begin();
	add_word(BASE_ZERO, 0, 0, 0);
	add_run(token, words);
	return decode();
}

static void a_run_has_a_known_token_and_ends_within_the_block(void **state)
{
	for (size_t token = TOKEN_ZEROS; token <= TOKEN_COPIES; token++) {
		assert_int_equal(run_of(token, WORDS - 1), 0);
		assert_int_equal(run_of(token, WORDS), -EBADMSG);
	}
	assert_int_equal(run_of(TOKEN_TEXT + 1, RUN_TO_END), -EBADMSG);
	for (size_t token = TOKEN(BASE_SECOND, FORMS); token < RANS_SYMBOLS - 1; token++)
		assert_int_equal(run_of(token, RUN_TO_END), -EBADMSG);
}

/* Adds the tokens of a block whose first @words are text, and the others zeros. */
static void add_text_tokens(size_t words)
{
	add_run(TOKEN_TEXT, words);
	add_run(TOKEN_ZEROS, RUN_TO_END);
}

static void begin_text(size_t words)
{
	begin();
	add_text_tokens(words);
}

static void add_control(size_t state, size_t at, size_t left, size_t control)
{
	add_symbol(literal_context(state, left, 0), CONTROL_BYTE);
	add_symbol(control_context(state, at, left), control);
}

static int match_at(size_t offset_symbol, u32 raw, u32 raw_bits)
{
	begin_text(2);
	add_control(AT_START, 0, 16, CONTROL(SOURCE_NEW, LENGTH_TO_END));
	add_symbol(offset_context(0, 16), offset_symbol);
	add(NULL, raw, raw_bits);
	return decode();
}

static void an_offset_reaches_the_zeros_in_front_and_no_further(void **state)
{
	const size_t from_512 = SMALL_OFFSETS + 16 * 3;

	assert_int_equal(match_at(0, 0, 0), -EBADMSG);
	assert_int_equal(match_at(1, 0, 0), 0);
	assert_int_equal(match_at(from_512, 0, 3), 0);
	assert_int_equal(match_at(from_512 + OFFSET_UNALIGNED, 0, 6), 0);
	assert_int_equal(match_at(from_512 + OFFSET_UNALIGNED, 1, 6), -EBADMSG);
	assert_int_equal(match_at(OFFSET_SYMBOLS - 1, 0, 12), -EBADMSG);
	assert_int_equal(match_at(OFFSET_SYMBOLS, 0, 10), -EBADMSG);
}

static int match_of(size_t words, size_t length)
{
	begin_text(words);
	add_control(AT_START, 0, WORD_SIZE * words,
		    CONTROL(SOURCE_LAST, min_t(size_t, length, LENGTH_FOLLOWS)));
	if (length >= LENGTH_FOLLOWS)
		add_number(CONTEXT_LENGTH, length - LENGTH_FOLLOWS);
	return decode();
}

/* After a match that is one byte too long, these would run over the end of the workspace. */
static int matches_without_end(void)
{
	size_t at = 17;

	begin_text(2);
	add_control(AT_START, 0, 16, CONTROL(SOURCE_LAST, at));
	for (; at < 2 * KCODEC_MAX_SIZE; at += LENGTH_FOLLOWS + 32767) {
		add_control(AFTER_MATCH, at, SIZE, CONTROL(SOURCE_LAST, LENGTH_FOLLOWS));
		add_number(CONTEXT_LENGTH, 32767);
	}
	return decode();
}

static void a_match_ends_within_its_text(void **state)
{
	assert_int_equal(matches_without_end(), -EBADMSG);
	assert_int_equal(match_of(2, 16), 0);
	assert_int_equal(match_of(2, 17), -EBADMSG);
	assert_int_equal(match_of(40, 320), 0);
	assert_int_equal(match_of(40, 321), -EBADMSG);
	assert_int_equal(match_of(40, LENGTH_FOLLOWS + 32767), -EBADMSG);
}

static int entry_to_end(size_t words, size_t listed, size_t entry)
{
	begin_with(0);
	add_entries(listed, entry);
	add_text_tokens(words);
	add_control(AT_START, 0, WORD_SIZE * words, CONTROL(SOURCE_DICTIONARY, LENGTH_TO_END));
	return decode();
}

static void a_match_from_the_dictionary_ends_within_its_entry(void **state)
{
	for (size_t entry = 0; entry < BIT(ENTRY_BITS); entry += 13) {
		assert_int_equal(entry_to_end(2, 1, entry), 0);
		assert_memory_equal(out, TRAINED->dictionary[entry], ENTRY_SIZE);
		/* What was copied beyond the text is gone again. */
		assert_int_equal(entry_to_end(1, 1, entry), 0);
		assert_int_equal(word(1), 0);
	}
	assert_int_equal(entry_to_end(3, 1, 0), -EBADMSG);
}

static void each_listed_entry_serves_one_match(void **state)
{
	struct codec_job job = { body, 0, out, SIZE, workspace_of(&kcodec_rans), CPU_PORTABLE };

	assert_int_equal(entry_to_end(2, 2, 0), -EBADMSG);
	assert_int_equal(entry_to_end(2, 0, 0), -EBADMSG);
	/* What is left in the list would lead far beyond the dictionary. */
	job.slen = finish(RANS_LOW);
	memset(job.workspace, 0xff, sizeof(struct decoder));
	assert_int_equal(kcodec_rans_decode(&job, RANS_BLOCKS), -EBADMSG);
}

/* One word of literals, in a table of their own where 'x' has @frequency and 'y' has 1. */
static int own_literals(u16 frequency)
{
	u16 frequencies[RANS_SYMBOLS] = {
		['x'] = min_t(u16, frequency, RANS_SLOTS - 1), ['y'] = 1
	};
	static struct rans_table table;

	kcodec_rans_build(&table, frequencies);
	frequencies['x'] = frequency;
	begin_with(BIT(FAMILY_LITERALS));
	add_table(FAMILY_LITERALS, frequencies);
	add_entries(0, 0);
	add_text_tokens(1);
	for (size_t i = 0; i < WORD_SIZE; i++)
		add(&table, 'x', 0);
	return decode();
}

static void an_own_table_has_a_known_family_and_fits_the_slots(void **state)
{
	static const u16 no_frequencies[RANS_SYMBOLS];

	assert_int_equal(own_literals(0), 0);
	assert_int_equal(own_literals(RANS_SLOTS - 1), 0);
	assert_memory_equal(out, "xxxxxxxx", 9);
	assert_int_equal(own_literals(RANS_SLOTS), -EBADMSG);

	/* This block would be valid if there were one more family. */
	begin_with(BIT(FAMILIES));
	add_table(FAMILIES, no_frequencies);
	add_entries(0, 0);
	assert_int_equal(decode_words(), -EBADMSG);
}

static void a_block_ends_with_its_states_and_within_its_size(void **state)
{
	size_t length;

	begin();
	add_run(TOKEN_ZEROS, RUN_TO_END);
	assert_int_equal(decode_body(finish(RANS_LOW + 1), SIZE), -EBADMSG);
	length = finish(RANS_LOW);
	assert_int_equal(decode_body(length + 1, SIZE), -EBADMSG);
	assert_int_equal(decode_body(length, length), 0);
	assert_int_equal(decode_body(length, length - 1), -EBADMSG);

	memset(body, 0, sizeof(body));
	assert_int_equal(decode_body(STORED_MARK_SIZE + SIZE, SIZE), 0);
	assert_int_equal(decode_body(STORED_MARK_SIZE + SIZE - 1, SIZE), -EBADMSG);
}

/* The bytes that are cut off still lie in the workspace, so only the comparisons can tell. */
static void assert_cut_block_is_refused(void)
{
	size_t length = finish(RANS_LOW);

	for (size_t cut = 1; cut < length; cut++) {
		assert_int_equal(decode_body(length, PAGE), 0);
		assert_int_equal(decode_body(cut, 2 * PAGE), -EBADMSG);
	}
}

static void a_cut_block_never_leads_beyond_the_source(void **state)
{
	begin();
	add_word(BASE_ZERO, 7, 0, 0x1122334455667788ULL);
	add_run(TOKEN_ZEROS, RUN_TO_END);
	end_tokens();
	assert_cut_block_is_refused();

	begin_text(2);
	add_control(AT_START, 0, 16, CONTROL(SOURCE_LAST, 8));
	for (size_t i = 0; i < WORD_SIZE; i++)
		add_symbol(literal_context(i ? AFTER_BINARY : AFTER_MATCH, WORD_SIZE, i ? 0x99 : 0),
			   0x99);
	assert_cut_block_is_refused();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_form_puts_signed_digits_in_its_bytes),
		cmocka_unit_test(each_base_is_what_the_format_says),
		cmocka_unit_test(a_trend_from_afar_is_a_copy),
		cmocka_unit_test(a_distance_reaches_the_first_word_and_no_further),
		cmocka_unit_test(a_run_has_a_known_token_and_ends_within_the_block),
		cmocka_unit_test(an_offset_reaches_the_zeros_in_front_and_no_further),
		cmocka_unit_test(a_match_ends_within_its_text),
		cmocka_unit_test(a_match_from_the_dictionary_ends_within_its_entry),
		cmocka_unit_test(each_listed_entry_serves_one_match),
		cmocka_unit_test(an_own_table_has_a_known_family_and_fits_the_slots),
		cmocka_unit_test(a_block_ends_with_its_states_and_within_its_size),
		cmocka_unit_test(a_cut_block_never_leads_beyond_the_source),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
