// SPDX-License-Identifier: GPL-2.0-only
/* Encodes block after block, and stores those that do not shrink. */
#include "codecs/tans/encoder.h"

void kcodec_tans_start(struct tans_encoder *encoder, const u8 *src, size_t size, enum cpu_path path)
{
	u8 *data = encoder->window + PREFIX_BYTES;
	unsigned int extra_bits = min_t(unsigned int, floor_log2(size / BLOCK_BYTES) / 2,
					MOST_EXTRA_HASH_BITS);

	encoder->word_hash_bits = WORD_HASH_BITS_OF_BLOCK + extra_bits;
	encoder->text_hash_bits = TEXT_HASH_BITS_OF_BLOCK + extra_bits;
	if (src != data)
		memcpy(data, src, size);
	memset(data + size, 0, MATCH_SLACK);
	memset(encoder->window, 0, PREFIX_BYTES);
	memset(encoder->notes, 0, PREFIX_WORDS);
	memset(encoder->fingerprints, 0, PREFIX_WORDS * sizeof(encoder->fingerprints[0]));
	memset(encoder->word_heads, 0, sizeof(encoder->word_heads[0]) << encoder->word_hash_bits);

	encoder->path = path;
	encoder->has_text = false;
	encoder->odd_words = 0;
	encoder->history = (struct tans_history){ FIRST_DISTANCES, 0, INITIAL_LAST_OFFSET };
}

void kcodec_tans_parse_block(struct tans_encoder *encoder, size_t start, size_t size)
{
	struct tans_lists *lists = &encoder->lists;

	encoder->start = start / WORD_SIZE;
	encoder->end = DIV_ROUND_UP(start + size, WORD_SIZE);
	encoder->gathered = encoder->history.text_size;
	lists->tokens_end = lists->tokens;
	lists->texts_end = lists->texts;
	lists->moves_end = lists->moves;
	lists->distances_end = lists->distances;
	lists->extras_end = lists->extras;
	lists->offsets_end = lists->offsets;
	lists->script_end = lists->script;
	lists->digit_count = 0;

	kcodec_tans_parse_words(encoder);
	if (lists->texts_end != lists->texts)
		kcodec_tans_parse_texts(encoder);
}

/* Returns the block's length. It writes to @dst only if that is at most @capacity. */
static size_t encode_block(struct tans_encoder *encoder, size_t start, size_t size, u8 *dst,
			   size_t capacity)
{
	struct tans_history before = encoder->history;
	size_t length;

	kcodec_tans_parse_block(encoder, start, size);
	length = kcodec_tans_write_block(encoder, dst, capacity);
	if (length < size)
		return length;

	/* The decoder learns nothing from a stored block but its words. */
	encoder->history = before;
	encoder->has_text = false;
	memset(note_at(encoder, encoder->start), NOTE_IN_TEXT, encoder->end - encoder->start);
	if (size <= capacity)
		memcpy(dst, words_of(encoder) + start, size);
	return size;
}

size_t kcodec_tans_encode(const struct codec_job *job)
{
	struct tans_encoder *encoder = job->workspace;
	size_t done = 0;

	kcodec_tans_start(encoder, job->src, job->slen, job->path);
	for (size_t start = 0; start < job->slen; start += BLOCK_BYTES) {
		size_t size = min_t(size_t, job->slen - start, BLOCK_BYTES);
		size_t header = start + size < job->slen ? BLOCK_HEADER_SIZE : 0;
		size_t at = min_t(size_t, done + header, job->dlen);
		size_t length = encode_block(encoder, start, size, job->dst + at, job->dlen - at);

		if (header && done + header <= job->dlen)
			put_unaligned_le16(length, job->dst + done);
		done += header + length;
	}
	return done;
}
