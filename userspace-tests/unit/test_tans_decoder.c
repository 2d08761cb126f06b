// SPDX-License-Identifier: GPL-2.0-only
/* Streams that no encoder writes, on both sides of each rule in Documentation/formats/tans.rst. */
#include "lib/tans_forger.h"

#define POINTER	0x00007f3a12c45670ULL

/* Adds up the @digits of @form, each less @bias. */
static u64 sum_of_digits(size_t form, u64 digits, u64 bias)
{
	u64 sum = 0;

	for (size_t byte = 0; byte < WORD_SIZE; byte++) {
		if (!(kcodec_forms[form].bytes >> 8 * byte & 1))
			continue;
		sum += ((u8)digits - bias) << 8 * byte;
		digits >>= 8;
	}
	return sum;
}

static void each_form_adds_its_digits_to_each_base(void **state)
{
	static const u64 patterns[] = { 0, ~0ULL, EACH_BYTE(0x80), 0x7f01fe80c3391005 };

	for (size_t form = 0; form < FORMS; form++) {
		for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
			u64 digits = patterns[i], step = sum_of_digits(form, digits, 128);

			begin();
			add_word(POINTER);
			add_token(WORD_TOKEN(BASE_COPY, form), digits);
			add_token(WORD_TOKEN(BASE_COPY, form), digits);
			add_token(WORD_TOKEN(BASE_ZERO, form), digits);
			add_once(form, 4, digits);
			assert_true(decodes());
			assert_int_equal(decoded_word(1), POINTER + step);
			assert_int_equal(decoded_word(2), POINTER + 2 * step);
			assert_int_equal(decoded_word(3), sum_of_digits(form, digits, 0));
			assert_int_equal(decoded_word(4), POINTER + step);
		}
	}
}

static void only_tokens_follow_the_escape(void **state)
{
	for (size_t token = TOKENS; token < BIT(ESCAPE_BITS); token++) {
		begin();
		/* Read as TOKEN_ONCE with one form too many, this would be valid. */
		*lists->extras_end++ = NUMBER_EVENT(once_context(0), 1);
		add_token(token, 0);
		assert_false(decodes());
	}
}

static void moves_choose_among_three_distances(void **state)
{
	static const struct {
		enum move_kind kind;
		size_t distance;
	} moves[] = {
		{ MOVE_THIRD, 4 }, { MOVE_THIRD, 2 }, { MOVE_SECOND, 4 }, { MOVE_NEW, 9 },
		{ MOVE_THIRD, 2 }, { MOVE_THIRD, 4 }, { MOVE_SECOND, 2 }, { MOVE_THIRD, 9 },
	};

	begin();
	for (size_t i = 0; i < 10; i++)
		add_word(100 + i);
	for (size_t i = 0; i < ARRAY_SIZE(moves); i++) {
		add_move(moves[i].kind, i ? 1 : 10, moves[i].distance);
		add_token(WORD_TOKEN(BASE_COPY, 0), 0);
		add_word(200 + i);
	}
	assert_true(decodes());
	for (size_t i = 0; i < ARRAY_SIZE(moves); i++)
		assert_int_equal(decoded_word(10 + 2 * i),
				 decoded_word(10 + 2 * i - moves[i].distance));
}

static void a_move_lies_within_its_block(void **state)
{
	for (size_t skip = WORDS - 1; skip <= WORDS; skip++) {
		begin();
		add_run(TOKEN_ZEROS, WORDS);
		add_move(MOVE_SECOND, skip, 2);
		assert_int_equal(decodes(), skip < WORDS);
	}
}

static void the_end_of_the_moves_skips_nothing(void **state)
{
	begin();
	add_run(TOKEN_ZEROS, WORDS);
	add_move(MOVE_END, 1, 4);
	assert_false(decodes());
}

static void a_distance_reaches_the_prefix_and_no_further(void **state)
{
	for (size_t distance = 0; distance <= 3 + PREFIX_WORDS + 1; distance++) {
		for (int once = 0; once <= 1; once++) {
			begin();
			for (size_t i = 0; i < 3; i++)
				add_word(POINTER);
			if (once) {
				add_once(0, distance, 0);
			} else {
				add_move(MOVE_NEW, 3, distance);
				add_token(WORD_TOKEN(BASE_COPY, 0), 0);
			}
			assert_int_equal(decodes(), distance && distance <= 3 + PREFIX_WORDS);
			if (distance && distance <= 3 + PREFIX_WORDS)
				assert_int_equal(decoded_word(3), distance <= 3 ? POINTER : 0);
		}
	}
}

