/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * canhuff: canonical Huffman coding of bytes, or of how words differ from earlier
 * ones. Documentation/formats/canhuff.rst has the format. This file describes
 * the tables of modes 0 and 1, delta.h those of mode 2, and text.h those of mode 3.
 */
#ifndef KCODEC_CANHUFF_H
#define KCODEC_CANHUFF_H

#include "codecs/codec.h"
#include "coding/own_code.h"
#include "coding/prefetch.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define canhuff_tables		kcodec_canhuff_tables
#define canhuff_tables_id	kcodec_canhuff_tables_id

enum canhuff_mode {
	CANHUFF_BYTES,		/* every byte in the data's own code */
	CANHUFF_PATTERNS,	/* a pattern for each word; this mode is read but not written */
	CANHUFF_DELTA,		/* each word against an earlier one */
	CANHUFF_TEXT,		/* literals and matches */
};

/* Modes 0 and 1 give each block a code of its own, which keeps the workspace small. */
#define CANHUFF_BLOCK_SIZE	(16 * 1024)
#define CANHUFF_BOOK_BITS	3
#define CANHUFF_BOOKS		BIT(CANHUFF_BOOK_BITS)

/* Without BMI2, literals reach their places in a word by moves of 1, 2 and 4 bytes. */
#define PATTERN_MOVES		3

struct canhuff_tables {
	struct byte_code pattern_books[CANHUFF_BOOKS];
	u64 pattern_prices[256];
	struct length_book length_book;

	/* These are not trained: the trainer's describe_pattern() works them out. */
	u64 listed[256];		/* the bytes that are literals */
	u64 inherited[256];		/* the bytes that come from the last wide word */
	u64 moved[PATTERN_MOVES][256];	/* the bytes that take part in each move */
	u8 literal_count[256];
	u8 pattern_for[256][2];		/* by the bytes to list, and whether the word is near */
};

extern const struct canhuff_tables canhuff_tables;
extern const u32 canhuff_tables_id;

int kcodec_canhuff_encode(const struct codec_job *job, unsigned int *mode);

/* Writes the own code of @count bytes, which is not 0, and then the bytes in that code. */
static inline void write_own_coded(struct bit_writer *writer, const struct length_book *book,
				   const u8 *bytes, size_t count, struct own_encoder *own,
				   enum cpu_path path)
{
	kcodec_own_code_count(own, bytes, count);
	kcodec_own_code_build(own);
	kcodec_own_code_write(own, book, writer);
	kcodec_write_byte_streams(writer, own->codewords, bytes, count, path);
}

static inline bool read_own_coded(struct bit_reader *reader, const struct length_book *book,
				  u8 *bytes, size_t count, struct own_decoder *own,
				  enum cpu_path path)
{
	/* In swap, few pages have an own code, so its book is seldom in the cache. */
	prefetch_bytes(book->table, sizeof(book->table));
	return kcodec_own_code_read(own, book, reader) &&
	       kcodec_read_byte_streams(reader, own->table, bytes, count, path);
}

#endif /* KCODEC_CANHUFF_H */
