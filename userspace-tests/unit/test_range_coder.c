// SPDX-License-Identifier: GPL-2.0-only
/* The range coder by itself, under static models. */
#include "coding/range_coder.h"
#include "lib/unit.h"

/*
 * These two take any table of cumulative frequencies. Symbol s owns
 * [cumulative[s], cumulative[s + 1]), cumulative[0] is 0, and
 * cumulative[symbols] is the total. A symbol that is coded must have a
 * frequency above 0.
 */
static void range_encode_symbol(struct range_coder *rc, const u32 *cumulative,
				unsigned int symbols, unsigned int symbol)
{
	u64 unit = range_unit(rc, cumulative[symbols]);

	range_encoder_narrow(rc, unit * cumulative[symbol],
			     unit * (cumulative[symbol + 1] - cumulative[symbol]));
}

static unsigned int range_decode_symbol(struct range_coder *rc, const u32 *cumulative,
					unsigned int symbols)
{
	u64 unit = range_unit(rc, cumulative[symbols]);
	unsigned int symbol = 0;

	/* Only damage gives a value beyond the total. It goes to the last symbol in use. */
	while (range_decoder_is_past(rc, unit * cumulative[symbol + 1]) &&
	       cumulative[symbol + 1] < cumulative[symbols])
		symbol++;
	range_decoder_narrow(rc, unit * cumulative[symbol],
			     unit * (cumulative[symbol + 1] - cumulative[symbol]));
	return symbol;
}

#define MAX_SYMBOLS	16
#define MAX_TEXT	50000

struct source {
	const char *alphabet;
	u32 weights[MAX_SYMBOLS];
};

/* The exact interval is [low / scale, high / scale), and @code is its textbook name. */
struct example {
	struct source source;
	const char *text;
	u64 low, high, scale;
	const char *code;
};

#define LETTERS { "YERGNMAFC", { 1, 2, 1, 1, 1, 1, 1, 1, 1 } }

static const struct example examples[] = {
	{ { "abc", { 2, 1, 1 } }, "abca", 22, 23, 64, "0101101" },
	{ { "abc", { 1, 2, 1 } }, "bbac", 27, 28, 64, "0110111" },
	{ { "abc", { 1, 2, 2 } }, "abc", 88, 120, 1000, "000110" },
	{ { "ab", { 2, 1 } }, "aab", 8, 12, 27, "0101" },
	{ { "abc", { 1, 2, 5 } }, "aabbaa", 160, 161, 65536, "00000000101000001" },
	{ { "123", { 40, 1, 9 } }, "1321", 771200, 773504, 1000000, "1100010110" },
	{ { "ABC", { 3, 5, 2 } }, "BACB", 429, 444, 1000, "01101111" },
	{ { "ABC", { 2, 2, 1 } }, "BACA", 5280, 5408, 10000, "10001000" },
	{ { "ABC", { 3, 2, 5 } }, "AACBC", 630, 675, 10000, "000100001" },
	{ LETTERS, "GERMAN", 417350, 417352, 1000000, "01101010110101111000" },
	{ LETTERS, "FRANCE", 837591, 837593, 1000000, "11010110011011000110" },
};

static const struct source sources[] = {
	{ "a", { 1 } },
	{ "ab", { 1, 1 } },
	{ "abc", { 40, 1, 9 } },
	{ "abcde", { 0, 5, 0, 2, 0 } },
	{ "ab", { 65535, 1 } },
	{ "abc", { 1, 1000000007, 3 } },
	{ "abc", { 0x7fffffff, 1, 0x7fffffff } },
};

static const struct source *source;
static unsigned int symbols;
static u32 cumulative[MAX_SYMBOLS + 1];
static struct guard guard;
static char text[MAX_TEXT + 1], decoded[MAX_TEXT + 1];
static u8 stream[5 * MAX_TEXT];

static void use_source(const struct source *new_source)
{
	source = new_source;
	symbols = strlen(source->alphabet);
	for (unsigned int i = 0; i < symbols; i++)
		cumulative[i + 1] = cumulative[i] + source->weights[i];
}

static unsigned int symbol_of(char letter)
{
	return strchr(source->alphabet, letter) - source->alphabet;
}

/* Rare symbols come up as often as common ones. */
static void make_text(u64 seed, unsigned int length)
{
	for (unsigned int i = 0; i < length;) {
		unsigned int symbol = random_below(&seed, symbols);

		if (source->weights[symbol])
			text[i++] = source->alphabet[symbol];
	}
	text[length] = 0;
}