static void a_trend_and_a_shift_reach_the_prefix_and_no_further(void **state)
{
	for (long distance = 1; distance <= 6 + PREFIX_WORDS; distance++) {
		for (size_t token = TOKEN_TREND; token <= TOKEN_SHIFT; token++) {
			long later = token == TOKEN_TREND ? 6 - distance : 5;
			u64 words[PREFIX_WORDS + 6] = { 0 }, *w = words + PREFIX_WORDS;

			begin();
			for (size_t i = 0; i < 6; i++) {
				w[i] = POINTER + 48 * i * i;
				add_word(w[i]);
			}
			add_move(MOVE_NEW, 6, distance);
			add_token(token, 0);
			assert_int_equal(decodes(), later - distance >= -PREFIX_WORDS);
			if (later - distance >= -PREFIX_WORDS)
				assert_int_equal(decoded_word(6),
						 w[6 - distance] + w[later] - w[later - distance]);
		}
	}
}

static void a_run_ends_within_its_block(void **state)
{
	for (size_t token = TOKEN_ZEROS; token <= TOKEN_COPIES; token++) {
		for (size_t words = 1; words <= WORDS; words++) {
			begin();
			add_word(POINTER);
			add_run(token, words);
			assert_int_equal(decodes(), words < WORDS);
			for (size_t i = 1; words < WORDS && i < WORDS; i++)
				assert_int_equal(decoded_word(i),
						 token == TOKEN_COPIES && i <= words ? POINTER : 0);
		}
	}
}

static void a_move_within_a_run_serves_the_words_after_it(void **state)
{
	begin();
	add_word(1);
	add_word(2);
	add_run(TOKEN_COPIES, 2);
	add_move(MOVE_THIRD, 3, 4);
	add_token(WORD_TOKEN(BASE_COPY, 0), 0);
	assert_true(decodes());
	assert_int_equal(decoded_word(3), 2);
	assert_int_equal(decoded_word(4), 1);
}

static void matches_of_each_offset_and_length(void **state)
{
	static const char start[] = "a quick brown fox";
	const size_t at = sizeof(start) - 1;

	for (size_t offset = 0; offset <= at + MATCH_PREFIX + 1; offset++) {
		for (size_t length = 0; length < 80; length += 1 + offset % 3) {
			u8 expected[MATCH_PREFIX + SIZE] = { 0 }, *text = expected + MATCH_PREFIX;
			bool in_words = offset % WORD_SIZE == 0 && length % 2;

			begin();
			add_literals(start);
			add_match(MARK_END, at, in_words ? SOURCE_WORDS : SOURCE_BYTES,
				  in_words ? offset / WORD_SIZE : offset, length);
			add_run(TOKEN_TEXT, DIV_ROUND_UP(at + length, WORD_SIZE));
			assert_int_equal(decodes(), offset && offset <= at + MATCH_PREFIX);
			if (!offset || offset > at + MATCH_PREFIX)
				continue;
			memcpy(text, start, at);
			for (u8 *byte = text + at; byte < text + at + length; byte++)
				*byte = *(byte - offset);
			assert_memory_equal(out, text, SIZE);
		}
	}
}

static void an_entry_leaves_the_last_offset_alone(void **state)
{
	begin();
	add_literals("abc");
	add_match(MARK, 3, SOURCE_BYTES, 3, 4);
	add_match(MARK, 7, SOURCE_ENTRY, 77, 0);
	add_match(MARK_END, 7, SOURCE_LAST, 0, 5);
	add_run(TOKEN_TEXT, 2);
	assert_true(decodes());
	assert_string_equal((char *)out, "abcabcabcabc");
}

