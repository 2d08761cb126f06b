/* SPDX-License-Identifier: GPL-2.0-only */
/* The text mode's encoder parses a block into records and literals, and then writes those. */
#ifndef KCODEC_CANHUFF_TEXT_ENCODER_H
#define KCODEC_CANHUFF_TEXT_ENCODER_H

#include "codecs/canhuff/text.h"
#include "search/book_choice.h"
#include "search/content.h"
#include "search/hash_chain.h"
#include "search/match_length.h"

/* A page clears and touches only the start of the hash table. */
#define TEXT_PAGE_HASH_BITS	12
#define TEXT_LARGE_HASH_BITS	13

struct text_encoder {
	size_t records_size, literal_count;
	/* A record is stored with a byte too many. */
	u8 records[TEXT_MAX_RECORDS + 1];
	u8 literals[TEXT_BLOCK_SIZE + FEW_LITERALS];
	u16 heads[BIT(TEXT_LARGE_HASH_BITS)];
};

/* Parses the block at position @start of @job->src. The blocks must come in order. */
void kcodec_canhuff_parse_text(struct text_encoder *encoder, const struct codec_job *job,
			       size_t start);

int kcodec_canhuff_write_text(struct text_encoder *encoder, const struct codec_job *job,
			      enum content content);

#endif /* KCODEC_CANHUFF_TEXT_ENCODER_H */
