// SPDX-License-Identifier: GPL-2.0-only
/* The delta mode's decoder, on blocks that are put together by hand from the specification. */
#include "codecs/canhuff/delta.h"
#include "lib/unit.h"

#define MODE_2		0x22
#define NEW_OFFSET	1
#define TREND		(2 * DELTA_TREND)

static const struct kcodec_canhuff_delta_tables *const tables = &kcodec_canhuff_delta_tables;

struct bytes {
	u8 at[3 * PAGE];
	size_t count;
};

/* The last block of the stream. Any blocks before it are stored ones, from data[]. */
static struct {
	size_t start, size;
	struct delta_header header;
	u8 bitmap[DELTA_BITMAP_SIZE];
	struct bytes literals, first_bytes, second_bytes, tokens;
} block;

static u8 data[KCODEC_MAX_SIZE], out[KCODEC_MAX_SIZE], stream[MAX_STREAM];
/* Where the parts of that block lie in stream[]. */
static size_t header_at, flags_at, stream_end[DELTA_STREAMS], length;

static void add(struct bytes *bytes, u8 byte)
{
	bytes->at[bytes->count++] = byte;
}

static void append(const void *bytes, size_t count)
{
	memcpy(stream + length, bytes, count);
	length += count;
}

static void begin(size_t start, size_t size, u64 first_word)
{
	memset(&block, 0, sizeof(block));
	block.start = start;
	block.size = size;
	sample_fill(SAMPLE_NOISE, 0, data, start);
	memset(data + start, 0, size);
	store_word(data + start, first_word);
	for (; first_word; first_word >>= 8, block.header.first_word_size++)
		add(&block.literals, first_word);
}

static void add_word(size_t index, u8 token, u64 expected)
{
	block.bitmap[index / 8] |= BIT(index % 8);
	add(&block.tokens, token);
	store_word(data + block.start + index * WORD_SIZE, expected);
}

static void add_offset(size_t offset, bool is_short)
{
	size_t end = block.start % DELTA_WINDOW_SIZE + block.size;
	size_t short_offsets = 256 - DIV_ROUND_UP(end, 256);

	add(&block.first_bytes, is_short ? short_offsets - offset / 8 : -offset >> 8);
	if (!is_short)
		add(&block.second_bytes, -offset);
}

static void append_bitmap(void)
{
	size_t size = DIV_ROUND_UP(block.size / WORD_SIZE, 8);

	flags_at = length;
	memset(stream + flags_at, 0, DIV_ROUND_UP(size, 8));
	length += DIV_ROUND_UP(size, 8);
	for (size_t i = 0; i < size; i++) {
		if (i && block.bitmap[i] == block.bitmap[i - 1])
			continue;
		stream[flags_at + i / 8] |= BIT(i % 8);
		append(block.bitmap + i, 1);
	}
}

static void append_tokens(void)
{
	const struct delta_book *book = &tables->books[block.header.book];

	for (size_t s = 0; s < DELTA_STREAMS; s++) {
		struct bit_writer writer = bit_writer_at(stream + length, PAGE);

		for (size_t i = s; i < block.tokens.count; i += DELTA_STREAMS)
			write_bits(&writer, book->codewords[block.tokens.at[i]],
				   book->lengths[block.tokens.at[i]]);
		if (s < DELTA_STREAMS - 1)
			block.header.stream_sizes[s] = bit_writer_finish(&writer);
		length += bit_writer_finish(&writer);
		stream_end[s] = length;
	}
}

static void assemble(void)
{
	size_t total = block.start + block.size;
	size_t size_bytes = total == PAGE ? 0 : 1 + (total > 256);

	stream[0] = MODE_2 | size_bytes << 3;
	put_unaligned_le16(total - 1, stream + 1);
	length = 1 + size_bytes;
	for (size_t at = 0; at < block.start; at += PAGE) {
		stream[length++] = DELTA_BLOCK_STORED;
		append(data + at, PAGE);
	}
	header_at = length;
	length += DELTA_HEADER_SIZE;
	append(block.literals.at, block.literals.count);
	append_bitmap();
	append(block.first_bytes.at, block.first_bytes.count);
	append(block.second_bytes.at, block.second_bytes.count);
	append_tokens();
	block.header.literals = block.literals.count;
	block.header.offsets = block.first_bytes.count;
	delta_put_header(&block.header, stream + header_at);
}

static void assert_valid(void)
{
	assemble();
	assert_decodes_to(&kcodec_canhuff, stream, length, data, block.start + block.size);
}

/* Guard pages cannot see a write that stays in the workspace, so this looks for one. */
static void assert_refused(void)
{
	const u8 *beyond = (u8 *)workspace_of(&kcodec_canhuff) + sizeof(struct delta_decoder);
	static const u8 zeros[PAGE];

	memset((u8 *)beyond, 0, PAGE);
	assert_int_equal(try_decompress(&kcodec_canhuff, stream, length, out,
					block.start + block.size), -EBADMSG);
	assert_memory_equal(beyond, zeros, PAGE);
}

