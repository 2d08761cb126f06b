// SPDX-License-Identifier: GPL-2.0-only
/*
 * The decoder's bounds rest on its tables, which a user may train anew. So the same checks
 * run on the released books, and on books that the trainer fits to extreme counts.
 */
#include "../../scripts/train/tans/fit.c"
#include "../../scripts/train/tans/prefix_code.c"
#include "lib/unit.h"

struct kcodec_tans_tables draft;

static void assert_byte_book(const u16 *slots, const struct byte_codeword *codewords, size_t books)
{
	for (size_t i = 0; i < SLOTS; i++) {
		assert_in_range(SLOT_LENGTH(slots[i]), 1, MAX_BYTE_BITS);
		assert_in_range(SLOT_NEXT(slots[i]), 0, books - 1);
	}
	for (size_t byte = 0; byte < 256; byte++) {
		struct byte_codeword codeword = codewords[byte];

		assert_true(codeword.bits < BIT(codeword.length));
		/* The bits after the codeword must make no difference. */
		for (size_t i = (u8)codeword.bits; i < SLOTS; i += BIT(codeword.length)) {
			assert_int_equal(SLOT_LENGTH(slots[i]), codeword.length);
			assert_int_equal(SLOT_NEXT(slots[i]), codeword.next);
			assert_int_equal((slots[i] ^ codeword.bits) >> SLOT_BITS, byte);
		}
	}
}

static void assert_number_book(const struct kcodec_tans_tables *tables, size_t first)
{
	for (size_t i = 0; i < SLOTS; i++) {
		const struct number_slot *slot = &tables->number_slots[first + i];

		assert_in_range(slot->code_length, 1, SLOT_BITS);
		assert_in_range(slot->length - slot->code_length, 0, MAX_NUMBER_BITS - SLOT_BITS);
	}
	for (size_t number = 0; number <= 0xffff; number++) {
		size_t codeword = tables->number_codewords[first + bucket_of(number)];
		const struct number_slot *slot = &tables->number_slots[first + codeword];

		assert_true(codeword < BIT(slot->code_length));
		assert_true(number - slot->least < BIT(slot->length - slot->code_length));
	}
}

/* From any state, each symbol leads to a state whose slot undoes that. */
static void assert_token_book(const struct kcodec_tans_tables *tables, size_t first)
{
	for (size_t state = 0; state < STATES; state++) {
		u32 slot = tables->token_slots[first + state];

		assert_in_range((u8)slot, 0, STATE_BITS);
		assert_true(SLOT_BASE(slot) + BIT((u8)slot) <= STATES && SLOT_NOTE(slot) < NOTES);
	}
	for (size_t note = 0; note < NOTE(TOKENS, 0); note++) {
		struct token_step step = tables->token_steps[first + note];
		bool escapes = step.shed < STEP_ESCAPED / 2;
		size_t expected = note % 2 ? NOTE_SAME : escapes ? NOTE(SYMBOL_ESCAPE, 0) : note;

		assert_false(escapes && note % 2);
		for (size_t state = STATES; state < 2 * STATES; state++) {
			size_t shed = (state + step.shed - escapes * STEP_ESCAPED) / STATES;
			size_t next = tables->next_states[step.first + (state >> shed)] - STATES;
			size_t base = (state >> shed << shed) - STATES;

			assert_true(next < STATES);
			assert_int_equal(tables->token_slots[first + next],
					 TOKEN_SLOT(base, expected, shed));
		}
	}
}

static void the_books_in_this_build_are_sound(void **state)
{
	const struct kcodec_tans_tables *tables = &kcodec_tans_tables;

	for (size_t book = 0; book < TOKEN_BOOKS; book++)
		assert_token_book(tables, STATES * book);
	for (size_t book = 0; book < NUMBER_BOOKS; book++)
		assert_number_book(tables, SLOTS * book);
	for (size_t book = EMPTY_BOOK + 1; book < DIGIT_BOOKS; book++)
		assert_byte_book(tables->digit_slots[book], tables->digit_codewords + 256 * book,
				 1);
	for (size_t i = 0; i < STYLES * SCRIPT_BOOKS; i++)
		assert_byte_book(tables->script_slots[i / SCRIPT_BOOKS] + i % SCRIPT_BOOKS * SLOTS,
				 tables->script_codewords + 256 * i, SCRIPT_BOOKS);
	for (size_t i = 0; i < SLOTS; i++)
		assert_int_equal(tables->digit_slots[EMPTY_BOOK][i] |
				 tables->digit_codewords[256 * EMPTY_BOOK + i].length, 0);
}