static int encode(const char *letters, u8 *dst, unsigned int capacity)
{
	struct range_coder rc;

	range_encoder_init(&rc, dst, capacity);
	for (; *letters; letters++)
		range_encode_symbol(&rc, cumulative, symbols, symbol_of(*letters));
	return range_encoder_finish(&rc);
}

/* Fills decoded[], and returns the decoder's verdict. */
static int decode(const u8 *src, unsigned int size, unsigned int length)
{
	struct range_coder rc;

	range_decoder_init(&rc, memcpy(guard_behind(&guard, size), src, size), size);
	for (unsigned int i = 0; i < length; i++)
		decoded[i] = source->alphabet[range_decode_symbol(&rc, cumulative, symbols)];
	decoded[length] = 0;
	return range_decoder_finish(&rc);
}

static unsigned int assert_text_returns(const char *letters)
{
	int size = encode(letters, stream, sizeof(stream));

	assert_true(size > 0);
	assert_int_equal(decode(stream, size, strlen(letters)), 0);
	assert_string_equal(decoded, letters);
	return size;
}

static void assert_bits_begin(const char *bits, const char *letters)
{
	u8 bytes[4] = { 0 };

	for (unsigned int i = 0; bits[i]; i++)
		bytes[i / 8] |= (bits[i] - '0') << (7 - i % 8);
	decode(bytes, DIV_ROUND_UP(strlen(bits), 8), strlen(letters));
	assert_string_equal(decoded, letters);
}

static void writes_into_the_textbook_intervals(void **state)
{
	for (const struct example *e = examples; e < examples + ARRAY_SIZE(examples); e++) {
		unsigned int size;
		u64 value = 0;

		use_source(&e->source);
		size = assert_text_returns(e->text);
		assert_in_range(size, 1, DIV_ROUND_UP(strlen(e->code), 8) + 1);
		for (unsigned int i = 0; i < size; i++)
			value = value << 8 | stream[i];
		/* The bytes lie in the interval, whatever follows them. */
		assert_that(value * e->scale >= e->low << 8 * size, "%s is too low", e->text);
		assert_that((value + 1) * e->scale <= e->high << 8 * size, "%s is too high",
			    e->text);
	}
}

static void reads_the_textbook_codes(void **state)
{
	for (const struct example *e = examples; e < examples + ARRAY_SIZE(examples); e++) {
		use_source(&e->source);
		assert_bits_begin(e->code, e->text);
	}
	use_source(&examples[0].source);
	assert_bits_begin("1101", "ca");
	assert_bits_begin("10111", "bcba");
	use_source(&examples[1].source);
	assert_bits_begin("01101", "bba");
	use_source(&examples[5].source);
	assert_bits_begin("1100011", "1321");
}

/* log2(1 / P) rounded up, where each symbol's probability is first scaled by @kept. */
static unsigned int bits_of_text(double kept)
{
	double probability = 1;
	unsigned int bits = 0;

	for (const char *letter = text; *letter; letter++) {
		probability *= kept * source->weights[symbol_of(*letter)] / cumulative[symbols];
		for (; probability <= 0.5; probability *= 2)
			bits++;
	}
	return bits + (probability < 1);
}

static void stays_within_its_bound(void **state)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(sources); i++) {
		use_source(&sources[i]);
		for (unsigned int length = 0; length <= MAX_TEXT; length += 1 + length / 2) {
			double kept = 1 - cumulative[symbols] / 0x1p32;

			make_text(length, length);
			assert_in_range(assert_text_returns(text), bits_of_text(1) / 8,
					DIV_ROUND_UP(bits_of_text(kept) + 1, 8));
		}
	}
}

/* The text of a value just above one half keeps the low end just below, until the last. */
static void carries_into_a_run_of_ff(void **state)
{
	use_source(&sources[2]);
	for (unsigned int run = 8; run <= 200; run++) {
		u8 half[256] = { 0x80 };
		struct range_coder rc;
		unsigned int i = 0;

		half[run + 8] = 0xff;
		decode(half, sizeof(half), 4000);
		memcpy(text, decoded, sizeof(text));

		range_encoder_init(&rc, stream, sizeof(stream));
		while (rc.done < run)
			range_encode_symbol(&rc, cumulative, symbols, symbol_of(text[i++]));
		assert_int_equal(stream[0], 0x7f);
		for (i = 1; i < run; i++)
			assert_int_equal(stream[i], 0xff);

		assert_text_returns(text);
		assert_memory_equal(stream, half, run + 8);
	}
}

