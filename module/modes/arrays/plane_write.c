// SPDX-License-Identifier: GPL-2.0-only
/* Writes a byte plane in the way that plane_choice.c has chosen. */
#include "modes/arrays/plane.h"

#define LONGEST_GAP	255
/* Runs are looked for in this many bytes at a time, with one bit of a word for each. */
#define SCAN_BYTES	64

void kcodec_write_raw(struct bit_writer *writer, const u8 *bytes, size_t count)
{
	write_bits(writer, 0, -writer->pending % 8);
	if (writer->done + count <= writer->capacity)
		memcpy(writer->dst + writer->done, bytes, count);
	writer->done += count;
}

static void fill_codewords(const struct plane_book *book, u16 *codewords)
{
	size_t end = book->symbols, first = 0;

	for (size_t length = BYTE_CODE_BITS; length; length--) {
		size_t count = book->counts[length - 1];

		end -= count;
		for (size_t i = 0; i < count; i++)
			codewords[end + i] = CODEWORD(first + i, length);
		first = (first + count) / 2;
	}
}

/* Returns a bit for each row that has a codeword, or 0 if the code would save nothing. */
static u32 build_own_code(struct own_encoder *own, const u8 *bytes, size_t count)
{
	size_t bits = PLANE_ROWS;
	u32 rows = 0;

	kcodec_own_code_count(own, bytes, count);
	kcodec_own_code_build(own);
	for (size_t row = 0; row < PLANE_ROWS; row++) {
		if (!load_word(own->lengths + row * WORD_SIZE))
			continue;
		rows |= BIT(PLANE_ROWS - 1 - row);
		unroll_by(WORD_SIZE)
		for (size_t i = row * WORD_SIZE; i < (row + 1) * WORD_SIZE; i++)
			bits += PLANE_LENGTH_BITS + own->weights[i] * own->lengths[i];
	}
	return bits < 8 * count ? rows : 0;
}

static void write_own_code(struct bit_writer *shared, struct own_encoder *own, u32 rows)
{
	struct bit_writer writer = *shared;
	huffman_by_length next;

	kcodec_huffman_first_codewords(own->counts, next);
	write_bits(&writer, rows, PLANE_ROWS);
	for (size_t row = 0; rows; row++, rows <<= 1) {
		if (!(rows & BIT(PLANE_ROWS - 1)))
			continue;
		unroll_by(WORD_SIZE)
		for (size_t i = row * WORD_SIZE; i < (row + 1) * WORD_SIZE; i++) {
			size_t length = own->lengths[i];

			add_bits(&writer, length, PLANE_LENGTH_BITS);
			own->codewords[i] = CODEWORD(next[length]++, length);
		}
		flush_bits(&writer);
	}
	*shared = writer;
}

/* Writes any kind of plane but one of runs. */
static void write_simple(struct bit_writer *writer, struct plane_choice choice, const u8 *bytes,
			 size_t count, struct own_encoder *own, enum cpu_path path)
{
	u32 rows = 0;

	if (choice.kind == PLANE_OWN_CODE) {
		rows = build_own_code(own, bytes, count);
		if (!rows)
			choice.kind = PLANE_RAW;
	}

	write_bits(writer, choice.kind, PLANE_KIND_BITS);
	if (choice.kind == PLANE_CONSTANT) {
		write_bits(writer, choice.value, 8);
		return;
	}
	if (choice.kind == PLANE_RAW) {
		kcodec_write_raw(writer, bytes, count);
		return;
	}
	if (choice.kind == PLANE_BOOK) {
		write_bits(writer, choice.value, PLANE_BOOK_BITS);
		fill_codewords(&kcodec_plane_books[choice.value], own->codewords);
	} else {
		write_own_code(writer, own, rows);
	}
	kcodec_write_byte_streams(writer, own->codewords, bytes, count, path);
}

/* Bit i tells that @bytes[i] is not @common, for the first SCAN_BYTES of @count bytes. */
static __always_inline u64 find_others(const u8 *bytes, size_t count, u8 common)
{
	u64 others = 0;

	if (count < SCAN_BYTES) {
		for (size_t i = 0; i < count; i++)
			others |= (u64)(bytes[i] != common) << i;
		return others;
	}
	unroll_by(WORD_SIZE)
	for (size_t i = 0; i < SCAN_BYTES; i += WORD_SIZE)
		others |= (u64)nonzero_mask(load_word(bytes + i) ^ EACH_BYTE(common)) << i;
	return others;
}

/*
 * A run that would be too long ends in @common itself. Each run covers a byte or
 * more, so there are at most @count. Returns their number.
 */
static __always_inline size_t find_runs(const u8 *bytes, size_t count, u8 common,
					struct plane_runs *runs)
{
	size_t found = 0, start = 0;

	for (size_t base = 0; base < count; base += SCAN_BYTES) {
		u64 others = find_others(bytes + base, count - base, common);

		for (; others; others &= others - 1) {
			size_t at = base + trailing_zeros(others);

			for (; unlikely(at - start > LONGEST_GAP); start += LONGEST_GAP + 1) {
				runs->gaps[found] = LONGEST_GAP;
				runs->ends[found++] = common;
			}
			runs->gaps[found] = at - start;
			runs->ends[found++] = bytes[at];
			start = at + 1;
		}
	}
	return found;
}

DEFINE_CPU_PATHS(size_t, find_runs,
		 (const u8 *bytes, size_t count, u8 common, struct plane_runs *runs),
		 (bytes, count, common, runs))

static void write_part_of_runs(struct bit_writer *writer, const u8 *bytes, size_t count,
			       struct plane_encoder *work, enum cpu_path path)
{
	struct plane_choice choice = kcodec_choose_plane(bytes, count, false, &work->sample, path);

	write_simple(writer, choice, bytes, count, &work->own, path);
}

void kcodec_write_plane(struct bit_writer *writer, const u8 *bytes, size_t count,
			struct plane_encoder *work, enum cpu_path path)
{
	struct plane_choice choice = kcodec_choose_plane(bytes, count, true, &work->sample, path);
	size_t runs;

	if (choice.kind != PLANE_RUNS) {
		write_simple(writer, choice, bytes, count, &work->own, path);
		return;
	}
	/* The plane is not constant, so it has a run. */
	runs = on_cpu_path(path, find_runs, bytes, count, choice.value, &work->runs);
	write_bits(writer, PLANE_RUNS, PLANE_KIND_BITS);
	write_bits(writer, choice.value, 8);
	write_bits(writer, runs, bits_for(count));
	write_part_of_runs(writer, work->runs.gaps, runs, work, path);
	write_part_of_runs(writer, work->runs.ends, runs, work, path);
}
