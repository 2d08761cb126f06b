// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each round gives a group of bytes to every stream in turn, and the last
 * stream takes the bytes that make no whole round. The streams follow one
 * another, after the sizes in bits of all but the last.
 */
#include "coding/byte_streams.h"

#define STREAMS	4
#define GROUP	BYTE_CODE_GROUP
#define ROUND	(STREAMS * GROUP)

/* A window holds a whole group, and write_group() sums its lengths within CODEWORD_LENGTH(). */
static_assert(GROUP * BYTE_CODE_BITS <= BITS_AT_ONCE && BITS_AT_ONCE <= CODEWORD_LENGTH(~0u));

static unsigned int size_bits(size_t rounds)
{
	return bits_for(rounds * GROUP * BYTE_CODE_BITS);
}

static __always_inline void write_stream(struct bit_writer *shared, const u16 *codewords,
					 const u8 *bytes, size_t rounds)
{
	struct bit_writer writer = *shared;

	for (; rounds; rounds--, bytes += ROUND)
		write_group(&writer, codewords, bytes, GROUP, true);
	*shared = writer;
}

DEFINE_CPU_PATHS(void, write_stream,
		 (struct bit_writer *writer, const u16 *codewords, const u8 *bytes, size_t rounds),
		 (writer, codewords, bytes, rounds))

void kcodec_write_byte_streams(struct bit_writer *writer, const u16 *codewords, const u8 *bytes,
			       size_t count, enum cpu_path path)
{
	size_t rounds = count / ROUND, sizes_at = bits_written(writer);
	unsigned int width = size_bits(rounds);

	if (rounds) {
		for (size_t i = 0; i < STREAMS - 1; i++)
			write_bits(writer, 0, width);
		for (size_t i = 0, size = 0; i < STREAMS; i++) {
			size_t start = bits_written(writer);

			on_cpu_path(path, write_stream, writer, codewords, bytes + i * GROUP,
				    rounds);
			if (i)
				kcodec_patch_bits(writer, sizes_at + (i - 1) * width, size, width);
			size = bits_written(writer) - start;
		}
	}
	for (size_t i = rounds * ROUND; i < count; i++) {
		add_codeword(writer, codewords[bytes[i]]);
		flush_bits(writer);
	}
}

/* Like open_window(), but all 63 bits above the marker are the stream's. */
static __always_inline u64 open_full_window(const struct bit_reader *reader, size_t position)
{
	return open_window(reader, position) | peek_bits_at(reader, position + 32) >> 32;
}

/*
 * Like take_symbol(), but tops up a full window that was opened at *@position while
 * the look-up is under way, so that the next group does not have to wait for a load.
 */
static __always_inline u8 take_and_refill(const struct bit_reader *reader, size_t *position,
					  u64 *window, const u16 *table)
{
	size_t entry = table[*window >> (64 - BYTE_CODE_BITS)], taken = bits_taken(*window);
	u64 unmarked = *window & (*window - 1), next = peek_bits_at(reader, *position + 63);

	*position += taken;
	*window = (unmarked | next >> (63 ^ taken) | 1) << (entry & 63);
	return entry >> 8;
}

/* A group's bits go between two refills. They must leave a codeword, and fit one load. */
static_assert((GROUP + 1) * BYTE_CODE_BITS <= 63 && GROUP * BYTE_CODE_BITS <= BITS_AT_ONCE);

static __always_inline void read_rounds(const struct bit_reader *shared, const u16 *table,
					u8 *bytes, size_t rounds, size_t *positions)
{
	const struct bit_reader reader = *shared;
	u64 window0 = open_full_window(&reader, positions[0]);
	u64 window1 = open_full_window(&reader, positions[1]);
	u64 window2 = open_full_window(&reader, positions[2]);
	u64 window3 = open_full_window(&reader, positions[3]);

	for (u8 *end = bytes + rounds * ROUND; bytes < end; bytes += ROUND) {
		unroll_by(GROUP)
		for (size_t i = 0; i < GROUP - 1; i++) {
			bytes[i] = take_symbol(&window0, table, BYTE_CODE_BITS);
			bytes[i + GROUP] = take_symbol(&window1, table, BYTE_CODE_BITS);
			bytes[i + 2 * GROUP] = take_symbol(&window2, table, BYTE_CODE_BITS);
			bytes[i + 3 * GROUP] = take_symbol(&window3, table, BYTE_CODE_BITS);
		}
		bytes[GROUP - 1] = take_and_refill(&reader, &positions[0], &window0, table);
		bytes[2 * GROUP - 1] = take_and_refill(&reader, &positions[1], &window1, table);
		bytes[3 * GROUP - 1] = take_and_refill(&reader, &positions[2], &window2, table);
		bytes[4 * GROUP - 1] = take_and_refill(&reader, &positions[3], &window3, table);
	}
	positions[0] += bits_taken(window0);
	positions[1] += bits_taken(window1);
	positions[2] += bits_taken(window2);
	positions[3] += bits_taken(window3);
}

DEFINE_CPU_PATHS(void, read_rounds,
		 (const struct bit_reader *reader, const u16 *table, u8 *bytes, size_t rounds,
		  size_t *positions),
		 (reader, table, bytes, rounds, positions))

static void read_remainder(struct bit_reader *reader, const u16 *table, u8 *bytes, size_t count)
{
	for (size_t i = 0; i < count;) {
		u64 window = open_window(reader, reader->position);

		for (size_t end = min_t(size_t, i + GROUP, count); i < end; i++)
			bytes[i] = take_symbol(&window, table, BYTE_CODE_BITS);
		reader->position += bits_taken(window);
	}
}

bool kcodec_read_byte_streams(struct bit_reader *reader, const u16 *table, u8 *bytes, size_t count,
			      enum cpu_path path)
{
	size_t rounds = count / ROUND, starts[STREAMS], positions[STREAMS];
	unsigned int width = size_bits(rounds);

	starts[0] = reader->position + (STREAMS - 1) * width;
	for (size_t i = 1; i < STREAMS; i++)
		starts[i] = starts[i - 1] + read_bits(reader, width);
	for (size_t i = 0; i < STREAMS; i++)
		positions[i] = starts[i];

	on_cpu_path(path, read_rounds, reader, table, bytes, rounds, positions);
	for (size_t i = 1; i < STREAMS; i++)
		if (positions[i - 1] != starts[i])
			return false;

	reader->position = positions[STREAMS - 1];
	read_remainder(reader, table, bytes + rounds * ROUND, count - rounds * ROUND);
	return true;
}
