// SPDX-License-Identifier: GPL-2.0-only
/* Decodes one block of tokens. Any input is safe, and the comments say why. */
#include "arch/carry.h"
#include "codecs/canhuff/canhuff.h"
#include "codecs/canhuff/delta_bitmap.h"

/* A header, a byte of flags and a byte of bitmap. The bit reader needs a whole word. */
#define SHORTEST_BLOCK (DELTA_HEADER_SIZE + 2)

static_assert(SHORTEST_BLOCK >= WORD_SIZE);

/* The state that every word needs, apart from its token stream. It lives in registers. */
struct word_cursor {
	u8 *window;
	const u16 *table;
	const struct delta_masks *masks;
	const u8 *literal;
	size_t offset;		/* an index in @decoder->backs */
};

/* Takes the literals for @mask, and puts their bits under it. */
static __always_inline u64 take_diff(struct word_cursor *cursor, size_t mask, bool bmi2)
{
	const struct delta_masks *masks = cursor->masks;
	u64 diff = load_word(cursor->literal), high;

	/* Hiding @mask keeps GCC from spending a register on the address of its entries. */
	if (bmi2) {
		diff = bmi2_deposit(diff, masks->masks[mask]);
	} else {
		high = diff * masks->gap_factor[mask];
		OPTIMIZER_HIDE_VAR(mask);
		high &= masks->high_run[mask];
		OPTIMIZER_HIDE_VAR(mask);
		diff &= masks->low_run[mask];
		diff |= high;
	}
	OPTIMIZER_HIDE_VAR(mask);
	cursor->literal += masks->literal_bytes[mask];
	return diff;
}

/*
 * Decodes the word at the position that @listed points to. Returns false if a
 * reference would start before the window. No reference can end after the block,
 * because the word itself does not, and only positive offsets pass the check.
 */
static __always_inline bool read_word(const struct delta_decoder *decoder,
				      struct word_cursor *cursor, const u16 *listed, u64 *bits,
				      bool trends, bool bmi2)
{
	size_t entry = cursor->table[*bits >> (64 - DELTA_CODE_BITS)];
	size_t mask = take_token(bits, entry, &cursor->offset, bmi2);
	size_t back = decoder->backs[cursor->offset], from = back, position;
	u8 *window = cursor->window;
	u64 word;

	if (trends) {
		from *= cursor->masks->reach[mask];
		OPTIMIZER_HIDE_VAR(mask);
	}
	word = take_diff(cursor, mask, bmi2);

	/* This addition carries only if @from is negative and the sum is not. */
	position = delta_position(listed, 0);
	if (unlikely(!__builtin_add_overflow(from, position, &from)))
		return false;
	/* Unless the word is a trend, both references are the same, and 2 * a - a is a. */
	if (trends)
		word ^= 2 * load_word(window + (position + back)) - load_word(window + from);
	else
		word ^= load_word(window + from);
	store_word(window + position, word);
	return true;
}

static __always_inline bool read_words(u8 *window, struct delta_decoder *decoder, bool trends,
				       bool bmi2)
{
	struct word_cursor cursor = {
		.window = window,
		.table = decoder->table,
		.masks = &kcodec_canhuff_delta_tables.masks,
		.literal = decoder->literal,
	};
	const u16 *next = decoder->positions;
	size_t *stream_at = decoder->stream_at;

#define READ_WORD(i, bits) \
	likely(read_word(decoder, &cursor, next + (i), &(bits), trends, bmi2))

	/* Hide the address, or position-independent code works it out again for every word. */
	OPTIMIZER_HIDE_VAR(cursor.masks);
	while (decoder->positions_end - next >= DELTA_STREAMS) {
		u64 bits0 = open_window(&decoder->reader, stream_at[0]);
		u64 bits1 = open_window(&decoder->reader, stream_at[1]);
		u64 bits2 = open_window(&decoder->reader, stream_at[2]);
		/* The loop below takes a word from each stream, so it must stop two short. */
		size_t left = decoder->positions_end - next - (DELTA_STREAMS - 1);

		decoder->round_end = next + min_t(size_t, left, DELTA_ROUND);
		do {
			if (!READ_WORD(0, bits0) || !READ_WORD(1, bits1) || !READ_WORD(2, bits2))
				return false;
			next += DELTA_STREAMS;
		} while (next < decoder->round_end);
		stream_at[0] += bits_taken(bits0);
		stream_at[1] += bits_taken(bits1);
		stream_at[2] += bits_taken(bits2);

		/* This check covers the next round: see DELTA_LITERALS_SLACK. */
		if (unlikely(cursor.literal > decoder->literals_end))
			return false;
	}
	/* At most two words are left, one in each of the first two streams. */
	for (; next != decoder->positions_end; next++, stream_at++) {
		u64 bits = open_window(&decoder->reader, *stream_at);

		if (!READ_WORD(0, bits))
			return false;
		*stream_at += bits_taken(bits);
	}
#undef READ_WORD

	return cursor.literal == decoder->literals_end && cursor.offset == decoder->offset_count;
}

