// SPDX-License-Identifier: GPL-2.0-only
/* The first half of the decoder turns the bits of a block into its fields. */
#include "modes/lanes/decoder.h"

struct lane_readers {
	const u16 *tables[FIELDS];
	size_t positions[LANES];
};

/*
 * Decodes one group of each of four lanes. Their tables are @table_step entries
 * apart, and their symbols go @stride bytes apart.
 */
static __always_inline void read_groups(const struct bit_reader *reader, size_t *positions,
					const u16 *const *tables, size_t table_step, u8 *symbols,
					size_t stride)
{
	const u16 *table[4];
	u64 windows[4];

	unroll_by(4)
	for (size_t lane = 0; lane < 4; lane++) {
		windows[lane] = open_window(reader, positions[lane]);
		table[lane] = tables[lane * table_step];
	}
	unroll_by(LANE_GROUP)
	for (size_t i = 0; i < LANE_GROUP; i++) {
		unroll_by(4)
		for (size_t lane = 0; lane < 4; lane++)
			symbols[lane * stride + i] = take_symbol(&windows[lane], table[lane],
								 BYTE_CODE_BITS);
	}
	unroll_by(4)
	for (size_t lane = 0; lane < 4; lane++)
		positions[lane] += bits_taken(windows[lane]);
}

static_assert(SEQUENCE_LANES == 4 && LITERAL_LANES == 4);

/*
 * Each symbol of a lane waits for the one before, so the CPU needs many lanes at
 * once. A short lane is decoded as far as the longest beside it. That reads
 * other bits, or zeros past the end, and gives symbols that nothing uses.
 */
static __always_inline void read_lanes(const struct bit_reader *shared, struct lane_readers *lanes,
				       struct lanes_block *block)
{
	const struct bit_reader reader = *shared;
	size_t longest = max_t(size_t, block->counts[FIELD_TOKENS], block->counts[FIELD_NUMBERS]);
	size_t per_lane = literals_per_lane(block);

	for (size_t at = 0; at < max_t(size_t, longest, per_lane); at += LANE_GROUP) {
		if (at < longest)
			read_groups(&reader, lanes->positions, lanes->tables, 1,
				    (u8 *)block->symbols + at, sizeof(block->symbols[0]));
		if (at < per_lane)
			read_groups(&reader, lanes->positions + SEQUENCE_LANES,
				    lanes->tables + FIELD_LITERALS, 0, block->literals + at,
				    per_lane);
	}
}

DEFINE_CPU_PATHS(void, read_lanes,
		 (const struct bit_reader *reader, struct lane_readers *lanes,
		  struct lanes_block *block),
		 (reader, lanes, block))

static __always_inline void read_numbers(struct bit_reader *shared, struct lanes_block *block)
{
	size_t count = block->counts[FIELD_NUMBERS];
	u8 *classes = block->symbols[FIELD_NUMBERS];
	struct bit_reader reader = *shared;

	/* The last group is filled with a class that has no extra bits. */
	memset(classes + count, 0, NUMBER_GROUP);
	for (size_t first = 0; first < count; first += NUMBER_GROUP) {
		u64 window = peek_bits(&reader);

		unroll_by(NUMBER_GROUP)
		for (size_t i = 0; i < NUMBER_GROUP; i++) {
			const struct number_class *class = number_class(classes[first + i]);
			size_t bits = class->bits, extra = top_bits(window, bits);

			block->numbers[first + i] = class->base + (extra << class->shift);
			window <<= bits;
			reader.position += bits;
		}
	}
	shared->position = reader.position;
}

DEFINE_CPU_PATHS(void, read_numbers, (struct bit_reader *reader, struct lanes_block *block),
		 (reader, block))

static bool read_counts(struct bit_reader *reader, struct lanes_block *block)
{
	size_t most = MAX_SEQUENCES(block->size), sequences, *counts = block->counts;

	counts[FIELD_LITERALS] = read_bits(reader, bits_for(block->size));
	sequences = read_bits(reader, bits_for(most));
	counts[FIELD_NUMBERS] = read_bits(reader, bits_for(3 * sequences));
	/* Only sequences with literals have a difference, so this count is an upper bound. */
	counts[FIELD_DIFFERENCES] = read_bits(reader, 1) ? sequences : 0;
	block->origin_mask = origin_mask(read_bits(reader, 1));
	counts[FIELD_TOKENS] = sequences;
	counts[FIELD_LENGTHS] = sequences;
	return counts[FIELD_LITERALS] <= block->size && sequences <= most &&
	       counts[FIELD_NUMBERS] <= most;
}

/* Returns the decoding table of the field's code, or NULL if that is not a valid one. */
static __always_inline const u16 *read_code(struct lanes_decoder *work, enum lanes_field field,
					    struct bit_reader *reader)
{
	const struct kcodec_lzhuff_lanes_tables *tables = &kcodec_lzhuff_lanes_tables;
	struct own_decoder *own = &work->own_decoders[field];
	const struct byte_code *book;

	/* A page fault finds the caches cold, and would meet a table's misses one by one. */
	if (read_bits(reader, 1)) {
		prefetch_bytes(tables->length_book.table, sizeof(tables->length_book.table));
		return kcodec_own_code_read(own, &tables->length_book, reader) ? own->table : NULL;
	}
	book = &tables->books[field][read_bits(reader, LANES_BOOK_BITS)];
	prefetch_bytes(book->table, sizeof(book->table));
	return book->table;
}

/* Returns the position of a lane of at most @count symbols, and moves @reader behind it. */
static __always_inline size_t skip_lane(struct bit_reader *reader, size_t count)
{
	size_t size = read_bits(reader, lane_size_bits(count));

	reader->position += size;
	return reader->position - size;
}

static __always_inline bool find_lanes(struct lanes_decoder *work, struct bit_reader *reader,
				       struct lane_readers *lanes)
{
	const struct lanes_block *block = &work->block;
	size_t per_lane = literals_per_lane(block);

	/* An absent lane is decoded with the others, so it needs a table too. */
	for (enum lanes_field field = 0; field < FIELDS; field++) {
		lanes->tables[field] = block->counts[field] ? read_code(work, field, reader) :
			kcodec_lzhuff_lanes_tables.books[field][0].table;
		if (!lanes->tables[field])
			return false;
		if (field != FIELD_LITERALS)
			lanes->positions[field] = skip_lane(reader, block->counts[field]);
	}
	for (size_t i = 0; i < LITERAL_LANES; i++) {
		bool present = i * per_lane < block->counts[FIELD_LITERALS];

		lanes->positions[SEQUENCE_LANES + i] = skip_lane(reader, present ? per_lane : 0);
	}
	return true;
}

DEFINE_CPU_PATHS(bool, find_lanes,
		 (struct lanes_decoder *work, struct bit_reader *reader,
		  struct lane_readers *lanes),
		 (work, reader, lanes))

bool kcodec_lanes_read_block(struct lanes_decoder *work, struct bit_reader *reader,
			     enum cpu_path path)
{
	struct lane_readers lanes;

	if (!read_counts(reader, &work->block) ||
	    !on_cpu_path(path, find_lanes, work, reader, &lanes))
		return false;
	on_cpu_path(path, read_lanes, reader, &lanes, &work->block);
	on_cpu_path(path, read_numbers, reader, &work->block);
	return true;
}
