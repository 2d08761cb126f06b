/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Huffman-coded bytes are interleaved over four streams. Where a codeword
 * starts depends on the one before, so only separate streams let a CPU decode
 * several at once.
 */
#ifndef KCODEC_BYTE_STREAMS_H
#define KCODEC_BYTE_STREAMS_H

#include "arch/cpu.h"
#include "coding/huffman.h"

/* The longest codeword of a byte code. */
#define BYTE_CODE_BITS	10

/* This is a complete code, in the forms that add_codeword() and take_symbol() need. */
struct byte_code {
	u16 codewords[256];
	u16 table[BIT(BYTE_CODE_BITS)];
};

/* @count is at most KCODEC_MAX_SIZE. It is not sent, so the reader must know it. */
void kcodec_write_byte_streams(struct bit_writer *writer, const u16 *codewords, const u8 *bytes,
			       size_t count, enum cpu_path path);

/* Returns false if the streams do not end where they say. */
bool kcodec_read_byte_streams(struct bit_reader *reader, const u16 *table, u8 *bytes, size_t count,
			      enum cpu_path path);

#endif /* KCODEC_BYTE_STREAMS_H */
