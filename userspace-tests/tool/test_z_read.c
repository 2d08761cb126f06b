// SPDX-License-Identifier: GPL-2.0-only
/* The tool's .Z reader against gzip, on random streams that no encoder at hand would write. */
#include <stdlib.h>

#include "lib/unit.h"
#include "z_file.h"

#define MAX_CODES	80000
/* A clear code and its padding may follow every code. */
#define MAX_FILE	(LZW_HEADER_SIZE + MAX_CODES * (2 + LZW_MAX_WIDTH) + PAGE)

struct bytes {
	char *data;
	size_t size;
};

static u8 file[MAX_FILE];
static size_t bit;
static u64 seed;

static void put_bits(unsigned int value, unsigned int count)
{
	for (unsigned int i = 0; i < count; i++, bit++)
		file[bit / 8] |= (value >> i & 1) << bit % 8;
}

/* Any code that is valid while the dictionary's next phrase is @next, often the newest. */
static unsigned int pick_code(unsigned int first, unsigned int next, unsigned int max_codes)
{
	unsigned int known = min_t(unsigned int, next, max_codes) - first;

	if (!known || !random_below(&seed, 3))
		return random_below(&seed, LZW_LITERALS);
	return first + (random_below(&seed, 4) ? random_below(&seed, known) : known - 1);
}

/* One code in @clear_odds is a clear code, if that is not 0. Returns the file's size. */
static size_t write_file(u8 flags, unsigned int count, unsigned int clear_odds)
{
	unsigned int first = flags & LZW_BLOCK_MODE ? LZW_FIRST_PHRASE : LZW_LITERALS;
	unsigned int max_width = flags & LZW_WIDTH_MASK, width = 9, next = first, in_group = 0;

	memset(file, 0, sizeof(file));
	bit = 0;
	put_bits(0x1f | 0x9d << 8 | flags << 16, 8 * LZW_HEADER_SIZE);
	for (unsigned int i = 0; i < count; i++) {
		bool clears = i && clear_odds && !random_below(&seed, clear_odds);

		put_bits(clears ? LZW_CLEAR : pick_code(first, next, BIT(max_width)), width);
		in_group++;
		if (clears ||
		    (next++ >= BIT(width) && width < max_t(unsigned int, max_width, 10))) {
			for (; in_group % LZW_GROUP; in_group++)
				put_bits(random_word(&seed), width);
			width = clears ? 9 : width + 1;
			next = clears ? first : next;
		}
	}
	return DIV_ROUND_UP(bit, 8);
}

static enum status read_with_tool(size_t size, struct bytes *out)
{
	struct transfer transfer = { fmemopen(file, size, "r"),
				     open_memstream(&out->data, &out->size) };
	enum status status = z_read(&transfer);

	fclose(transfer.in);
	fclose(transfer.out);
	return status;
}

static void assert_same_as_gzip(size_t size)
{
	FILE *copy = tmpfile(), *gzip;
	struct bytes ours;
	char command[64], *theirs;

	assert_int_equal(read_with_tool(size, &ours), STATUS_OK);
	assert_int_equal(fwrite(file, 1, size, copy), size);
	assert_int_equal(fflush(copy), 0);
	snprintf(command, sizeof(command), "gzip -dc </dev/fd/%d", fileno(copy));
	gzip = popen(command, "r");
	theirs = malloc(ours.size + 1);
	assert_int_equal(fread(theirs, 1, ours.size + 1, gzip), ours.size);
	assert_int_equal(pclose(gzip), 0);
	assert_true(!memcmp(ours.data, theirs, ours.size));
	free(theirs);
	free(ours.data);
	fclose(copy);
}

static void every_width_with_a_full_dictionary(void **state)
{
	for (unsigned int width = LZW_MIN_WIDTH; width <= LZW_MAX_WIDTH; width++) {
		assert_same_as_gzip(write_file(width, BIT(width) + 3000, 0));
		assert_same_as_gzip(write_file(LZW_BLOCK_MODE | width, BIT(width) + 3000, 0));
	}
}

/* At odds of 3, many clear codes follow one another. */
static void clear_codes_anywhere(void **state)
{
	static const unsigned int odds[] = { 3, 300, 5000 };

	for (unsigned int width = LZW_MIN_WIDTH; width <= LZW_MAX_WIDTH; width++)
		for (size_t i = 0; i < ARRAY_SIZE(odds); i++)
			assert_same_as_gzip(write_file(LZW_BLOCK_MODE | width, 20000, odds[i]));
}

static void zero_padding_of_any_length(void **state)
{
	for (unsigned int padding = 0; padding < 40; padding++)
		assert_same_as_gzip(write_file(padding % 2 * LZW_BLOCK_MODE | 16, 240 + padding / 2,
					       0) + padding);
	assert_same_as_gzip(write_file(LZW_BLOCK_MODE | 16, 0, 0) + PAGE);
}

static void a_cut_file_gives_the_start_of_its_data(void **state)
{
	size_t size = write_file(LZW_BLOCK_MODE | 16, 300, 100), refused = 0;
	struct bytes whole, part;

	assert_int_equal(read_with_tool(size, &whole), STATUS_OK);
	for (size_t cut = 2; cut < size; cut += 3) {
		enum status status = read_with_tool(cut, &part);

		assert_true(status == STATUS_OK || status == STATUS_Z_TRUNCATED);
		refused += status != STATUS_OK;
		assert_in_range(part.size, 0, whole.size);
		assert_memory_equal(part.data, whole.data, part.size);
		free(part.data);
	}
	assert_true(refused > size / 3 / 2);
	free(whole.data);
}

/* Each code names the phrase that it defines, up to the longest that the format allows. */
static void the_longest_phrases(void **state)
{
	struct transfer transfer = {};
	unsigned int width = 9, count = LZW_MAX_CODES - LZW_LITERALS + 1;

	write_file(LZW_MAX_WIDTH, 0, 0);
	put_bits('a', width);
	for (unsigned int code = LZW_LITERALS; code < LZW_MAX_CODES; code++) {
		/* Without block mode, only the first width ends within a group. */
		if (code == BIT(width))
			bit += width++ == 9 ? 7 * 9 : 0;
		put_bits(code, width);
	}
	transfer.in = fmemopen(file, DIV_ROUND_UP(bit, 8), "r");
	assert_int_equal(z_read(&transfer), STATUS_OK);
	assert_int_equal(transfer.bytes_out, (u64)count * (count + 1) / 2);
	fclose(transfer.in);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_width_with_a_full_dictionary),
		cmocka_unit_test(clear_codes_anywhere),
		cmocka_unit_test(zero_padding_of_any_length),
		cmocka_unit_test(a_cut_file_gives_the_start_of_its_data),
		cmocka_unit_test(the_longest_phrases),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