static_assert(DELTA_STREAMS == 3);

/* Blocks without trends, which most are, get a loop that does not pay for them. */
static __always_inline bool read_plain_words(u8 *window, struct delta_decoder *decoder, bool bmi2)
{
	return read_words(window, decoder, false, bmi2);
}

static __always_inline bool read_trend_words(u8 *window, struct delta_decoder *decoder, bool bmi2)
{
	return read_words(window, decoder, true, bmi2);
}

DEFINE_CPU_PATHS(bool, read_plain_words, (u8 *window, struct delta_decoder *decoder),
		 (window, decoder, WITH_BMI2))
DEFINE_CPU_PATHS(bool, read_trend_words, (u8 *window, struct delta_decoder *decoder),
		 (window, decoder, WITH_BMI2))

/* Expands a bitmap of @size bytes. Returns the end of its code, or NULL if that is invalid. */
static const u8 *read_bitmap(const u8 *src, const u8 *end, size_t size, u8 *bitmap)
{
	size_t flag_bytes = DIV_ROUND_UP(size, 8), changes = 0;
	u64 flags = 0;

	if (end - src < flag_bytes)
		return NULL;
	if (likely(flag_bytes == WORD_SIZE))
		flags = load_word(src);
	else
		for (size_t i = 0; i < flag_bytes; i++)
			flags |= (u64)src[i] << 8 * i;
	src += flag_bytes;
	/* The first byte must be sent, no byte past the last may be, and all must be there. */
	if (!(flags & 1) || flags >> 1 >> (size - 1) || end - src < count_ones(flags))
		return NULL;

	/* This fills @bitmap up to a multiple of 8, which DELTA_BITMAP_SIZE is. */
	for (size_t i = 0; i < size; i += 8) {
		unroll_by(8)
		for (size_t k = 0; k < 8; k++) {
			changes = count_next_flag(changes, &flags);
			bitmap[i + k] = (src - 1)[changes];
		}
	}
	return src + changes;
}

static_assert(DELTA_BITMAP_SIZE % 8 == 0 && DELTA_BITMAP_SIZE <= 64);

/* Returns the end of the offsets, or NULL unless that is before @end, as tokens must follow. */
static const u8 *read_offsets(const u8 *src, const u8 *end, size_t count, size_t short_offsets,
			      s16 *backs)
{
	size_t second = count, size = end - src;
	size_t short_bias = -short_offsets * WORD_SIZE;

	/* Hide the bias, or GCC splits up what one instruction can compute. */
	OPTIMIZER_HIDE_VAR(short_bias);
	backs[0] = -DELTA_FIRST_OFFSET;
	for (size_t i = 0; i < count; i++) {
		size_t first, short_back, long_back;

		/* Since i < count <= second, this covers both bytes. */
		if (unlikely(second >= size))
			return NULL;
		first = src[i];
		short_back = first * WORD_SIZE + short_bias;
		long_back = (first << 8) + src[second] - BIT(16);
		backs[1 + i] = select_and_count(first, short_offsets, short_back, long_back,
						&second);
	}
	return src + second;
}

/* The tokens' literals lie between those of the first word and the bytes after the last. */
static bool find_literals(const struct delta_header *header, const u8 *literals, const u8 *end,
			  size_t size, struct delta_decoder *decoder)
{
	size_t first = header->first_word_size, tail = size % WORD_SIZE;

	if (first > WORD_SIZE || header->literals < first + tail || header->literals > size ||
	    header->literals > end - literals)
		return false;
	if (end - literals < header->literals + DELTA_LITERALS_SLACK) {
		literals = memcpy(decoder->literals, literals, header->literals);
		memset(decoder->literals + header->literals, 0, DELTA_LITERALS_SLACK);
	}
	decoder->literal = literals + first;
	decoder->literals_end = literals + header->literals - tail;
	return true;
}

