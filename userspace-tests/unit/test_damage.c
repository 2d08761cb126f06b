// SPDX-License-Identifier: GPL-2.0-only
/*
 * A damaged stream gives an error or wrong bytes, for every algorithm: the same
 * on both CPU paths, whatever was in memory, and with no access out of bounds.
 */
#include "lib/unit.h"

#define SMALL		400
#define HEADER_SIZE	3

static u8 data[KCODEC_MAX_SIZE];
static u8 stream[MAX_STREAM];
static u8 out[KCODEC_MAX_SIZE];

static unsigned int make_stream(const struct kcodec *codec, enum sample_kind kind, u64 seed,
				unsigned int size)
{
	int length;

	sample_fill(kind, seed, data, size);
	length = try_compress(codec, data, size, stream, codec->bound(size));
	assert_true(length > 0);
	return length;
}

/* Tells whether the stream still gives the data. */
static bool survives(const struct kcodec *codec, unsigned int length, unsigned int size)
{
	int result = try_decompress(codec, stream, length, out, size);

	assert_that(result >= 0 || result == -EBADMSG || result == -ENOSPC || result == -EMSGSIZE,
		    "error %d", result);
	return result == (int)size && !memcmp(out, data, size);
}

/* A stored stream has no length, and one of lzw no end mark. Cutting those cuts the data. */
static void assert_cut_is_noticed(const struct kcodec *codec, unsigned int length,
				  unsigned int size)
{
	bool has_no_end = !codec->is_foreign || !stream[0];
	int result = try_decompress(codec, stream, length, out, size);

	assert_that(result == -EBADMSG ||
		    (has_no_end && result >= 0 && result < size && !memcmp(out, data, result)),
		    "a stream that is cut to %u bytes gives %d", length, result);
}

static void every_cut_is_noticed(void **state)
{
	unsigned int size = is_thorough() ? PAGE : 2 * SMALL;

	for (int kind = 0; kind < SAMPLE_KINDS; kind++)
		for (unsigned int length = make_stream(*state, kind, 0, size); --length;)
			assert_cut_is_noticed(*state, length, size);
}

static void every_flipped_bit(void **state)
{
	unsigned int size = is_thorough() ? PAGE : SMALL, step = is_thorough() ? 1 : 3;

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		unsigned int length = make_stream(*state, kind, 1, size);

		for (unsigned int bit = 0; bit < 8 * length; bit += step) {
			stream[bit / 8] ^= BIT(bit % 8);
			survives(*state, length, size);
			stream[bit / 8] ^= BIT(bit % 8);
		}
		assert_true(survives(*state, length, size));
	}
}

static void every_header_byte(void **state)
{
	for (unsigned int at = 0; at < HEADER_SIZE; at++) {
		unsigned int length = make_stream(*state, SAMPLE_HEAP, 2, SMALL);

		for (unsigned int byte = 0; byte < 256; byte++) {
			stream[at] = byte;
			survives(*state, length, PAGE);
		}
	}
}

static void overwritten_tail(void **state)
{
	u64 random = 0;

	for (unsigned int seed = 0; seed < (is_thorough() ? 20000 : 420); seed++) {
		unsigned int size = 1 + random_below(&random, seed % 64 ? PAGE : 8 * PAGE);
		unsigned int length = make_stream(*state, seed % SAMPLE_KINDS, seed, size);
		unsigned int kept = random_below(&random, length);

		length += random_below(&random, 2) * 100;
		if (seed % 3)
			sample_fill(SAMPLE_NOISE, seed, stream + kept, length - kept);
		else
			memset(stream + kept, seed % 2 ? 0xff : 0, length - kept);
		survives(*state, length, size);
	}
}

static void other_algorithms_streams(void **state)
{
	for (const struct kcodec *const *other = kcodec_list; *other; other++) {
		for (int kind = SAMPLE_HEAP; kind <= SAMPLE_RUNS; kind++) {
			unsigned int length = make_stream(*other, kind, 3, PAGE);

			assert_int_equal(survives(*state, length, PAGE), *other == *state);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_cut_is_noticed),
		cmocka_unit_test(every_flipped_bit),
		cmocka_unit_test(every_header_byte),
		cmocka_unit_test(overwritten_tail),
		cmocka_unit_test(other_algorithms_streams),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