static void a_match_from_the_dictionary_ends_within_its_entry(void **state)
{
	for (size_t entry = 0; entry < BIT(ENTRY_BITS); entry += 13) {
		const u8 *string = kcodec_dictionary.entries + ENTRY_SIZE * entry;

		for (size_t length = ENTRY_SIZE; length <= ENTRY_SIZE + 1; length++) {
			begin();
			add_match(MARK_END, 0, SOURCE_ENTRY, entry, length);
			add_run(TOKEN_TEXT, DIV_ROUND_UP(length, WORD_SIZE));
			assert_int_equal(decodes(), length == ENTRY_SIZE);
			if (length == ENTRY_SIZE)
				assert_memory_equal(out, string, ENTRY_SIZE);
		}
	}
}

static void a_text_ends_within_its_block(void **state)
{
	static const size_t lengths[] = { SIZE - 1, SIZE, SIZE + WORD_SIZE, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		begin();
		add_literals("x");
		add_match(MARK_END, 1, SOURCE_BYTES, 1, lengths[i]);
		add_run(TOKEN_TEXT, WORDS);
		assert_int_equal(decodes(), !i);
	}
}

/* Unchecked, enough of these would leave the buffer. A byte far up in it shows if they start to. */
static void many_matches_stay_within_the_texts(void **state)
{
	struct tans_decoder *decoder = workspace_of(&kcodec_tans);
	static const size_t lengths[] = { MATCH_PIECE, 0xffff };

	for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
		begin();
		for (size_t count = 0; count < (i ? 1 : 400); count++)
			add_match(MARK, 0, SOURCE_LAST, 0, lengths[i]);
		decoder->texts[4 * SIZE] = 0xa5;
		assert_false(decodes());
		assert_int_equal(decoder->texts[4 * SIZE], 0xa5);
	}
}

static void texts_and_their_tokens_pair_up(void **state)
{
	for (size_t texts = 0; texts <= 2; texts++) {
		for (size_t tokens = 0; tokens <= 2; tokens++) {
			begin();
			for (size_t i = 0; i < texts; i++) {
				add_literals("text");
				end_text();
			}
			for (size_t i = 0; i < tokens; i++)
				add_run(TOKEN_TEXT, 1);
			assert_int_equal(decodes(), texts == tokens);
		}
	}
}

static void a_text_is_not_empty(void **state)
{
	for (size_t tokens = 0; tokens <= 1; tokens++) {
		begin();
		end_text();
		if (tokens)
			add_run(TOKEN_TEXT, 1);
		assert_false(decodes());
	}
}

static void a_script_ends_with_a_text(void **state)
{
	static const char *const endings[] = { "", "x", "sixteen literals", "\xf6", "\xf7" };

	for (size_t i = 0; i < ARRAY_SIZE(endings); i++) {
		begin();
		add_literals("text");
		end_text();
		add_literals(endings[i]);
		add_run(TOKEN_TEXT, 1);
		assert_int_equal(decodes(), !i);
	}
}

static void the_longest_script(void **state)
{
	for (size_t extra = 0; extra <= 2; extra += 2) {
		begin();
		for (size_t i = 0; i < BLOCK_WORDS; i++) {
			/* An empty match makes the script too long, and changes nothing else. */
			if (extra && !i)
				add_match(MARK, 0, SOURCE_LAST, 0, 0);
			add_literals("intentio");
			end_text();
			add_run(TOKEN_TEXT, 1);
		}
		assert_int_equal(lists->script_end - lists->script, MAX_SCRIPT + extra);
		end_block(true);
		assert_in_range(forged.length, 1, BLOCK_BYTES - 1);
		assert_int_equal(body_decodes(BLOCK_BYTES), !extra);
	}
}

/* A body whose front track ends early in a byte has those bits spare, and likewise the back. */
static void the_tracks_meet_in_zeros(void **state)
{
	size_t refused = 0;

	for (size_t words = 1; words < 30; words++) {
		const struct tans_decoder *decoder = workspace_of(&kcodec_tans);
		size_t front, back, middle;

		begin();
		for (size_t i = 0; i < words; i++)
			add_word(POINTER * i);
		assert_true(decodes());
		front = decoder->front;
		back = decoder->back;
		middle = DIV_ROUND_UP(front, 8) - FRONT_TRACK_START;

		for (size_t side = 0; side < 2; side++) {
			if (!((side ? back : front) % 8))
				continue;
			body[middle - 1 + side] ^= 0x80;
			assert_false(body_decodes(SIZE));
			body[middle - 1 + side] ^= 0x80;
			refused++;
		}
		memmove(body + middle + 1, body + middle, forged.length++ - middle);
		body[middle] = 0;
		assert_false(body_decodes(SIZE));
	}
	assert_true(refused > 20);
}

