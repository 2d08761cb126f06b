// SPDX-License-Identifier: GPL-2.0-only
/*
 * Literals are decoded first. One loop then reads and runs the sequences, in a
 * buffer with slack, so that every copy can move whole words.
 */
#include "codecs/lzhuff/retired/interleaved.h"

/* After a head of at most this many bits, the window still holds the length and the next head. */
#define SHORT_HEAD_BITS (BITS_AT_ONCE - LENGTH_TABLE_BITS - HEAD_TABLE_BITS)

struct block {
	struct bit_reader reader;
	struct interleaved_workspace *work;
	size_t start, size, literal_count;
	size_t last_offsets[2];
};

/* A codeword has the first length at which the window's bits reach that length's first codeword. */
static __always_inline size_t find_long_head(const struct sequence_book *book, u64 window)
{
	size_t length = HEAD_TABLE_BITS + 1;

	while (top_bits(window, length) < book->first_codeword[length])
		length++;
	return book->long_heads[book->first_long_head[length] + top_bits(window, length) -
				book->first_codeword[length]];
}

/*
 * On entry and on return, @window holds at least the next HEAD_TABLE_BITS bits.
 * They are left from the last sequence, so the lookup need not wait for a load.
 */
static __always_inline void read_head(struct bit_reader *reader, u64 *window,
				      const struct sequence_book *book, size_t *literals,
				      size_t *offset_name)
{
	const struct value_classes *counts = &kcodec_lzhuff_count_classes;
	const struct value_classes *offsets = &kcodec_lzhuff_offset_classes;
	size_t head = book->heads[*window >> (64 - HEAD_TABLE_BITS)], count, offset;
	u32 extra;

	*window = peek_bits(reader);
	if (likely(HEAD_BITS(head) <= SHORT_HEAD_BITS)) {
		extra = *window >> (-head & 63);
		*window <<= HEAD_BITS(head);
		reader->position += HEAD_BITS(head);
	} else {
		if (head == HEAD_IS_LONG)
			head = find_long_head(book, *window);
		extra = read_bits(reader, HEAD_BITS(head));
		*window = peek_bits(reader);
	}
	count = HEAD_COUNT_CLASS(head);
	offset = HEAD_OFFSET_CLASS(head);
	*offset_name = offsets->base[offset] + offsets->step[offset] *
		       (extra >> counts->bits[count] & offsets->mask[offset]);
	*literals = counts->base[count] + (extra & counts->mask[count]);
}

static __always_inline size_t read_length(struct bit_reader *reader, u64 *window,
					  const u16 *table)
{
	size_t entry = table[*window >> (64 - LENGTH_TABLE_BITS)];
	size_t length = LENGTH_BASE(entry);

	*window <<= LENGTH_BITS(entry);
	reader->position += LENGTH_BITS(entry);
	if (unlikely(length >= LONG_LENGTH)) {
		size_t bits = kcodec_lzhuff_length_classes.bits[lzhuff_tables.length_class[length]];

		length += WORD_SIZE * (*window >> (64 - bits));
		reader->position += bits;
		*window = peek_bits(reader);
	}
	return length;
}

/*
 * Sequences go on until the remaining literals would fill the block. A bad stream
 * cannot leave the buffer of literals: literals taken <= bytes made <= block size.
 */
static __always_inline bool run_sequences(struct block *block, const struct sequence_book *book)
{
	u8 *const output = block->work->output;
	u8 *out = output + MATCH_PREFIX + block->start, *const end = out + block->size;
	const u8 *literal = block->work->literals;
	const long gap_at_end = end - (literal + block->literal_count);
	size_t last = block->last_offsets[0], second_last = block->last_offsets[1];
	struct bit_reader reader = block->reader;
	u64 window = peek_bits(&reader);

	do {
		size_t literals, name, offset;
		unsigned long from, to;

		read_head(&reader, &window, book, &literals, &name);
		offset = select_equal(name, OFFSET_SECOND_LAST, second_last, name - 1);
		offset = select_equal(name, OFFSET_LAST, last, offset);
		second_last = select_equal(name, OFFSET_LAST, second_last, last);
		last = offset;

		/*
		 * The addresses stay integers until they are checked. The output is aligned
		 * to words, so an address rounds down just as its position does.
		 */
		from = (unsigned long)out + literals;
		to = match_origin(from, offset) + read_length(&reader, &window, book->lengths);
		if (unlikely(to > (unsigned long)end || to <= from ||
			     offset > from - (unsigned long)output))
			return false;

		copy_literals(out, literal, literals);
		copy_match((u8 *)from, (u8 *)to, offset);
		literal += literals;
		out = (u8 *)to;
	} while (out - literal < gap_at_end);
	if (out - literal != gap_at_end)
		return false;

	copy_literals(out, literal, end - out);
	block->reader.position = reader.position;
	block->last_offsets[0] = last;
	block->last_offsets[1] = second_last;
	return true;
}

DEFINE_CPU_PATHS(bool, run_sequences, (struct block *block, const struct sequence_book *book),
		 (block, book))

static bool read_literals(struct block *block, enum cpu_path path)
{
	struct bit_reader *reader = &block->reader;
	struct interleaved_workspace *work = block->work;
	const u16 *table = work->own.table;

	if (!block->literal_count)
		return true;
	if (!read_bits(reader, 1))
		table = lzhuff_tables.literal_books[read_bits(reader, LITERAL_BOOK_BITS)].table;
	else if (!kcodec_own_code_read(&work->own, &lzhuff_tables.length_book, reader))
		return false;
	return kcodec_read_byte_streams(reader, table, work->literals, block->literal_count, path);
}

static bool read_block(struct block *block, enum cpu_path path)
{
	unsigned int book;

	block->literal_count = read_bits(&block->reader, bits_for(block->size));
	if (block->literal_count > block->size || !read_literals(block, path))
		return false;
	if (block->literal_count == block->size) {
		memcpy(block->work->output + MATCH_PREFIX + block->start, block->work->literals,
		       block->size);
		return true;
	}
	book = read_bits(&block->reader, SEQUENCE_BOOK_BITS);
	return book < SEQUENCE_BOOKS &&
	       on_cpu_path(path, run_sequences, block, &lzhuff_tables.sequence_books[book]);
}

int kcodec_lzhuff_interleaved_decode(const struct codec_job *job)
{
	u8 spare[WORD_SIZE];
	struct block block = {
		.reader = kcodec_bit_reader_at(job->src, job->slen, spare),
		.work = job->workspace,
		.last_offsets = { INITIAL_LAST_OFFSET, INITIAL_SECOND_LAST_OFFSET },
	};

	memset(block.work->output, 0, MATCH_PREFIX);
	for (; block.start < job->dlen; block.start += INTERLEAVED_BLOCK_SIZE) {
		block.size = min_t(size_t, job->dlen - block.start, INTERLEAVED_BLOCK_SIZE);
		if (!read_block(&block, job->path))
			return -EBADMSG;
	}
	if (!bit_reader_ended(&block.reader, job->slen))
		return -EBADMSG;
	memcpy(job->dst, block.work->output + MATCH_PREFIX, job->dlen);
	return 0;
}