static void assert_invalid(void)
{
	assemble();
	assert_refused();
}

static size_t mask_with(u64 bits)
{
	size_t mask = 0;

	while (mask < DELTA_TREND && tables->masks.masks[mask] != bits)
		mask++;
	assert_int_not_equal(mask, DELTA_TREND);
	return mask;
}

/* The literals fill the bits of the mask from the lowest up. */
static u64 add_literals(u64 mask, u64 bits)
{
	u64 diff = 0;

	for (unsigned int i = 0; i < count_ones(mask) / 8; i++)
		add(&block.literals, bits >> 8 * i);
	for (; mask; mask &= mask - 1, bits >>= 1)
		diff |= bits & 1 ? mask & -mask : 0;
	return diff;
}

/* Blocks that end at each place in a round. Without the header's flag, a trend is a copy. */
static void every_token_in_every_book(void **state)
{
	u64 random = 0;

	for (size_t round = 0; round < 3 * DELTA_BOOKS; round++) {
		u64 word = random_word(&random);

		begin(0, PAGE, word);
		block.header.book = round % DELTA_BOOKS;
		for (size_t i = 0; i < DELTA_TOKENS + round; i++) {
			size_t token = i % DELTA_TOKENS;

			word ^= add_literals(tables->masks.masks[token / 2], random_word(&random));
			add_word(1 + i, token, word);
			if (token & NEW_OFFSET)
				add_offset(WORD_SIZE, i % 3);
		}
		assert_valid();
	}
}

/* A reference that overlaps its own word finds zeros there. */
static void copy_into_word(size_t start, size_t index, size_t offset, bool is_short)
{
	size_t position = start + index * WORD_SIZE;

	begin(start, PAGE, 0x0807060504030201);
	add_word(index, NEW_OFFSET, offset <= position ? load_word(data + position - offset) : 0);
	add_offset(offset, is_short);
}

static void offsets_reach_the_start_of_the_window_and_no_further(void **state)
{
	for (size_t start = 0; start <= DELTA_WINDOW_SIZE; start += PAGE) {
		size_t base = start % DELTA_WINDOW_SIZE;

		for (size_t offset = 1; offset <= WORD_SIZE; offset++) {
			copy_into_word(start, 1, offset, false);
			assert_valid();
		}
		for (size_t index = 1; index < DELTA_BLOCK_WORDS; index += 102) {
			copy_into_word(start, index, base + index * WORD_SIZE, false);
			assert_valid();
			copy_into_word(start, index, base + index * WORD_SIZE + 1, false);
			assert_invalid();
		}
	}
}

static void short_offsets_in_the_first_and_last_block_of_a_window(void **state)
{
	for (size_t words = 1; words <= 240; words++) {
		copy_into_word(0, words, words * WORD_SIZE, true);
		assert_valid();
	}
	copy_into_word(0, 239, 240 * WORD_SIZE, true);
	assert_invalid();
	copy_into_word(3 * PAGE, 1, 192 * WORD_SIZE, true);
	assert_valid();
}

static void a_trend_needs_both_references_in_the_window(void **state)
{
	for (size_t offset = 8; offset <= 9; offset++) {
		begin(0, PAGE, 10);
		block.header.trends = true;
		add_word(1, 2 * mask_with(0xff), 0xa ^ add_literals(0xff, 0xa ^ 4));
		add_word(2, TREND | NEW_OFFSET, -2);
		add_offset(offset, false);
		add_word(3, TREND, -8);
		if (offset == 8)
			assert_valid();
		else
			assert_invalid();
	}
}

/* The token moves on to an offset that was not sent, and finds the workspace's leftovers. */
static void a_missing_offset_is_refused_whatever_takes_its_place(void **state)
{
	static const s32 leftovers[] = { 0, 8, -8, 0x7fff7fff, 0x7fffffff, -0x7fffffff };
	u8 *workspace = workspace_of(&kcodec_canhuff);

	for (size_t i = 0; i < 2 * ARRAY_SIZE(leftovers); i++) {
		for (size_t at = 0; at < sizeof(struct delta_decoder); at += sizeof(s32))
			memcpy(workspace + at, &leftovers[i / 2], sizeof(s32));
		begin(0, PAGE, 1);
		block.header.trends = i % 2;
		add_word(DELTA_MAX_TOKENS, TREND | NEW_OFFSET, 0);
		assert_invalid();
	}
}

/* A block of 203 bytes, with a little of everything. */
static void build_small_block(void)
{
	begin(0, 203, 0x030201);
	add_word(1, 2 * mask_with(0xff), 0x030201 ^ add_literals(0xff, 0x55));
	add_word(9, NEW_OFFSET, 0x030201);
	add_offset(72, false);
	add_word(24, NEW_OFFSET, 0x030201);
	add_offset(120, true);
	for (size_t i = 200; i < 203; i++)
		add(&block.literals, data[i] = i);
	assert_valid();
}