static void store_block(u8 byte, size_t length)
{
	put_unaligned_le16(length, body + forged.length);
	memset(body + forged.length + BLOCK_HEADER_SIZE, byte, length);
	forged.length += BLOCK_HEADER_SIZE + length;
	memset(note_at(&forger, forged.index), NOTE_IN_TEXT, BLOCK_WORDS);
	forged.index += BLOCK_WORDS;
}

static void distances_and_texts_last_across_a_stored_block(void **state)
{
	begin();
	add_literals("kept");
	add_match(MARK_END, 4, SOURCE_BYTES, 4, 4);
	add_run(TOKEN_TEXT, 1);
	add_move(MOVE_NEW, 1, 7);
	add_run(TOKEN_ZEROS, BLOCK_WORDS - 1);
	end_block(false);
	store_block(0x5a, BLOCK_BYTES);

	add_match(MARK_END, 8, SOURCE_LAST, 0, 6);
	add_run(TOKEN_TEXT, 1);
	add_token(WORD_TOKEN(BASE_COPY, 0), 0);
	add_run(TOKEN_ZEROS, RUN_TO_END);
	end_block(true);
	assert_true(body_decodes(2 * BLOCK_BYTES + SIZE - 3));
	assert_string_equal((char *)out + 2 * BLOCK_BYTES, "keptke");
	assert_int_equal(decoded_word(2 * BLOCK_WORDS + 1), EACH_BYTE(0x5a));
}

static void a_block_is_no_longer_than_its_data_or_the_body(void **state)
{
	begin();
	store_block(0x5a, BLOCK_BYTES);
	memset(body + forged.length, 1, 100);
	forged.length += 100;
	assert_true(body_decodes(BLOCK_BYTES + 100));
	assert_false(body_decodes(BLOCK_BYTES + 99));
	for (forged.length = 1; forged.length < BLOCK_BYTES + 100; forged.length += 17)
		assert_false(body_decodes(BLOCK_BYTES + 100));
	forged.length = BLOCK_BYTES + 1;
	assert_false(body_decodes(BLOCK_BYTES + 100));

	/* These words are valid, but take more bytes than they have. */
	begin();
	for (size_t i = 0; i < WORDS; i++)
		add_word(hash_word(i, 32) * 0x9e3779b97f4a7c15ULL);
	assert_false(decodes());
	assert_true(forged.length > SIZE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_form_adds_its_digits_to_each_base),
		cmocka_unit_test(only_tokens_follow_the_escape),
		cmocka_unit_test(moves_choose_among_three_distances),
		cmocka_unit_test(a_move_lies_within_its_block),
		cmocka_unit_test(the_end_of_the_moves_skips_nothing),
		cmocka_unit_test(a_distance_reaches_the_prefix_and_no_further),
		cmocka_unit_test(a_trend_and_a_shift_reach_the_prefix_and_no_further),
		cmocka_unit_test(a_run_ends_within_its_block),
		cmocka_unit_test(a_move_within_a_run_serves_the_words_after_it),
		cmocka_unit_test(matches_of_each_offset_and_length),
		cmocka_unit_test(an_entry_leaves_the_last_offset_alone),
		cmocka_unit_test(a_match_from_the_dictionary_ends_within_its_entry),
		cmocka_unit_test(a_text_ends_within_its_block),
		cmocka_unit_test(many_matches_stay_within_the_texts),
		cmocka_unit_test(texts_and_their_tokens_pair_up),
		cmocka_unit_test(a_text_is_not_empty),
		cmocka_unit_test(a_script_ends_with_a_text),
		cmocka_unit_test(the_longest_script),
		cmocka_unit_test(the_tracks_meet_in_zeros),
		cmocka_unit_test(distances_and_texts_last_across_a_stored_block),
		cmocka_unit_test(a_block_is_no_longer_than_its_data_or_the_body),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
