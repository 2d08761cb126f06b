// SPDX-License-Identifier: GPL-2.0-only
/*
 * A block's words become differences. The first few have nothing to be subtracted
 * from them, and are sent raw. Of the others, the residuals, those that are zero may
 * be dropped, and the rest are split into planes.
 */
#include "coding/array_block.h"

#define SKIP_BITS	3
#define LAG_BITS	8
#define PLANES_BITS	2

/* Zero words are dropped if so many of a sample are zero. */
#define ZERO_SAMPLES	32
#define MANY_ZEROS	3

/*
 * The residuals are rounded up to whole groups, and to whole bytes of the bitmap. That
 * adds up to 7 words, so in the buffer of words, and in that of planes:
 *	head + rounded residuals <= ARRAY_BLOCK_WORDS + 7 <= ARRAY_BUFFER_WORDS
 *	rounded residuals <= ARRAY_BLOCK_WORDS, which is a multiple of 8
 */
static_assert(ARRAY_MAX_PLANES <= 8 && ARRAY_BLOCK_WORDS + 7 <= ARRAY_BUFFER_WORDS);
static_assert(ARRAY_BLOCK_WORDS % 8 == 0);
static_assert(ARRAY_BLOCK_SIZE <= PLANE_MAX_SIZE);

/* Of each plane, in bytes. */
static size_t plane_size(size_t words, size_t planes)
{
	return ((words + planes - 1) >> trailing_zeros(planes)) * WORD_SIZE;
}

/* Swaps every second field of @bits bits in @a with the field below it in @b. */
static __always_inline void swap_fields(u64 *a, u64 *b, size_t bits)
{
	u64 differences = (*a >> bits ^ *b) & ~0ULL / (BIT_ULL(bits) + 1);

	*a ^= differences << bits;
	*b ^= differences;
}

/*
 * Each group of @planes words gives one word to each plane, by a transposition that
 * is its own inverse. @joins tells the direction.
 */
static __always_inline void transpose_groups(u8 *words, u8 *plane, size_t size, size_t planes,
					     bool joins)
{
	for (const u8 *end = plane + size; plane < end; plane += WORD_SIZE) {
		u64 group[ARRAY_MAX_PLANES];

		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i < planes; i++)
			group[i] = load_word(joins ? plane + i * size : words + i * WORD_SIZE);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 1 < planes; i += 2)
			swap_fields(&group[i], &group[i + 1], 8);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 2 < planes; i++)
			if (!(i & 2))
				swap_fields(&group[i], &group[i + 2], 16);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i + 4 < planes; i++)
			swap_fields(&group[i], &group[i + 4], 32);
		unroll_by(ARRAY_MAX_PLANES)
		for (size_t i = 0; i < planes; i++)
			store_word(joins ? words + i * WORD_SIZE : plane + i * size, group[i]);
		words += planes * WORD_SIZE;
	}
}

/* For 2, 4 or 8 planes of @size bytes each. */
static __always_inline void transpose(u8 *words, u8 *plane, size_t size, size_t planes, bool joins)
{
	if (planes == 2)
		transpose_groups(words, plane, size, 2, joins);
	else if (planes == 4)
		transpose_groups(words, plane, size, 4, joins);
	else
		transpose_groups(words, plane, size, 8, joins);
}

static bool has_many_zeros(const u8 *words, size_t count)
{
	size_t zeros = 0;

	for (size_t i = 0; i < ZERO_SAMPLES; i++)
		zeros += !load_word(words + i * (count - 1) / (ZERO_SAMPLES - 1) * WORD_SIZE);
	return zeros >= MANY_ZEROS;
}

/* Sets a bit of @bitmap for each word that stays. Returns how many do. */
static size_t drop_zeros(u8 *words, size_t count, u8 *bitmap)
{
	size_t kept = 0;

	/* The last byte of the bitmap covers up to seven more words, which the buffer has. */
	memset(words + count * WORD_SIZE, 0, 7 * WORD_SIZE);
	for (size_t first = 0; first < count; first += 8) {
		size_t bits = 0;

		unroll_by(8)
		for (size_t i = 0; i < 8; i++) {
			u64 word = load_word(words + (first + i) * WORD_SIZE);

			store_word(words + kept * WORD_SIZE, word);
			kept += word != 0;
			bits = 2 * bits + (word != 0);
		}
		bitmap[first / 8] = bits;
	}
	return kept;
}

static void write_planes(struct bit_writer *writer, u8 *words, size_t count, size_t planes,
			 struct array_encoder *work, enum cpu_path path)
{
	size_t size = plane_size(count, planes);
	u8 *plane = planes > 1 ? work->buffers.planes : words;

	/* Copies of the last word fill the last group, so that a constant plane stays so. */
	for (size_t i = count; i % ARRAY_MAX_PLANES; i++)
		copy_word(words + i * WORD_SIZE, words + (count - 1) * WORD_SIZE);
	if (planes > 1)
		transpose(words, plane, size, planes, false);
	for (size_t i = 0; i < planes; i++)
		kcodec_write_plane(writer, plane + i * size, size, &work->plane, path);
}

