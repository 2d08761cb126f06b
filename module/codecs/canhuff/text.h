/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * canhuff's text mode is LZ77. A sequence is some literals and then a match, and is sent
 * as a record of three bytes. A block's literals come apart from its records. The first
 * ones are coded with a trained book, and the others are raw, which lets the encoder trade
 * size against the decoder's time. Documentation/formats/canhuff.rst has the format.
 */
#ifndef KCODEC_CANHUFF_TEXT_H
#define KCODEC_CANHUFF_TEXT_H

#include "coding/byte_streams.h"
#include "coding/copy.h"
#include "coding/job.h"

#define TEXT_BLOCK_SIZE		4096

#define TEXT_BOOKS		16
/* Literals are coded in whole rounds of the byte streams, which have this many. */
#define TEXT_ROUND		20

/* A record holds a count of literals, a length less TEXT_SHORTEST, and an offset. */
#define TEXT_RECORD_SIZE	3
#define TEXT_SHORTEST		4

/*
 * These are the widths of a record's fields, from its lowest bit up. A count or a length with
 * all its bits set is increased by a number that follows the record.
 */
struct text_layout {
	unsigned int count_bits, length_bits, offset_bits;
};

/* Data of more than one block needs wider offsets. */
static __always_inline struct text_layout text_layout(bool large)
{
	return large ? (struct text_layout){ 4, 5, 15 } : (struct text_layout){ 5, 7, 12 };
}

/* A number is one byte. If that is TEXT_LONG_NUMBER, the next two hold the number instead. */
#define TEXT_LONG_NUMBER	255

/* A number takes 3 bytes at most, and stands for at least 15. So plain records take the most. */
#define TEXT_MAX_RECORDS	(TEXT_BLOCK_SIZE / TEXT_SHORTEST * TEXT_RECORD_SIZE)

/* A block starts with these. */
struct text_header {
	size_t book;
	size_t rounds;		/* of coded literals */
	size_t raw;		/* how many literals follow those */
	size_t records;		/* in bytes, with their numbers */
};

#define TEXT_HEADER_SIZE	5

static inline void text_put_header(struct text_header header, u8 *dst)
{
	put_unaligned_le16(header.records << 4 | header.book, dst);
	put_unaligned_le16(header.raw, dst + 2);
	dst[4] = header.rounds;
}

static inline struct text_header text_get_header(const u8 *src)
{
	return (struct text_header){
		.book = src[0] % BIT(4),
		.records = get_unaligned_le16(src) >> 4,
		.raw = get_unaligned_le16(src + 2),
		.rounds = src[4],
	};
}

/* Each field is wide enough. */
static_assert(BIT(4) == TEXT_BOOKS && BIT(12) > TEXT_MAX_RECORDS);
static_assert(TEXT_BLOCK_SIZE / TEXT_ROUND < BIT(8));

struct kcodec_canhuff_text_tables {
	struct byte_code books[TEXT_BOOKS];
	u64 prices[TEXT_BOOKS / BOOKS_PER_PRICE][256];
};

extern const struct kcodec_canhuff_text_tables kcodec_canhuff_text_tables;
extern const u32 kcodec_canhuff_text_tables_id;

/*
 * Literals are copied as copy.h says. Even in a bad stream,
 *	literals taken <= bytes made <= TEXT_BLOCK_SIZE
 * so no copy reaches beyond that by more than FEW_LITERALS.
 */
struct text_decoder {
	u8 literals[TEXT_BLOCK_SIZE + FEW_LITERALS];
};

int kcodec_canhuff_read_text(struct text_decoder *decoder, const struct codec_job *job);

#endif /* KCODEC_CANHUFF_TEXT_H */
