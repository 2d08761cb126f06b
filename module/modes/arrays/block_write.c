// SPDX-License-Identifier: GPL-2.0-only
/* Writes one block as an array. */
#include "modes/arrays/transpose.h"

/*
 * Zero words are dropped if MANY_ZEROS of ZERO_SAMPLES words are zero. With fewer, the
 * bitmap of the words that stay tends to cost more than it saves.
 */
#define ZERO_SAMPLES	32
#define MANY_ZEROS	3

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

	add_bits(writer, shape->skip, ARRAY_SKIP_BITS);
	add_bits(writer, trailing_zeros(shape->planes), ARRAY_PLANES_BITS);
	add_bits(writer, drops_zeros, 1);
	for (size_t i = 0; i < MAX_LAGS && (!i || shape->lags[i - 1]); i++)
		write_bits(writer, shape->lags[i], ARRAY_LAG_BITS);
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
