// SPDX-License-Identifier: GPL-2.0-only
/* Reads one block that is coded as an array. */
#include "modes/arrays/transpose.h"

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

	shape.skip = read_bits(reader, ARRAY_SKIP_BITS);
	shape.planes = BIT(read_bits(reader, ARRAY_PLANES_BITS));
	drops_zeros = read_bits(reader, 1);
	for (size_t i = 0; i < MAX_LAGS && (!i || shape.lags[i - 1]); i++)
		shape.lags[i] = read_bits(reader, ARRAY_LAG_BITS);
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