static void each_context_names_a_book(void **state)
{
	const struct kcodec_tans_tables *tables = &kcodec_tans_tables;

	for (size_t note = 0; note < NOTES; note++) {
		assert_int_equal(tables->token_books[note] % STATES, 0);
		assert_true(tables->token_books[note] / STATES < TOKEN_BOOKS);
		assert_int_equal(tables->digit_counts[note],
				 kcodec_forms[tables->forms[note]].digits);
		for (size_t rank = 0; rank < tables->digit_counts[note]; rank++)
			assert_in_range(tables->digit_books[note][rank], 1, DIGIT_BOOKS - 1);
	}
	for (size_t context = 0; context < NUMBER_CONTEXTS; context++) {
		struct number_book book = tables->number_books[context];

		if (book.mask)
			assert_true(book.mask == SLOTS - 1 && book.first % SLOTS == 0 &&
				    book.first / SLOTS < NUMBER_BOOKS);
		else
			assert_in_range(book.first, NUMBER_SLOT_NONE, NUMBER_SLOT_ENTRY);
	}
}

static void assert_fixed_width(size_t context, size_t width)
{
	struct number_book book = kcodec_tans_tables.number_books[context];
	struct number_slot slot = kcodec_tans_tables.number_slots[book.first];

	assert_int_equal(book.mask | slot.code_length | slot.least, 0);
	assert_int_equal(slot.length, width);
}

/* The decoder does not check the index of an entry. */
static void some_numbers_have_a_fixed_width(void **state)
{
	for (size_t octave = 0; octave < BYTE_OCTAVES; octave++) {
		assert_fixed_width(offset_context(SOURCE_LAST, BIT(octave)), 0);
		assert_fixed_width(offset_context(SOURCE_ENTRY, BIT(octave)), ENTRY_BITS);
	}
	for (size_t octave = 0; octave < WORD_OCTAVES; octave++) {
		assert_fixed_width(distance_context(MOVE_SECOND, BIT(octave)), 0);
		assert_fixed_width(distance_context(MOVE_THIRD, BIT(octave)), 0);
	}
}

enum shape { NONE, FIRST, LAST, EVEN, FIBONACCI, RANDOM, SHAPES };

static void fill_counts(enum shape shape, u64 *counts, u64 *random)
{
	for (size_t s = 0; s < ROW_SYMBOLS; s++) {
		if (shape == FIBONACCI)
			counts[s] = s < 2 ? 1 : s < 50 ? counts[s - 1] + counts[s - 2] : 0;
		else if (shape >= RANDOM)
			counts[s] = random_word(random) >> (32 + random_below(random, 32));
		else
			counts[s] = 1000000 * (shape == EVEN || (shape == FIRST && !s) ||
					       (shape == LAST && s == TOKENS - 1));
	}
}

static void the_trainer_fits_sound_books_to_any_counts(void **state)
{
	struct byte_books books = { draft.digit_slots[1], draft.digit_codewords };
	u16 costs[ROW_SYMBOLS], token_costs[TOKEN_SYMBOLS];
	u64 counts[ROW_SYMBOLS], random = 0;

	for (int shape = 0; shape < SHAPES + (is_thorough() ? 500 : 5); shape++) {
		fill_counts(shape, counts, &random);
		fit_token_book(token_costs, 0, counts, costs);
		assert_token_book(&draft, 0);
		fit_number_book(NULL, 0, counts, costs);
		assert_number_book(&draft, 0);
		fit_byte_book(&books, 0, counts, costs);
		assert_byte_book(books.slots, books.codewords, 1);
		if (shape == EVEN)
			assert_int_equal(books.codewords[77].length, 8);
		if (shape == FIRST)
			assert_int_equal(books.codewords[0].length, 1);
	}
}

static int encode_one_byte(const struct codec_job *job, unsigned int *mode)
{
	job->dst[0] = 0;
	return 1;
}

/* A user may retrain rans alone, and so change the dictionary under tans. */
static void other_borrowed_tables_make_a_stream_foreign(void **state)
{
	static u32 ids[] = { 10, 20, 30 };
	static const struct stream_tables first = { .id = &ids[1], .released_id = 20 };
	static const struct stream_tables second = { .id = &ids[2], .released_id = 30 };
	static const struct stream_tables own = { &ids[0], 10, { &first, &second } };
	static const struct stream_format format = { .encode = encode_one_byte, .modes = { &own } };
	u8 data[PAGE] = { 0 }, released[16], local[16];
	struct codec_job job = { .src = data, .slen = PAGE, .dst = released, .dlen = 16 };

	assert_int_equal(kcodec_stream_compress(&format, &job), 2);
	job.dst = local;
	for (size_t i = 0; i < ARRAY_SIZE(ids); i++) {
		ids[i]++;
		assert_int_equal(kcodec_stream_compress(&format, &job), 6);
		assert_true(kcodec_stream_is_foreign(&format, released, 2));
		assert_false(kcodec_stream_is_foreign(&format, local, 6));
		ids[i]++;
		assert_true(kcodec_stream_is_foreign(&format, local, 6));
		ids[i] -= 2;
		assert_true(kcodec_stream_is_foreign(&format, local, 6));
		assert_false(kcodec_stream_is_foreign(&format, released, 2));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_books_in_this_build_are_sound),
		cmocka_unit_test(each_context_names_a_book),
		cmocka_unit_test(some_numbers_have_a_fixed_width),
		cmocka_unit_test(the_trainer_fits_sound_books_to_any_counts),
		cmocka_unit_test(other_borrowed_tables_make_a_stream_foreign),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
