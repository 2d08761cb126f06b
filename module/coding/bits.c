// SPDX-License-Identifier: GPL-2.0-only
#include "coding/bits.h"

void kcodec_store_last_bytes(u8 *dst, size_t at, size_t capacity, u64 word)
{
	for (; at < capacity; at++, word <<= 8)
		dst[at] = word >> 56;
}

void kcodec_patch_bits(struct bit_writer *writer, size_t position, u64 value, size_t count)
{
	u64 word = value << (64 - count - position % 8);
	size_t end = DIV_ROUND_UP(position + count, 8);

	if (bit_writer_overflowed(writer))
		return;
	for (size_t at = position / 8; at < end; at++, word <<= 8)
		writer->dst[at] |= word >> 56;
}

struct bit_reader kcodec_bit_reader_at(const u8 *src, size_t size, u8 spare[WORD_SIZE])
{
	if (size >= WORD_SIZE)
		return (struct bit_reader){ .src = src, .last_word = size - WORD_SIZE };
	store_word(spare, 0);
	memcpy(spare, src, size);
	return (struct bit_reader){ .src = spare };
}
