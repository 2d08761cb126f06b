// SPDX-License-Identifier: GPL-2.0-only
/* What kcodec.h promises about a call, for every algorithm. */
#include <limits.h>

#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE + 1];
static u8 out[MAX_STREAM];

static void is_found_by_its_exact_name(void **state)
{
	const struct kcodec *codec = *state;

	assert_ptr_equal(kcodec_find(codec->name), codec);
	assert_null(kcodec_find(codec->name + 1));
	assert_null(kcodec_find(""));
	assert_string_equal(codec->portable->name, codec->name);
	assert_int_equal(codec->portable->workspace_size, codec->workspace_size);
}

static void bound_is_within_two_pages(void **state)
{
	const struct kcodec *codec = *state;

	for (unsigned int page = PAGE; page <= 16 * PAGE; page *= 4)
		assert_in_range(codec->bound(page), page + 1, 2 * page);
	for (unsigned int size = 1; size <= KCODEC_MAX_SIZE; size++) {
		assert_in_range(codec->bound(size), codec->bound(size - 1), MAX_STREAM);
		if (strcmp(codec->name, "lzw"))
			assert_int_equal(codec->bound(size), size + 1);
	}
}

static void refuses_empty_input(void **state)
{
	assert_int_equal(try_compress(*state, data, 0, out, PAGE), -EINVAL);
	assert_int_equal(try_decompress(*state, data, 0, out, PAGE), -EINVAL);
}

static void refuses_input_above_the_limit(void **state)
{
	assert_int_equal(try_compress(*state, data, KCODEC_MAX_SIZE + 1, out, MAX_STREAM),
			 -EMSGSIZE);
}

static void assert_needs_exactly(const struct kcodec *codec, unsigned int size)
{
	unsigned int length = assert_round_trip(codec, data, size);

	assert_int_equal(try_compress(codec, data, size, out, length), length);
	assert_memory_equal(out, last_stream, length);
	assert_int_equal(try_compress(codec, data, size, out, length - 1), -ENOSPC);
	assert_int_equal(try_decompress(codec, last_stream, length, out, size - 1), -ENOSPC);
}

static void exact_fit_succeeds_and_one_short_fails(void **state)
{
	static const unsigned int sizes[] = { 1, 2, 9, 64, 255, 1000, PAGE, PAGE + 1, 3 * PAGE };

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
			sample_fill(kind, i, data, sizes[i]);
			assert_needs_exactly(*state, sizes[i]);
		}
	}
	sample_fill(SAMPLE_MIXED, 0, data, KCODEC_MAX_SIZE);
	assert_needs_exactly(*state, KCODEC_MAX_SIZE);
}

static void assert_every_capacity(const struct kcodec *codec, enum sample_kind kind,
				  unsigned int size)
{
	unsigned int length;

	sample_fill(kind, size, data, size);
	length = assert_round_trip(codec, data, size);
	for (unsigned int capacity = 0; capacity < length + 40; capacity++) {
		int result = try_compress(codec, data, size, out, capacity);

		assert_that(capacity < length ? result == -ENOSPC :
			    result == length && !memcmp(out, last_stream, length),
			    "%s needs %u, gave %d in %u",
			    sample_name(kind), length, result, capacity);
	}
}

static void compresses_noise_at_every_capacity(void **state)
{
	assert_every_capacity(*state, SAMPLE_NOISE, PAGE);
}

static void compresses_data_at_every_capacity(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++)
		assert_every_capacity(*state, kind, is_thorough() ? PAGE : 520);
}

static void decompresses_at_every_capacity(void **state)
{
	unsigned int size = is_thorough() ? PAGE : 520;

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		unsigned int length;

		sample_fill(kind, 1, data, size);
		length = assert_round_trip(*state, data, size);
		for (unsigned int capacity = 0; capacity < size + 70; capacity++) {
			int result = try_decompress(*state, last_stream, length, out, capacity);

			assert_int_equal(result, capacity < size ? -ENOSPC : (int)size);
			assert_true(result < 0 || !memcmp(out, data, size));
		}
	}
}

/* These capacities exceed any result, so they only test the arithmetic on a capacity. */
static void takes_a_huge_capacity(void **state)
{
	static u8 decoded[KCODEC_MAX_SIZE];
	const struct kcodec *codec = *state;
	unsigned int length = UINT_MAX, size = UINT_MAX;

	sample_fill(SAMPLE_HEAP, 2, data, PAGE);
	assert_int_equal(codec->compress(data, PAGE, out, &length, workspace_of(codec)), 0);
	assert_int_equal(codec->decompress(out, length, decoded, &size, workspace_of(codec)), 0);
	assert_int_equal(size, PAGE);
	assert_memory_equal(decoded, data, PAGE);
}

static void assert_same_at_offsets(const struct kcodec *codec, unsigned int length,
				   unsigned int src_offset, unsigned int dst_offset)
{
	static u8 src[2 * PAGE] __aligned(16), dst[2 * PAGE] __aligned(16);
	unsigned int dlen = length;

	memcpy(src + src_offset, data, PAGE);
	assert_int_equal(codec->compress(src + src_offset, PAGE, dst + dst_offset, &dlen,
					 workspace_of(codec)), 0);
	assert_int_equal(dlen, length);
	assert_memory_equal(dst + dst_offset, last_stream, length);

	memset(src, 0xff, sizeof(src));
	dlen = PAGE;
	assert_int_equal(codec->decompress(dst + dst_offset, length, src + src_offset, &dlen,
					   workspace_of(codec)), 0);
	assert_int_equal(dlen, PAGE);
	assert_memory_equal(src + src_offset, data, PAGE);
}

static void takes_any_alignment(void **state)
{
	const struct kcodec *codec = *state;

	for (int kind = SAMPLE_HEAP; kind <= SAMPLE_TEXT; kind++) {
		unsigned int length;

		sample_fill(kind, 3, data, PAGE);
		length = assert_round_trip(codec, data, PAGE);
		for (unsigned int offset = 0; offset < 16; offset++) {
			assert_same_at_offsets(codec, length, offset, offset * 7 % 16);
			assert_same_at_offsets(codec->portable, length, offset, offset * 7 % 16);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(is_found_by_its_exact_name),
		cmocka_unit_test(bound_is_within_two_pages),
		cmocka_unit_test(refuses_empty_input),
		cmocka_unit_test(refuses_input_above_the_limit),
		cmocka_unit_test(exact_fit_succeeds_and_one_short_fails),
		cmocka_unit_test(compresses_noise_at_every_capacity),
		cmocka_unit_test(compresses_data_at_every_capacity),
		cmocka_unit_test(decompresses_at_every_capacity),
		cmocka_unit_test(takes_a_huge_capacity),
		cmocka_unit_test(takes_any_alignment),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
