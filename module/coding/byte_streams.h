/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Huffman-coded bytes are interleaved over four streams. Where a codeword
 * starts depends on the one before, so only separate streams let a CPU decode
 * several at once.
 */
#ifndef KCODEC_BYTE_STREAMS_H
#define KCODEC_BYTE_STREAMS_H

#include "arch/cpu.h"
#include "arch/select.h"
#include "coding/huffman.h"

/* The longest codeword of a byte code. */
#define BYTE_CODE_BITS	10

/* This is a complete code, in the forms that add_codeword() and take_symbol() need. */
struct byte_code {
	u16 codewords[256];
	u16 table[BIT(BYTE_CODE_BITS)];
};

/* Symbols are coded in groups that fit into one word. */
#define BYTE_CODE_GROUP	(BITS_AT_ONCE / BYTE_CODE_BITS)

/*
 * Writes a @whole group, or only its first @count symbols. The others become
 * codewords without bits, which avoids a loop whose end the CPU cannot predict.
 * A group is put together outside the writer, so that it need not wait for the last.
 */
static __always_inline void write_group(struct bit_writer *writer, const u16 *codewords,
					const u8 *symbols, size_t count, bool whole)
{
	size_t sum = 0;
	/* This has the form of one long codeword, since a mask is cheaper than a shift. */
	u64 bits = 0;

	unroll_by(BYTE_CODE_GROUP)
	for (size_t i = 0; i < BYTE_CODE_GROUP - !whole; i++) {
		size_t codeword = codewords[symbols[i]];

		if (!whole)
			codeword = select_below(i, count, codeword, 0);
		bits = CODEWORD(CODEWORD_VALUE(bits), 0) << CODEWORD_LENGTH(codeword) | codeword;
		sum += codeword;
	}
	write_bits(writer, CODEWORD_VALUE(bits), CODEWORD_LENGTH(sum));
}

/* @count is at most KCODEC_MAX_SIZE. It is not sent, so the reader must know it. */
void kcodec_write_byte_streams(struct bit_writer *writer, const u16 *codewords, const u8 *bytes,
			       size_t count, enum cpu_path path);

/* Returns false if the streams do not end where they say. */
bool kcodec_read_byte_streams(struct bit_reader *reader, const u16 *table, u8 *bytes, size_t count,
			      enum cpu_path path);

#endif /* KCODEC_BYTE_STREAMS_H */
