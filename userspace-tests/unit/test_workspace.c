// SPDX-License-Identifier: GPL-2.0-only
/* How much memory each algorithm takes, and that nothing in it survives a call. */
#include "lib/unit.h"

#define KiB 1024

struct budget {
	const char *name;
	size_t workspace, touched_by_page, tables;
};

/* The last row is for any algorithm without one of its own. */
static const struct budget budgets[] = {
	{ "canhuff",	 32 * KiB,  32 * KiB, 104 * KiB },
	{ "arith",	224 * KiB, 128 * KiB, 160 * KiB },
	{ "lzw",	512 * KiB,  64 * KiB, 0 },
	{ "lzhuff",	320 * KiB,  96 * KiB, 272 * KiB },
	{ "arith-max",	256 * KiB, 256 * KiB,  96 * KiB },
	{ "rans",	448 * KiB, 128 * KiB, 256 * KiB },
	{ "tans",	512 * KiB, 208 * KiB, 356 * KiB },
	{ NULL,		512 * KiB, 512 * KiB, 160 * KiB },
};

static u8 data[KCODEC_MAX_SIZE];
static u8 out[MAX_STREAM];

static const struct budget *budget_of(const struct kcodec *codec)
{
	const struct budget *budget = budgets;

	while (budget->name && strcmp(budget->name, codec->name))
		budget++;
	return budget;
}

static void sizes_are_within_budget(void **state)
{
	const struct kcodec *codec = *state;

	assert_in_range(codec->workspace_size, 1, budget_of(codec)->workspace);
	assert_in_range(codec->tables_size, 0, budget_of(codec)->tables);
}

/* Memory is counted in whole pieces of 4 KiB, as a TLB sees it. */
static size_t bytes_touched(const struct kcodec *codec, u8 filler)
{
	const u8 *workspace = workspace_of(codec);
	size_t touched = 0;
	u8 clean[PAGE];

	memset(clean, filler, PAGE);
	for (size_t at = 0; at < codec->workspace_size; at += PAGE) {
		size_t size = min_t(size_t, PAGE, codec->workspace_size - at);

		touched += memcmp(workspace + at, clean, size) ? size : 0;
	}
	return touched;
}

static void a_page_touches_little(void **state)
{
	const struct kcodec *codec = *state;
	const u8 filler = 0xc3;

	memset(workspace_of(codec), filler, codec->workspace_size);
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		int length;

		sample_fill(kind, 0, data, PAGE);
		length = try_compress(codec, data, PAGE, last_stream, MAX_STREAM);
		assert_true(length > 0);
		assert_int_equal(try_decompress(codec, last_stream, length, out, MAX_STREAM), PAGE);
	}
	assert_in_range(bytes_touched(codec, filler), 1, budget_of(codec)->touched_by_page);
}

enum leftovers { ONES, JUNK, SMALL_NUMBERS, OTHER_DATA, FAILED_COMPRESSION, FAILED_DECOMPRESSION };

static void leave(const struct kcodec *codec, enum leftovers leftovers)
{
	static u8 other[2 * PAGE], stream[4 * PAGE];
	int length;

	if (leftovers == ONES) {
		memset(workspace_of(codec), 0xff, codec->workspace_size);
		return;
	}
	if (leftovers == JUNK || leftovers == SMALL_NUMBERS) {
		sample_fill(leftovers == JUNK ? SAMPLE_NOISE : SAMPLE_HEAP, 0, workspace_of(codec),
			    codec->workspace_size);
		return;
	}

	sample_fill(SAMPLE_HEAP, 0, other, sizeof(other));
	length = try_compress(codec, other, sizeof(other), stream, sizeof(stream));
	if (leftovers == FAILED_COMPRESSION)
		assert_int_equal(try_compress(codec, other, sizeof(other), stream, length / 2),
				 -ENOSPC);
	if (leftovers == FAILED_DECOMPRESSION) {
		memset(stream + length / 2, 0xff, length - length / 2);
		try_decompress(codec, stream, length - 1, other, sizeof(other));
	}
}

static void assert_leftovers_ignored(const struct kcodec *codec, unsigned int size)
{
	unsigned int length;

	memset(workspace_of(codec), 0, codec->workspace_size);
	length = assert_round_trip(codec, data, size);
	for (int leftovers = ONES; leftovers <= FAILED_DECOMPRESSION; leftovers++) {
		leave(codec, leftovers);
		assert_int_equal(try_compress(codec, data, size, out, MAX_STREAM), length);
		assert_memory_equal(out, last_stream, length);
		leave(codec, leftovers);
		assert_decodes_to(codec, last_stream, length, data, size);
	}
}

static void leftovers_never_matter(void **state)
{
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		sample_fill(kind, 0, data, PAGE);
		assert_leftovers_ignored(*state, PAGE);
	}
	sample_fill(SAMPLE_MIXED, 1, data, 10 * PAGE);
	assert_leftovers_ignored(*state, 61);
	assert_leftovers_ignored(*state, 10 * PAGE - 3);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(sizes_are_within_budget),
		cmocka_unit_test(a_page_touches_little),
		cmocka_unit_test(leftovers_never_matter),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