static void needs_exactly_its_length(void **state)
{
	use_source(&sources[2]);
	for (unsigned int length = 0; length < 150; length++) {
		unsigned int size;
		u8 *dst;

		make_text(length, length);
		size = assert_text_returns(text);
		for (unsigned int capacity = 0; capacity < size; capacity++)
			assert_int_equal(encode(text, guard_behind(&guard, capacity), capacity),
					 -ENOSPC);
		dst = guard_in_front(&guard, size);
		assert_int_equal(encode(text, dst, size), size);
		assert_memory_equal(dst, stream, size);
	}
}

static void refuses_every_shorter_or_longer_stream(void **state)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(sources); i++) {
		use_source(&sources[i]);
		for (unsigned int length = 0; length < 60; length++) {
			unsigned int size;

			make_text(length, length);
			size = assert_text_returns(text);
			for (unsigned int cut = 0; cut < size; cut++)
				assert_int_equal(decode(stream, cut, length), -EBADMSG);
			for (unsigned int more = 1; more < 20; more++) {
				memset(stream + size, more % 2 ? 0 : 0xff, more);
				assert_int_equal(decode(stream, size + more, length), -EBADMSG);
				assert_string_equal(decoded, text);
			}
		}
	}
}

static void accepts_only_what_it_writes(void **state)
{
	unsigned int accepted = 0;

	use_source(&sources[2]);
	for (unsigned int value = 0; value < 0x10000; value++) {
		u8 bytes[] = { value >> 8, value };

		if (decode(bytes, sizeof(bytes), 5))
			continue;
		assert_int_equal(encode(decoded, stream, sizeof(stream)), sizeof(bytes));
		assert_memory_equal(stream, bytes, sizeof(bytes));
		accepted++;
	}
	assert_true(accepted > 0);
}

/* Rounding leaves a sliver at the top of the interval that no symbol owns. */
static void refuses_a_value_that_no_symbol_owns(void **state)
{
	struct range_coder rc;

	use_source(&sources[3]);
	memset(stream, 0xff, 100);
	range_decoder_init(&rc, stream, 100);
	for (unsigned int i = 0; i < 20; i++)
		assert_int_equal(range_decode_symbol(&rc, cumulative, symbols), symbol_of('d'));
	assert_true(range_coder_failed(&rc));
	assert_int_equal(range_decoder_finish(&rc), -EBADMSG);
}

static void code_bits_and_numbers(struct range_coder *rc, bool decoding)
{
	u64 seed = 1;

	for (unsigned int i = 0; i < 5000; i++) {
		unsigned int bits = 1 + random_below(&seed, 31), bit = random_below(&seed, 2);
		u32 ones = 1 + random_below(&seed, BIT(bits) - 1);
		u32 number = random_below(&seed, BIT(bits));

		assert_int_equal(range_code_bit(rc, decoding, bit ^ decoding, ones, bits), bit);
		assert_int_equal(range_code_number(rc, decoding, number ^ decoding, bits), number);
	}
}

static void bits_and_numbers_return(void **state)
{
	struct range_coder rc;
	int size;

	range_encoder_init(&rc, stream, sizeof(stream));
	code_bits_and_numbers(&rc, false);
	size = range_encoder_finish(&rc);
	assert_true(size > 0);
	range_decoder_init(&rc, stream, size);
	code_bits_and_numbers(&rc, true);
	assert_int_equal(range_decoder_finish(&rc), 0);
}

static void spans_match_the_general_form(void **state)
{
	struct range_coder rc;
	unsigned int size;
	u8 spans[1000];

	use_source(&examples[4].source);
	make_text(1, 1000);
	size = assert_text_returns(text);
	range_encoder_init(&rc, spans, sizeof(spans));
	for (const char *letter = text; *letter; letter++)
		range_code_span(&rc, false, cumulative[symbol_of(*letter)],
				cumulative[symbol_of(*letter) + 1], 3);
	assert_int_equal(range_encoder_finish(&rc), size);
	assert_memory_equal(spans, stream, size);
}

int main(void)
{
	static const struct CMUnitTest tests[] = {
		cmocka_unit_test(writes_into_the_textbook_intervals),
		cmocka_unit_test(reads_the_textbook_codes),
		cmocka_unit_test(stays_within_its_bound),
		cmocka_unit_test(carries_into_a_run_of_ff),
		cmocka_unit_test(needs_exactly_its_length),
		cmocka_unit_test(refuses_every_shorter_or_longer_stream),
		cmocka_unit_test(accepts_only_what_it_writes),
		cmocka_unit_test(refuses_a_value_that_no_symbol_owns),
		cmocka_unit_test(bits_and_numbers_return),
		cmocka_unit_test(spans_match_the_general_form),
	};

	return cmocka_run_group_tests_name("range_coder", tests, NULL, NULL);
}
