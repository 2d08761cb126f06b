// SPDX-License-Identifier: GPL-2.0-only
/* The encoder parses each block, and writes its counts, codes, lanes and extra bits. */
#include "modes/lanes/encoder.h"
#include "search/noise.h"

static_assert(sizeof(struct own_encoder) >= NOISE_SCRATCH_SIZE);

/* Fills in a field of @width bits at @position, which was written as zeros. */
static __always_inline void fill_in(struct bit_writer *writer, size_t position, u64 value,
				    size_t width)
{
	size_t later_bits = bits_written(writer) - position - width;

	/* The next flush stores the writer's last bits again, so they need the value too. */
	writer->bits |= later_bits < 8 ? value << later_bits : 0;
	if (likely(position / 8 + WORD_SIZE <= writer->capacity)) {
		u8 *word = writer->dst + position / 8;

		value <<= 64 - width - position % 8;
		put_unaligned_be64(get_unaligned_be64(word) | value, word);
	} else {
		/* Passing @writer itself would keep it out of registers in the caller's loop. */
		struct bit_writer copy = *writer;

		kcodec_patch_bits(&copy, position, value, width);
	}
}

/* Writes the size of a lane in @width bits, and then the lane. */
static __always_inline void write_lane(struct bit_writer *shared, const u16 *codewords,
				       const u8 *symbols, size_t count, size_t width)
{
	struct bit_writer writer = *shared;
	size_t size_at = bits_written(&writer);

	write_bits(&writer, 0, width);
	for (; count >= LANE_GROUP; count -= LANE_GROUP, symbols += LANE_GROUP)
		write_group(&writer, codewords, symbols, count, true);
	write_group(&writer, codewords, symbols, count, false);
	fill_in(&writer, size_at, bits_written(&writer) - size_at - width, width);
	*shared = writer;
}

DEFINE_CPU_PATHS(void, write_lane,
		 (struct bit_writer *writer, const u16 *codewords, const u8 *symbols, size_t count,
		  size_t width),
		 (writer, codewords, symbols, count, width))

static __always_inline void write_extra_bits(struct bit_writer *shared, struct lanes_block *block)
{
	size_t count = block->counts[FIELD_NUMBERS];
	u8 *classes = block->symbols[FIELD_NUMBERS];
	u16 *numbers = block->numbers;
	struct bit_writer writer = *shared;

	/* The last group is filled with the number 0, which has no extra bits. */
	memset(classes + count, 0, NUMBER_GROUP);
	memset(numbers + count, 0, NUMBER_GROUP * sizeof(numbers[0]));
	for (size_t first = 0; first < count; first += NUMBER_GROUP) {
		unroll_by(NUMBER_GROUP)
		for (size_t i = 0; i < NUMBER_GROUP; i++) {
			const struct number_class *class = number_class(classes[first + i]);
			u32 rest = numbers[first + i] - class->base;

			add_bits(&writer, rest >> class->shift, class->bits);
		}
		flush_bits(&writer);
	}
	*shared = writer;
}

DEFINE_CPU_PATHS(void, write_extra_bits, (struct bit_writer *writer, struct lanes_block *block),
		 (writer, block))

/* The three counts take at most 15 bits each. */
static_assert(3 * MAX_SEQUENCES(LANES_BLOCK_SIZE) < BIT(15) && 3 * 15 + 2 <= BITS_AT_ONCE);

static void write_counts(struct bit_writer *writer, const struct lanes_block *block)
{
	size_t sequences = block->counts[FIELD_TOKENS];

	add_bits(writer, block->counts[FIELD_LITERALS], bits_for(block->size));
	add_bits(writer, sequences, bits_for(MAX_SEQUENCES(block->size)));
	add_bits(writer, block->counts[FIELD_NUMBERS], bits_for(3 * sequences));
	add_bits(writer, block->counts[FIELD_DIFFERENCES] != 0, 1);
	write_bits(writer, block->origin_mask == origin_mask(true), 1);
}

void kcodec_lanes_write_block(struct lanes_encoder *work, struct bit_writer *writer,
			      enum cpu_path path)
{
	struct lanes_block *block = &work->block;
	size_t literals = block->counts[FIELD_LITERALS], per_lane = literals_per_lane(block);
	const u16 *codewords;

	write_counts(writer, block);
	for (enum lanes_field field = 0; field < SEQUENCE_LANES; field++) {
		size_t count = block->counts[field];
		/* The decoder knows only that there are no more differences than tokens. */
		size_t most = block->counts[field == FIELD_DIFFERENCES ? FIELD_TOKENS : field];

		if (!count)
			continue;
		codewords = kcodec_lanes_send_code(work, field, writer);
		on_cpu_path(path, write_lane, writer, codewords, block->symbols[field], count,
			    lane_size_bits(most));
	}
	if (literals) {
		codewords = kcodec_lanes_send_code(work, FIELD_LITERALS, writer);
		for (size_t at = 0; at < literals; at += per_lane)
			on_cpu_path(path, write_lane, writer, codewords, block->literals + at,
				    min_t(size_t, literals - at, per_lane),
				    lane_size_bits(per_lane));
	}
	on_cpu_path(path, write_extra_bits, writer, block);
}

int kcodec_lanes_encode_blocks(struct lanes_encoder *work, const struct codec_job *job)
{
	struct bit_writer writer = bit_writer_at(job->dst, job->dlen);

	kcodec_lanes_parse_init(work, job->src, job->slen);
	if (!is_text(work->guess.content) &&
	    kcodec_looks_like_noise(job->src, job->slen, &work->own))
		return -ENOSPC;
	for (size_t start = 0; start < job->slen; start += LANES_BLOCK_SIZE) {
		kcodec_lanes_parse(work, start, job->slen, job->path);
		kcodec_lanes_write_block(work, &writer, job->path);
	}
	return bit_writer_finish(&writer);
}
