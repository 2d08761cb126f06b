// SPDX-License-Identifier: GPL-2.0-only
/* Reads a byte plane. */
#include "modes/arrays/plane.h"

/*
 * A row of symbols holds all 256 bytes, so no own code overflows it. A book's count is at
 * most 255, so filling its row by whole words ends at 256 at most.
 */
static_assert(sizeof(((struct own_decoder *)0)->symbols[0]) == 256);
static_assert(PLANE_ROWS * WORD_SIZE == 256);

bool kcodec_read_raw(struct bit_reader *reader, u8 *bytes, size_t count)
{
	size_t at;

	if (read_bits(reader, -reader->position % 8))
		return false;
	at = reader->position / 8;
	/* A source of less than a word is read from a copy that has a whole word. */
	if (at + count > reader->last_word + WORD_SIZE)
		return false;
	memcpy(bytes, reader->src + at, count);
	reader->position += 8 * count;
	return true;
}

static void unpack_book(const struct plane_book *book, struct own_decoder *own)
{
	huffman_by_length counts;
	size_t symbol = 0;

	for (size_t length = 1; length <= BYTE_CODE_BITS; length++) {
		counts[length] = book->counts[length - 1];
		/* A symbol above 255 carries only into bytes beyond the count. */
		for (size_t i = 0; i < counts[length]; i += WORD_SIZE)
			store_word(own->symbols[length] + i,
				   EACH_BYTE(symbol + i) + 0x0706050403020100ULL);
		symbol += counts[length];
	}
	kcodec_own_code_fill_table(own, counts);
}

/* Returns false if a codeword is too long, or if the code is not complete. */
static bool read_own_code(struct bit_reader *reader, struct own_decoder *own)
{
	huffman_by_length counts = { 0 }, first;
	u32 rows = read_bits(reader, PLANE_ROWS);

	for (size_t row = 0; rows; row++, rows <<= 1) {
		u32 lengths;

		if (!(rows & BIT(PLANE_ROWS - 1)))
			continue;
		lengths = read_bits(reader, WORD_SIZE * PLANE_LENGTH_BITS);
		unroll_by(WORD_SIZE)
		for (size_t i = 0; i < WORD_SIZE; i++, lengths <<= PLANE_LENGTH_BITS) {
			size_t length = lengths >> (32 - PLANE_LENGTH_BITS);

			if (length > BYTE_CODE_BITS)
				return false;
			own->symbols[length][counts[length]++] = row * WORD_SIZE + i;
		}
	}
	if (!kcodec_huffman_first_codewords(counts, first))
		return false;
	kcodec_own_code_fill_table(own, counts);
	return true;
}

/* Reads any kind of plane but one of runs. */
static bool read_simple(struct bit_reader *reader, unsigned int kind, u8 *bytes, size_t count,
			struct own_decoder *own, enum cpu_path path)
{
	switch (kind) {
	case PLANE_CONSTANT:
		memset(bytes, read_bits(reader, 8), count);
		return true;
	case PLANE_RAW:
		return kcodec_read_raw(reader, bytes, count);
	case PLANE_BOOK:
		unpack_book(&kcodec_plane_books[read_bits(reader, PLANE_BOOK_BITS)], own);
		break;
	case PLANE_OWN_CODE:
		if (!read_own_code(reader, own))
			return false;
		break;
	default:
		return false;
	}
	return kcodec_read_byte_streams(reader, own->table, bytes, count, path);
}

static bool read_runs(struct bit_reader *reader, u8 *bytes, size_t count,
		      struct plane_decoder *work, enum cpu_path path)
{
	u8 common = read_bits(reader, 8);
	size_t runs = read_bits(reader, bits_for(count));
	u8 *gaps = work->runs.gaps, *ends = work->runs.ends;
	struct own_decoder *own = &work->own;

	if (!runs || runs > count)
		return false;
	if (!read_simple(reader, read_bits(reader, PLANE_KIND_BITS), gaps, runs, own, path) ||
	    !read_simple(reader, read_bits(reader, PLANE_KIND_BITS), ends, runs, own, path))
		return false;

	memset(bytes, common, count);
	for (size_t i = 0, at = 0; i < runs; i++) {
		at += gaps[i];
		if (at >= count)
			return false;
		bytes[at++] = ends[i];
	}
	return true;
}

bool kcodec_read_plane(struct bit_reader *reader, u8 *bytes, size_t count,
		       struct plane_decoder *work, enum cpu_path path)
{
	unsigned int kind = read_bits(reader, PLANE_KIND_BITS);

	if (kind == PLANE_RUNS)
		return read_runs(reader, bytes, count, work, path);
	return read_simple(reader, kind, bytes, count, &work->own, path);
}
