/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Bit streams, highest bit of each byte first, which is the order in which
 * canonical codewords sort. A hot loop works on its own copy of a writer or
 * reader, so that the compiler can keep it in registers.
 */
#ifndef KCODEC_BITS_H
#define KCODEC_BITS_H

#include "coding/word.h"

/*
 * This many bits can be added or peeked at once. A word must also hold up to 7
 * bits of a partial byte, and the marker bit of open_window().
 */
#define BITS_AT_ONCE 56

static_assert(BITS_AT_ONCE + 7 + 1 <= 8 * WORD_SIZE);

/* Bytes beyond @capacity are counted but not stored. */
struct bit_writer {
	u8 *dst;
	size_t capacity;
	size_t done;		/* whole bytes */
	size_t pending;		/* bits after them, at the low end of @bits */
	u64 bits;
};

struct bit_reader {
	const u8 *src;
	size_t last_word;	/* the highest offset at which a word may be loaded */
	size_t position;	/* in bits */
};

static inline struct bit_writer bit_writer_at(u8 *dst, size_t capacity)
{
	return (struct bit_writer){ .dst = dst, .capacity = capacity };
}

/* @value has at most @count bits. Flush at least every BITS_AT_ONCE bits. */
static __always_inline void add_bits(struct bit_writer *writer, u64 value, size_t count)
{
	writer->bits = writer->bits << count | value;
	writer->pending += count;
}

void kcodec_store_last_bytes(u8 *dst, size_t at, size_t capacity, u64 word);

/* Stores the partial byte too, filled with zeros. The next flush writes over it. */
static __always_inline void flush_bits(struct bit_writer *writer)
{
	u64 word = writer->bits << (-writer->pending & 63);

	if (likely(writer->done + WORD_SIZE <= writer->capacity))
		put_unaligned_be64(word, writer->dst + writer->done);
	else
		kcodec_store_last_bytes(writer->dst, writer->done, writer->capacity, word);
	writer->done += writer->pending / 8;
	writer->pending %= 8;
}

static __always_inline void write_bits(struct bit_writer *writer, u64 value, size_t count)
{
	add_bits(writer, value, count);
	flush_bits(writer);
}

static __always_inline size_t bits_written(const struct bit_writer *writer)
{
	return 8 * writer->done + writer->pending;
}

static inline bool bit_writer_overflowed(const struct bit_writer *writer)
{
	return bits_written(writer) > 8 * writer->capacity;
}

/* Fills in @count bits that were written as zeros and end at least a byte before the writer. */
void kcodec_patch_bits(struct bit_writer *writer, size_t position, u64 value, size_t count);

/* Returns the length in bytes, or -ENOSPC. */
static inline int bit_writer_finish(const struct bit_writer *writer)
{
	return bit_writer_overflowed(writer) ? -ENOSPC : (int)DIV_ROUND_UP(bits_written(writer), 8);
}

/*
 * The reader loads whole words, so it reads a source of fewer than WORD_SIZE
 * bytes from a copy in @spare. Either way, last_word + WORD_SIZE is within the
 * buffer.
 */
struct bit_reader kcodec_bit_reader_at(const u8 *src, size_t size, u8 spare[WORD_SIZE]);

/*
 * Returns the BITS_AT_ONCE bits at @position, at the top of a word. Any
 * position is safe to read, so loops need no check. Past the end there are
 * zeros, and bit_reader_ended() refuses the stream afterwards.
 */
static __always_inline u64 peek_bits_at(const struct bit_reader *reader, size_t position)
{
	size_t skipped = position - 8 * reader->last_word;

	if (likely(position / 8 <= reader->last_word))
		return get_unaligned_be64(reader->src + position / 8) << position % 8;
	return skipped < 64 ? get_unaligned_be64(reader->src + reader->last_word) << skipped : 0;
}

static __always_inline u64 peek_bits(const struct bit_reader *reader)
{
	return peek_bits_at(reader, reader->position);
}

/* @count may be 0. */
static __always_inline u64 top_bits(u64 word, size_t count)
{
	return word >> 1 >> (63 - count);
}

static __always_inline u64 read_bits(struct bit_reader *reader, size_t count)
{
	u64 value = top_bits(peek_bits(reader), count);

	reader->position += count;
	return value;
}

/* Tells whether the reader has taken all @size bytes, apart from zeros in the last one. */
static inline bool bit_reader_ended(const struct bit_reader *reader, size_t size)
{
	return DIV_ROUND_UP(reader->position, 8) == size &&
	       !top_bits(peek_bits(reader), -reader->position % 8);
}

/* Returns the width of a field that holds values up to @largest. */
static __always_inline unsigned int bits_for(u32 largest)
{
	return 63 - leading_zeros(2 * (u64)largest + 1);
}

#endif /* KCODEC_BITS_H */
