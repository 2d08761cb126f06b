// SPDX-License-Identifier: GPL-2.0-only
/* The encoder parses each block into events, and codes them from the last to the first. */
#include "codecs/rans/encoder.h"
#include "codecs/rans/rans.h"
#include "search/noise.h"

static_assert(sizeof(((struct encoder *)0)->literal_sums) >= NOISE_SCRATCH_SIZE);

void kcodec_rans_start(struct encoder *encoder, const u8 *data, size_t size, enum cpu_path path)
{
	u8 *copy = encoder->window + PREFIX_BYTES;

	encoder->path = path;
	encoder->large = size > BLOCK_BYTES;
	encoder->has_text = false;
	encoder->word_key_mask = BIT(encoder->large ? LARGE_WORD_KEY_BITS : PAGE_WORD_KEY_BITS) - 1;
	encoder->distances = FIRST_DISTANCES;
	encoder->offsets = FIRST_OFFSETS;

	memset(encoder->word_heads, 0, (encoder->word_key_mask + 1) * sizeof(*encoder->word_heads));
	memset(encoder->notes, 0, PREFIX_NOTES * sizeof(*encoder->notes));
	memset(encoder->fingerprints, 0, PREFIX_NOTES * sizeof(*encoder->fingerprints));
	memset(encoder->window, 0, PREFIX_BYTES);
	/* Hide the array's size, or a fortified memcpy() brings a writable flag for its warning. */
	OPTIMIZER_HIDE_VAR(copy);
	if (data != copy)
		memcpy(copy, data, size);
	memset(copy + size, 0, WINDOW_SLACK);
}

/* @own has the own table of each family, or NULL for a family without. It may be NULL itself. */
static __always_inline void put_event(struct rans_encoder *coder, u32 event,
				      const struct rans_table *const *own)
{
	size_t context = EVENT_CONTEXT(event);
	const struct rans_table *table;

	if (unlikely(context >= CONTEXTS)) {
		rans_put_bits(coder, EVENT_BITS(event), context - RAW_BITS(0));
		return;
	}
	table = table_for(context);
	if (own)
		table = select_table((unsigned long)own[family_of(context)], 0, table,
				     own[family_of(context)]);
	rans_put(coder, table, EVENT_SYMBOL(event));
}

static __always_inline void put_events(struct rans_encoder *shared, const u32 *first,
				       const u32 *end, const struct rans_table *const *own)
{
	struct rans_encoder coder = *shared;

	unroll_by(3)
	while (end > first)
		put_event(&coder, *--end, own);
	*shared = coder;
}

static noinline void put_list(struct rans_encoder *coder, const u32 *first, const u32 *end,
			      const struct own_tables *own, unsigned int families)
{
	if (own->families & families)
		put_events(coder, first, end, own->serving);
	else
		put_events(coder, first, end, NULL);
}

static noinline void put_digits(struct rans_encoder *shared, const struct encoder *encoder)
{
	const struct rans_table *own = encoder->own.serving[FAMILY_DIGITS];
	struct rans_encoder coder = *shared;

	unroll_by(3)
	for (size_t i = encoder->digit_count; i--;)
		rans_put(&coder, own ?: table_at(TABLE_PLACE(encoder->digit_tables[i])),
			 encoder->digits[i]);
	*shared = coder;
}

static void put_entries(struct rans_encoder *coder, const struct encoder *encoder)
{
	for (size_t i = encoder->entry_count; i--;)
		rans_put_bits(coder, encoder->entries[i], ENTRY_BITS);
	rans_put(coder, table_for(CONTEXT_ENTRIES), encoder->entry_count);
}

/* Codes the events so that they end at @end, and returns where they start. */
static const u8 *put_block(struct encoder *encoder, u8 *end)
{
	struct rans_encoder coder = rans_encoder_at(end);
	const struct own_tables *own = &encoder->own;

	put_list(&coder, encoder->text, encoder->text_end, own, TEXT_FAMILIES);
	put_digits(&coder, encoder);
	put_list(&coder, encoder->tokens, encoder->tokens_end, own, BIT(FAMILY_TOKENS));
	put_entries(&coder, encoder);
	put_list(&coder, own->events, own->end, own, 0);
	return rans_encoder_finish(&coder);
}

/* Writes the block with the @size bytes at @at. Returns its length, or -ENOSPC. */
static int encode_block(struct encoder *encoder, size_t at, size_t size, u8 *dst, size_t capacity)
{
	u8 *end = encoder->output + sizeof(encoder->output);
	struct distances distances = encoder->distances;
	struct offsets offsets = encoder->offsets;
	size_t length;

	kcodec_rans_parse_block(encoder, at, size);
	kcodec_rans_choose_own_tables(encoder);
	length = end - put_block(encoder, end);
	if (length <= size) {
		if (length > capacity)
			return -ENOSPC;
		memcpy(dst, end - length, length);
		return length;
	}

	if (STORED_MARK_SIZE + size > capacity)
		return -ENOSPC;
	memset(dst, 0, STORED_MARK_SIZE);
	memcpy(dst + STORED_MARK_SIZE, data_of(encoder) + at, size);
	/* The decoder sees nothing of the parse, and takes the block's words for text. */
	encoder->distances = distances;
	encoder->offsets = offsets;
	fill_notes(encoder, encoder->block_start, encoder->block_end, NOTE_IN_TEXT);
	return STORED_MARK_SIZE + size;
}

int kcodec_rans_encode(const struct codec_job *job, unsigned int *mode)
{
	struct encoder *encoder = job->workspace;
	size_t done = 0;

	if (kcodec_looks_like_noise(job->src, job->slen, encoder->literal_sums))
		return -ENOSPC;

	*mode = RANS_BLOCKS;
	kcodec_rans_start(encoder, job->src, job->slen, job->path);
	for (size_t at = 0; at < job->slen; at += BLOCK_BYTES) {
		int length = encode_block(encoder, at, min_t(size_t, job->slen - at, BLOCK_BYTES),
					  job->dst + done, job->dlen - done);

		if (length < 0)
			return length;
		done += length;
	}
	return done;
}
