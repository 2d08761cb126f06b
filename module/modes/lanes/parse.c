// SPDX-License-Identifier: GPL-2.0-only
/* Gives each block to the parser that suits its content. */
#include "modes/lanes/encoder.h"

static __always_inline void classify_numbers(struct lanes_block *block)
{
	size_t count = block->counts[FIELD_NUMBERS];

	for (size_t i = 0; i < count; i++)
		block->symbols[FIELD_NUMBERS][i] = class_of_number(block->numbers[i]);
}

DEFINE_CPU_PATHS(void, classify_numbers, (struct lanes_block *block), (block))

void kcodec_lanes_parse_init(struct lanes_encoder *work, const u8 *src, size_t size)
{
	kcodec_fill_window(work->window, src, size);
	work->guess = kcodec_guess_content(src, min_t(size_t, size, LANES_BLOCK_SIZE));
	work->has_finder = false;
	work->chain_bits = 0;
	work->block.last_offsets[0] = INITIAL_LAST_OFFSET;
	work->block.last_offsets[1] = INITIAL_SECOND_LAST_OFFSET;
}

static_assert(LANES_BLOCK_SIZE == MATCH_LINK_SPAN);

/* Neither parser finds the other's matches, so a doubtful block stays with that of the last. */
static void guess_later_block(struct lanes_encoder *work, size_t start, size_t size)
{
	enum content last = work->guess.content;

	work->guess = kcodec_guess_content(work->window + MATCH_PREFIX + start, size);
	if (work->guess.content == CONTENT_RECORDS && is_made_of_bytes(last))
		work->guess.content = CONTENT_PACKED;
	else if (work->guess.content == CONTENT_PACKED && last == CONTENT_RECORDS)
		work->guess.content = CONTENT_RECORDS;
}

void kcodec_lanes_parse(struct lanes_encoder *work, size_t start, size_t input_size,
			enum cpu_path path)
{
	size_t size = min_t(size_t, input_size - start, LANES_BLOCK_SIZE);

	if (start)
		guess_later_block(work, start, size);
	work->block.size = size;
	work->block.origin_mask = origin_mask(work->guess.content == CONTENT_HEAP);
	if (is_made_of_bytes(work->guess.content))
		kcodec_lanes_parse_lazily(work, start, input_size, path);
	else
		kcodec_lanes_parse_greedily(work, start, path);
	on_cpu_path(path, classify_numbers, &work->block);
}
