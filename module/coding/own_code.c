// SPDX-License-Identifier: GPL-2.0-only
/* The lengths go in rows of eight, after the number of rows less one. */
#include "coding/own_code.h"

#define ROW		WORD_SIZE
#define ROW_COUNT_BITS	5

static_assert(ROW << ROW_COUNT_BITS == 256);
static_assert(ROW / 2 * LENGTH_BOOK_BITS <= BITS_AT_ONCE);

/* It keeps four histograms, so that equal neighbours do not wait for one counter. */
void kcodec_own_code_count(struct own_encoder *own, const u8 *bytes, size_t count)
{
	size_t i;

	memset(own->weights, 0, sizeof(own->weights));
	memset(own->more_weights, 0, sizeof(own->more_weights));
	for (i = 0; i + 4 <= count; i += 4) {
		own->weights[bytes[i]]++;
		own->more_weights[0][bytes[i + 1]]++;
		own->more_weights[1][bytes[i + 2]]++;
		own->more_weights[2][bytes[i + 3]]++;
	}
	for (; i < count; i++)
		own->weights[bytes[i]]++;

	/* One addition makes two sums. Neither carries, so byte order does not matter. */
	unroll_by(4)
	for (i = 0; i < 256; i += 2) {
		u64 sum, tally;

		__builtin_memcpy(&sum, &own->weights[i], sizeof(sum));
		unroll_by(3)
		for (size_t k = 0; k < ARRAY_SIZE(own->more_weights); k++) {
			__builtin_memcpy(&tally, &own->more_weights[k][i], sizeof(tally));
			sum += tally;
		}
		__builtin_memcpy(&own->weights[i], &sum, sizeof(sum));
	}
}

void kcodec_own_code_build(struct own_encoder *own)
{
	kcodec_huffman_build(own->weights, 256, BYTE_CODE_BITS, own->lengths, own->counts,
			     &own->scratch);
}

unsigned int kcodec_own_code_extent(const struct own_encoder *own)
{
	unsigned int extent = 256;

	while (extent > ROW && !load_word(own->lengths + extent - ROW))
		extent -= ROW;
	return extent;
}

static u16 pair_codeword(const struct length_book *book, const u8 *lengths)
{
	return book->codewords[LENGTH_PAIR(lengths[0], lengths[1])];
}

size_t kcodec_own_code_bits(const struct own_encoder *own, const struct length_book *book)
{
	size_t bits = ROW_COUNT_BITS, extent = kcodec_own_code_extent(own);

	for (size_t i = 0; i < extent; i += 2)
		bits += CODEWORD_LENGTH(pair_codeword(book, own->lengths + i)) +
			own->weights[i] * own->lengths[i] +
			own->weights[i + 1] * own->lengths[i + 1];
	return bits;
}

void kcodec_own_code_write(struct own_encoder *own, const struct length_book *book,
			   struct bit_writer *shared)
{
	struct bit_writer writer = *shared;
	size_t extent = kcodec_own_code_extent(own);

	write_bits(&writer, extent / ROW - 1, ROW_COUNT_BITS);
	for (size_t row = 0; row < extent; row += ROW) {
		unroll_by(4)
		for (size_t i = 0; i < ROW; i += 2)
			add_codeword(&writer, pair_codeword(book, own->lengths + row + i));
		flush_bits(&writer);
	}
	*shared = writer;
	kcodec_huffman_assign(own->lengths, extent, own->counts, own->codewords);
}

/* Sorts the symbols by length as they arrive. */
static void read_lengths(struct own_decoder *own, const struct length_book *book,
			 struct bit_reader *shared, huffman_by_length counts)
{
	struct bit_reader reader = *shared;
	size_t extent = (read_bits(&reader, ROW_COUNT_BITS) + 1) * ROW;

	for (size_t row = 0; row < extent; row += ROW) {
		u64 window = open_window(&reader, reader.position);

		unroll_by(4)
		for (size_t i = 0; i < ROW; i += 2) {
			size_t pair = take_symbol(&window, book->table, LENGTH_BOOK_BITS);

			own->symbols[pair >> 4][counts[pair >> 4]++] = row + i;
			own->symbols[pair & 15][counts[pair & 15]++] = row + i + 1;
		}
		reader.position += bits_taken(window);
	}
	*shared = reader;
}

/* Repeats @entry @span times, a power of two. */
static __always_inline void fill_entries(u16 *entries, u16 entry, size_t span)
{
	u64 four = entry * 0x0001000100010001ULL;

	if (span < 4) {
		__builtin_memcpy(entries, &four, span * sizeof(entry));
		return;
	}
	unroll_by(8)
	for (size_t i = 0; i < span; i += 4)
		__builtin_memcpy(entries + i, &four, sizeof(four));
}

/* The longest codewords come first, and a complete code fills the table exactly. */
void kcodec_own_code_fill_table(struct own_decoder *own, const huffman_by_length counts)
{
	u16 *entries = own->table;

	/* Unrolling gives each length a loop of its own, with a constant span. */
	unroll_by(BYTE_CODE_BITS)
	for (size_t length = BYTE_CODE_BITS; length; length--) {
		size_t span = BIT(BYTE_CODE_BITS - length), count = counts[length];

		for (size_t i = 0; i < count; i++, entries += span)
			fill_entries(entries, own->symbols[length][i] << 8 | length, span);
	}
}

bool kcodec_own_code_read(struct own_decoder *own, const struct length_book *book,
			  struct bit_reader *reader)
{
	huffman_by_length counts = { 0 }, first;

	read_lengths(own, book, reader, counts);
	if (!kcodec_huffman_first_codewords(counts, first))
		return false;
	kcodec_own_code_fill_table(own, counts);
	return true;
}