void kcodec_write_array(struct bit_writer *writer, const u8 *data, size_t size,
			const struct array_shape *shape, struct array_encoder *work,
			enum cpu_path path)
{
	size_t words = (size - shape->skip) / WORD_SIZE, head = head_words(shape->lags);
	size_t end = shape->skip + words * WORD_SIZE, count = words - head;
	struct array_buffers *buffers = &work->buffers;
	u8 *residuals = buffers->words + head * WORD_SIZE;
	bool drops_zeros;

	kcodec_take_differences(data + shape->skip, buffers->words, words, shape->lags);
	drops_zeros = has_many_zeros(residuals, count);

	add_bits(writer, shape->skip, SKIP_BITS);
	add_bits(writer, trailing_zeros(shape->planes), PLANES_BITS);
	add_bits(writer, drops_zeros, 1);
	for (size_t i = 0; i < MAX_LAGS && (!i || shape->lags[i - 1]); i++)
		write_bits(writer, shape->lags[i], LAG_BITS);
	if (drops_zeros) {
		size_t bitmap_size = DIV_ROUND_UP(count, 8);

		count = drop_zeros(residuals, count, buffers->bitmap);
		kcodec_write_plane(writer, buffers->bitmap, bitmap_size, &work->plane, path);
	}
	if (count)
		write_planes(writer, residuals, count, shape->planes, work, path);
	kcodec_write_raw(writer, data, shape->skip);
	kcodec_write_raw(writer, buffers->words, head * WORD_SIZE);
	kcodec_write_raw(writer, data + end, size - end);
}

static bool read_planes(struct bit_reader *reader, u8 *words, size_t count, size_t planes,
			struct array_decoder *work, enum cpu_path path)
{
	size_t size = plane_size(count, planes);
	u8 *plane = planes > 1 ? work->buffers.planes : words;

	for (size_t i = 0; i < planes; i++)
		if (!kcodec_read_plane(reader, plane + i * size, size, &work->plane, path))
			return false;
	if (planes > 1)
		transpose(words, plane, size, planes, true);
	return true;
}

/* Moves the @kept words up to their places, from the last down, with zeros between them. */
static void restore_zeros(u8 *words, size_t kept, const u8 *bitmap, size_t bitmap_size)
{
	for (size_t byte = bitmap_size; byte--;) {
		size_t bits = bitmap[byte];

		unroll_by(8)
		for (size_t i = 8; i--; bits /= 2) {
			kept -= bits % 2;
			store_word(words + (8 * byte + i) * WORD_SIZE,
				   load_word(words + kept * WORD_SIZE) & -(u64)(bits % 2));
		}
	}
}

static bool read_residuals(struct bit_reader *reader, u8 *words, size_t count, size_t planes,
			   bool drops_zeros, struct array_decoder *work, enum cpu_path path)
{
	size_t bitmap_size = DIV_ROUND_UP(count, 8), kept = 0;
	u8 *bitmap = work->buffers.bitmap;

	if (!drops_zeros)
		return read_planes(reader, words, count, planes, work, path);

	if (!kcodec_read_plane(reader, bitmap, bitmap_size, &work->plane, path))
		return false;
	/* With no bit set beyond the last word, at most @count words are kept. */
	if (bitmap[bitmap_size - 1] & (BIT(-count % 8) - 1))
		return false;
	for (size_t i = 0; i < bitmap_size; i++)
		kept += count_ones(bitmap[i]);
	if (kept && !read_planes(reader, words, kept, planes, work, path))
		return false;
	restore_zeros(words, kept, bitmap, bitmap_size);
	return true;
}

bool kcodec_read_array(struct bit_reader *reader, u8 *data, size_t size,
		       struct array_decoder *work, enum cpu_path path)
{
	u8 *buffer = work->buffers.words;
	struct array_shape shape = { 0 };
	size_t words, head, end;
	bool drops_zeros;

	shape.skip = read_bits(reader, SKIP_BITS);
	shape.planes = BIT(read_bits(reader, PLANES_BITS));
	drops_zeros = read_bits(reader, 1);
	for (size_t i = 0; i < MAX_LAGS && (!i || shape.lags[i - 1]); i++)
		shape.lags[i] = read_bits(reader, LAG_BITS);
	head = head_words(shape.lags);
	if (shape.skip + (head + 1) * WORD_SIZE > size)
		return false;
	words = (size - shape.skip) / WORD_SIZE;
	end = shape.skip + words * WORD_SIZE;

	if (!read_residuals(reader, buffer + head * WORD_SIZE, words - head, shape.planes,
			    drops_zeros, work, path) ||
	    !kcodec_read_raw(reader, data, shape.skip) ||
	    !kcodec_read_raw(reader, buffer, head * WORD_SIZE) ||
	    !kcodec_read_raw(reader, data + end, size - end))
		return false;
	kcodec_sum_differences(buffer, data + shape.skip, words, shape.lags, path);
	return true;
}
