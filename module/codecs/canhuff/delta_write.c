// SPDX-License-Identifier: GPL-2.0-only
/* Writes a parsed block of the delta mode. The caller has made room for DELTA_BOUND() bytes. */
#include "codecs/canhuff/delta_encoder.h"

/* Fills the last round of tokens, and has no codeword. */
#define PADDING_TOKEN	DELTA_TOKENS

/* Books are chosen on one batch of tokens in this many. */
#define PRICE_STEP	4

/* Moves the bits under @mask together. @diff has no others, unless the result is unused. */
static __always_inline u64 pack_literals(u64 diff, size_t mask, bool bmi2)
{
	const struct delta_masks *masks = &kcodec_canhuff_delta_tables.masks;
	u64 low;

	if (bmi2)
		return bmi2_extract(diff, masks->masks[mask]);
	low = diff & masks->low_run[mask];
	return low | (diff ^ low) >> masks->gap[mask];
}

/* Writes the literals of XOR number @index at *@dst, and moves that on. Returns the mask. */
static __always_inline size_t write_diff(const struct delta_encoder *encoder, const u8 *window,
					 size_t index, u8 **dst, bool trends, bool bmi2)
{
	const struct kcodec_canhuff_delta_tables *tables = &kcodec_canhuff_delta_tables;
	u64 diff = encoder->diffs[index];
	size_t mask = mask_for(tables, diff, bmi2);

	if (trends)
		mask = select_equal(trend_error(encoder, window, encoder->owners[index]), 0,
				    DELTA_TREND, mask);
	store_word(*dst, pack_literals(diff, mask, bmi2));
	*dst += tables->masks.literal_bytes[mask];
	return mask;
}

/* Gives each XOR that is not zero its mask, and writes its literals. Returns their end. */
static __always_inline u8 *write_diffs(struct delta_encoder *encoder, u8 *dst, bool trends,
				       bool bmi2)
{
	const u8 *window = encoder->window;
	size_t count = encoder->diff_count;

	/* The last batch is filled with XORs that have no literals, for tokens past the end. */
	for (size_t k = 0; k < DELTA_PACK_BATCH - 1; k++) {
		encoder->diffs[count + k] = 0;
		encoder->owners[count + k] = encoder->word_count + k;
		encoder->tokens[encoder->word_count + k] = 0;
	}
	for (size_t i = 0; i < count; i += DELTA_PACK_BATCH) {
		size_t masks[DELTA_PACK_BATCH];

		/* Two loops, because Zen 3 is slow when unaligned stores alternate with others. */
		unroll_by(DELTA_PACK_BATCH)
		for (size_t k = 0; k < DELTA_PACK_BATCH; k++)
			masks[k] = write_diff(encoder, window, i + k, &dst, trends, bmi2);
		unroll_by(DELTA_PACK_BATCH)
		for (size_t k = 0; k < DELTA_PACK_BATCH; k++)
			encoder->tokens[encoder->owners[i + k]] += 2 * masks[k];
	}
	return dst;
}

/* Blocks without trends get a loop that does not pay for them. */
static __always_inline u8 *write_literals(struct delta_encoder *encoder, u8 *dst, bool trends,
					  bool bmi2)
{
	return trends ? write_diffs(encoder, dst, true, bmi2) :
			write_diffs(encoder, dst, false, bmi2);
}

DEFINE_CPU_PATHS(u8 *, write_literals, (struct delta_encoder *encoder, u8 *dst, bool trends),
		 (encoder, dst, trends, WITH_BMI2))

/* Writes a byte for each new offset, then the second bytes of the long ones. Returns their end. */
static noinline u8 *write_offsets(const struct delta_encoder *encoder, u8 *dst)
{
	size_t short_offsets = delta_short_offsets(encoder->block);
	size_t count = encoder->offset_count, second = count;

	unroll_by(2)
	for (size_t i = 0; i < count; i++) {
		u32 back = encoder->backs[1 + i], first = back + short_offsets * WORD_SIZE;

		/* The rotation makes @first large unless the offset is near, and whole words. */
		first = first >> 3 | first << 29;
		dst[second] = back;
		dst[i] = select_and_count(first, short_offsets, first, back >> 8, &second);
	}
	return dst + second;
}