static void counts_must_be_exact(void **state)
{
	build_small_block();
	add(&block.literals, 0);
	assert_invalid();
	for (block.literals.count -= 2; block.literals.count; block.literals.count--)
		assert_invalid();

	build_small_block();
	add_offset(WORD_SIZE, true);
	assert_invalid();
	block.first_bytes.count -= 2;
	assert_invalid();

	begin(0, PAGE, ~0ULL);
	while (block.header.first_word_size++ < 15) {
		add(&block.literals, 1);
		assert_invalid();
	}
}

static void streams_must_end_exactly(void **state)
{
	for (size_t s = 0; s < DELTA_STREAMS; s++) {
		build_small_block();
		/* Each stream has one codeword, so it has padding unless that fills a byte. */
		assert_int_not_equal(tables->books[0].lengths[block.tokens.at[s]], 8);
		stream[stream_end[s] - 1] |= 1;
		assert_refused();

		build_small_block();
		memmove(stream + stream_end[s] + 1, stream + stream_end[s], PAGE);
		stream[stream_end[s]] = 0;
		length++;
		if (s < DELTA_STREAMS - 1)
			stream[header_at + 4 + s]++;
		assert_refused();
	}
	for (build_small_block(); --length > 1;)
		assert_refused();
}

static void bitmap_ignores_spare_bits_but_not_spare_flags(void **state)
{
	build_small_block();
	block.bitmap[0] |= 1;
	block.bitmap[3] |= 0xfe;
	assert_valid();

	/* The bitmap has four bytes, and this sends a fifth. */
	begin(0, 200, 1);
	assemble();
	stream[flags_at] |= BIT(4);
	stream[length++] = 0;
	assert_refused();

	/* This leaves out the first byte, and sends the second. */
	assemble();
	stream[flags_at] = BIT(1);
	assert_refused();

	/* This sends no byte at all. Taking the flags for the first would give the same zeros. */
	stream[flags_at] = 0;
	length--;
	assert_refused();
}

/* Every token takes eight literals that are not there, with the input ending ever later. */
static void missing_literals_are_not_read_past_the_end(void **state)
{
	for (size_t words = DELTA_ROUND; words < DELTA_BLOCK_WORDS; words += 493) {
		begin(0, PAGE, 0);
		for (size_t i = 1; i <= words; i++)
			add_word(i, 2 * mask_with(~0ULL), 0);
		assemble();
		for (size_t extra = 0; extra < 2 * DELTA_LITERALS_SLACK; extra++, length++)
			assert_refused();
	}
}

/* Only a stream of several blocks is long enough for these. */
static void oversized_counts_stay_out_of_the_workspace(void **state)
{
	struct delta_decoder *decoder = workspace_of(&kcodec_canhuff);

	for (int offsets = 0; offsets < 2; offsets++) {
		begin(0, PAGE, 0);
		while (!offsets && block.literals.count < 2 * PAGE - 1)
			add(&block.literals, 0xff);
		while (offsets && block.first_bytes.count < 2047)
			add_offset(WORD_SIZE, true);
		assemble();
		/* A header for 12 KiB takes the place of the one for a page. */
		memmove(stream + 3, stream + 1, length);
		stream[0] = MODE_2 | 2 << 3;
		put_unaligned_le16(3 * PAGE - 1, stream + 1);
		length += 3;
		block.size = 3 * PAGE;
		decoder->positions[100] = 0;
		assert_refused();
		assert_int_equal(decoder->positions[100], 0);
	}
}

static void a_block_without_a_whole_word_cannot_have_tokens(void **state)
{
	/* A header for seven literals, and enough after them to be read in place. */
	static const u8 last_block[160] = { [1] = 7, [13] = 1 };

	begin(0, PAGE, 0);
	assemble();
	memmove(stream + 3, stream + 1, length);
	length += 2;
	stream[0] = MODE_2 | 2 << 3;
	put_unaligned_le16(PAGE + 7 - 1, stream + 1);
	append(last_block, sizeof(last_block));
	block.size = PAGE + 7;
	assert_refused();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(every_token_in_every_book),
		cmocka_unit_test(offsets_reach_the_start_of_the_window_and_no_further),
		cmocka_unit_test(short_offsets_in_the_first_and_last_block_of_a_window),
		cmocka_unit_test(a_trend_needs_both_references_in_the_window),
		cmocka_unit_test(a_missing_offset_is_refused_whatever_takes_its_place),
		cmocka_unit_test(counts_must_be_exact),
		cmocka_unit_test(streams_must_end_exactly),
		cmocka_unit_test(bitmap_ignores_spare_bits_but_not_spare_flags),
		cmocka_unit_test(missing_literals_are_not_read_past_the_end),
		cmocka_unit_test(oversized_counts_stay_out_of_the_workspace),
		cmocka_unit_test(a_block_without_a_whole_word_cannot_have_tokens),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