/* Writes all that no token does: the zeros, the first word, and the bytes after the last. */
static void start_block(const struct delta_header *header, u8 *dst, size_t size,
			const struct delta_decoder *decoder)
{
	size_t first = header->first_word_size, tail = size % WORD_SIZE;

	memset(dst, 0, size);
	/* This takes two shifts, because one of 64 bits is undefined. */
	store_word(dst, load_word(decoder->literal - first) & ~(~0ULL << 4 * first << 4 * first));
	for (size_t i = 0; i < tail; i++)
		dst[size - tail + i] = decoder->literals_end[i];
}

/* Tells whether a stream ended in the byte before @end, with zeros after its last codeword. */
static bool stream_ended(struct delta_decoder *decoder, size_t stream, size_t end)
{
	decoder->reader.position = decoder->stream_at[stream];
	return bit_reader_ended(&decoder->reader, end);
}

/* Decodes the words from the streams at byte *@at of the body, and moves *@at past those. */
static bool read_streams(const struct codec_job *job, size_t *at, const struct delta_header *header,
			 u8 *window, struct delta_decoder *decoder)
{
	size_t second = *at + header->stream_sizes[0], third = second + header->stream_sizes[1];

	decoder->reader.src = job->src;
	decoder->reader.last_word = job->slen - WORD_SIZE;
	decoder->stream_at[0] = 8 * *at;
	decoder->stream_at[1] = 8 * second;
	decoder->stream_at[2] = 8 * third;
	if (header->trends ? !on_cpu_path(job->path, read_trend_words, window, decoder) :
			     !on_cpu_path(job->path, read_plain_words, window, decoder))
		return false;

	*at = DIV_ROUND_UP(decoder->stream_at[2], 8);
	return stream_ended(decoder, 0, second) && stream_ended(decoder, 1, third) &&
	       stream_ended(decoder, 2, *at);
}

static void prefetch_masks(bool trends, enum cpu_path path)
{
	const struct delta_masks *masks = &kcodec_canhuff_delta_tables.masks;

	prefetch_bytes(masks->literal_bytes, sizeof(masks->literal_bytes));
	if (path == CPU_BMI2) {
		prefetch_bytes(masks->masks, sizeof(masks->masks));
	} else {
		prefetch_bytes(masks->low_run, sizeof(masks->low_run));
		prefetch_bytes(masks->high_run, sizeof(masks->high_run));
		prefetch_bytes(masks->gap_factor, sizeof(masks->gap_factor));
	}
	if (trends)
		prefetch_bytes(masks->reach, sizeof(masks->reach));
}

bool kcodec_delta_read(const struct codec_job *job, size_t *at, u8 *window,
		       struct delta_block block, struct delta_decoder *decoder)
{
	const u8 *next = job->src + *at, *end = job->src + job->slen;
	size_t size = delta_block_size(block);
	u8 *dst = window + block.start;
	struct delta_header header;

	if (size < WORD_SIZE || end - next < SHORTEST_BLOCK)
		return false;
	header = delta_get_header(next);
	next += DELTA_HEADER_SIZE;
	if (header.offsets > DELTA_MAX_TOKENS)
		return false;
	decoder->offset_count = header.offsets;
	decoder->table = kcodec_canhuff_delta_tables.books[header.book].table;

	/* A page fault finds the caches cold, so the misses had better overlap. */
	prefetch_stream(next, min_t(size_t, end - next, size));
	prefetch_bytes(decoder->table, sizeof(u16) << DELTA_CODE_BITS);
	prefetch_masks(header.trends, job->path);

	if (!find_literals(&header, next, end, size, decoder))
		return false;
	prefetch_quarter(dst, size, 1);
	next = read_bitmap(next + header.literals, end, DIV_ROUND_UP(size / WORD_SIZE, 8),
			   decoder->bitmap);
	if (!next)
		return false;
	prefetch_quarter(dst, size, 2);
	decoder->positions_end = decoder->positions +
				 list_words(decoder->bitmap, block, decoder->positions);
	prefetch_quarter(dst, size, 3);
	next = read_offsets(next, end, header.offsets, delta_short_offsets(block), decoder->backs);
	if (!next)
		return false;
	*at = next - job->src;
	/* The output is written last, so that its prefetch has had time to arrive. */
	start_block(&header, dst, size, decoder);
	return read_streams(job, at, &header, window, decoder);
}