static unsigned int choose_book(const struct delta_encoder *encoder)
{
	const u64 *prices = kcodec_canhuff_delta_tables.prices;
	size_t count = encoder->word_count;
	struct book_costs costs = { 0 };

	for (size_t at = 0; at < count; at += PRICE_STEP * PRICE_BATCH) {
		u64 batch = 0;

		unroll_by(PRICE_BATCH)
		for (size_t i = 0; i < PRICE_BATCH; i++)
			batch += prices[(u8)encoder->tokens[at + i]];
		book_costs_add(&costs, batch);
	}
	return cheapest_book(&costs, DELTA_BOOKS).book;
}

/*
 * Writes every third token, from @tokens up to @end. Returns the end of the stream.
 * write_group() cannot serve here: the released books keep codewords and lengths apart.
 */
static __always_inline u8 *write_tokens(const u32 *tokens, const u32 *end,
					const struct delta_book *book, u8 *dst)
{
	size_t pending = 0;
	u64 bits = 0;

	for (; tokens < end; tokens += DELTA_ROUND) {
		size_t sum = book->lengths[(u8)tokens[0]];
		u64 group = book->codewords[(u8)tokens[0]];

		/* A group is built apart from @bits, so that it need not wait for the last one. */
		unroll_by(DELTA_GROUP)
		for (size_t i = DELTA_STREAMS; i < DELTA_ROUND; i += DELTA_STREAMS) {
			size_t token = (u8)tokens[i], length = book->lengths[token];

			group = group << length | book->codewords[token];
			sum += length;
			/* Hide the sum, or GCC holds all the lengths until the end. */
			OPTIMIZER_HIDE_VAR(sum);
		}
		bits = bits << sum | group;
		pending += sum;
		put_unaligned_be64(bits << (-pending & 63), dst);
		dst += pending / 8;
		pending %= 8;
	}
	return dst + (pending != 0);
}

DEFINE_CPU_PATHS(u8 *, write_tokens,
		 (const u32 *tokens, const u32 *end, const struct delta_book *book, u8 *dst),
		 (tokens, end, book, dst))

static size_t write_block(struct delta_encoder *encoder, u8 *dst, enum cpu_path path)
{
	const u8 *data = encoder->window + encoder->block.start;
	size_t size = delta_block_size(encoder->block);
	u8 *literals = dst + DELTA_HEADER_SIZE, *next;
	u32 *tokens = encoder->tokens, *end = tokens + encoder->word_count;
	struct delta_header header = { .offsets = encoder->offset_count };
	u64 first_word = load_word(data);
	const struct delta_book *book;

	header.first_word_size = WORD_SIZE - leading_zeros(first_word | 1) / 8 - !first_word;
	header.trends = kcodec_delta_has_trends(encoder);
	store_word(literals, first_word);
	next = on_cpu_path(path, write_literals, encoder, literals + header.first_word_size,
			   header.trends);
	for (size_t i = size - size % WORD_SIZE; i < size; i++)
		*next++ = data[i];
	header.literals = next - literals;

	/* Copying all of the buffer is quicker than finding out how much. */
	unroll_by(16)
	for (size_t i = 0; i < DELTA_MAX_CODED_BITMAP; i += WORD_SIZE)
		copy_word(next + i, encoder->coded_bitmap + i);
	next = write_offsets(encoder, next + encoder->coded_bitmap_size);

	for (size_t i = 0; i < DELTA_ROUND; i++)
		end[i] = PADDING_TOKEN;
	header.book = choose_book(encoder);
	book = &kcodec_canhuff_delta_tables.books[header.book];
	for (size_t i = 0; i < DELTA_STREAMS; i++) {
		u8 *stream = next;

		next = on_cpu_path(path, write_tokens, tokens + i, end, book, stream);
		if (i < DELTA_STREAMS - 1)
			header.stream_sizes[i] = next - stream;
	}

	delta_put_header(&header, dst);
	return next - dst;
}

int kcodec_delta_write(struct delta_encoder *encoder, u8 *dst, size_t capacity,
		       enum cpu_path path)
{
	u8 *out = delta_write_bound(encoder) <= capacity ? dst : encoder->staging;
	size_t length = write_block(encoder, out, path);

	if (length > capacity)
		return -ENOSPC;
	if (out != dst)
		memcpy(dst, out, length);
	return length;
}
