// SPDX-License-Identifier: GPL-2.0-only
/* The second half of the decoder runs the sequences whose fields read.c has decoded. */
#include "modes/lanes/decoder.h"

/* These point at what each field gives next. */
struct cursors {
	const u8 *literal, *difference;
	const u16 *number, *numbers_end;
	size_t last, second_last;
	u8 *out, *end;
};

/*
 * An offset is taken from the numbers without a check, and the block is refused
 * at its end if there were too few. Counts and lengths are checked at once. So:
 *	last number read < count of numbers + count of sequences <= size of the array
 */
static_assert(sizeof(((struct lanes_block *)0)->numbers) / sizeof(u16) >=
	      2 * MAX_SEQUENCES(LANES_BLOCK_SIZE));

static __always_inline void take_offset(struct cursors *c, size_t source)
{
	size_t offset = select_below(source, FROM_NUMBER, c->second_last, *c->number);

	c->number += source / FROM_NUMBER;
	c->second_last = select_equal(source, FROM_LAST, c->second_last, c->last);
	c->last = select_equal(source, FROM_LAST, c->last, offset);
}

/*
 * Copies the literals of a token, and sets @count to their real number. A bad stream
 * cannot leave their buffer: literals taken <= bytes made <= size of the block.
 */
static __always_inline bool take_literals(struct cursors *c, size_t *count)
{
	copy_few_literals(c->out, c->literal);
	if (likely(*count <= FEW_LITERALS))
		return true;
	if (*count == COUNT_IS_NUMBER) {
		if (c->number >= c->numbers_end)
			return false;
		*count = *c->number++;
	}
	if (*count > (size_t)(c->end - c->out))
		return false;
	copy_literals(c->out, c->literal, *count);
	return true;
}

static_assert(COUNT_IS_NUMBER > FEW_LITERALS);

static __always_inline bool run_sequence(struct cursors *c, struct lanes_decoder *work,
					 const u8 *token, bool with_differences)
{
	size_t count = TOKEN_COUNT((size_t)*token), length = token[TOKEN_TO_LENGTH], differences;
	/*
	 * The addresses stay integers until they are checked. The window is aligned
	 * to words, so an address rounds down just as its position does.
	 */
	unsigned long from, to;

	take_offset(c, TOKEN_SOURCE((size_t)*token));
	if (!take_literals(c, &count))
		return false;
	differences = with_differences && count;
	c->literal += count - differences;

	from = (unsigned long)c->out + count;
	to = (from & work->block.origin_mask) + length;
	/* LENGTH_IS_NUMBER is 0, so this one test finds both that and a bad length. */
	if (unlikely(to <= from)) {
		if (length != LENGTH_IS_NUMBER || c->number >= c->numbers_end)
			return false;
		to += *c->number++;
		if (to <= from)
			return false;
	}
	if (unlikely(to > (unsigned long)c->end ||
		     c->last > from - differences - (unsigned long)work->window))
		return false;

	/* Without a literal, this writes the first byte of the match, which is copied next. */
	if (with_differences) {
		u8 *byte = (u8 *)from - differences;

		*byte = *(byte - c->last) + *c->difference;
		c->difference += differences;
	}
	/* The first test is copy_match()'s too, so the second costs nothing. */
	if (unlikely(c->last < WORD_SIZE) && !c->last)
		return false;
	copy_match((u8 *)from, (u8 *)to, c->last);
	c->out = (u8 *)to;
	prefetch_output(work->block.prefetcher, c->out);
	return true;
}

static __always_inline bool run_sequences(struct lanes_decoder *work, size_t start,
					  bool with_differences)
{
	struct lanes_block *block = &work->block;
	const u8 *token = block->symbols[FIELD_TOKENS];
	const u8 *const tokens_end = token + block->counts[FIELD_TOKENS];
	struct cursors c = {
		.literal = block->literals,
		.difference = block->symbols[FIELD_DIFFERENCES],
		.number = block->numbers,
		.numbers_end = block->numbers + block->counts[FIELD_NUMBERS],
		.last = block->last_offsets[0],
		.second_last = block->last_offsets[1],
		.out = work->window + MATCH_PREFIX + start,
		.end = work->window + MATCH_PREFIX + start + block->size,
	};

	for (; token < tokens_end; token++)
		if (!run_sequence(&c, work, token, with_differences))
			return false;
	if (c.number != c.numbers_end ||
	    block->literals + block->counts[FIELD_LITERALS] - c.literal != c.end - c.out)
		return false;

	copy_literals(c.out, c.literal, c.end - c.out);
	block->last_offsets[0] = c.last;
	block->last_offsets[1] = c.second_last;
	return true;
}

static __always_inline bool run_block(struct lanes_decoder *work, size_t start)
{
	if (work->block.counts[FIELD_DIFFERENCES])
		return run_sequences(work, start, true);
	return run_sequences(work, start, false);
}

DEFINE_CPU_PATHS(bool, run_block, (struct lanes_decoder *work, size_t start), (work, start))

int kcodec_lanes_decode_blocks(struct lanes_decoder *work, const struct codec_job *job)
{
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(job->src, job->slen, spare);

	work->block.prefetcher = start_output_prefetch(job->dst, work->window + MATCH_PREFIX);
	/* The fields lie all over the stream, so the CPU cannot foresee the reads by itself. */
	prefetch_stream(job->src, min_t(size_t, job->slen, PREFETCH_LIMIT));
	memset(work->window, 0, MATCH_PREFIX);
	work->block.last_offsets[0] = INITIAL_LAST_OFFSET;
	work->block.last_offsets[1] = INITIAL_SECOND_LAST_OFFSET;
	for (size_t start = 0; start < job->dlen; start += LANES_BLOCK_SIZE) {
		work->block.size = min_t(size_t, job->dlen - start, LANES_BLOCK_SIZE);
		if (!kcodec_lanes_read_block(work, &reader, job->path))
			return -EBADMSG;
		if (!on_cpu_path(job->path, run_block, work, start))
			return -EBADMSG;
		/* The block is still in the cache, which a whole large page may not be. */
		memcpy(job->dst + start, work->window + MATCH_PREFIX + start, work->block.size);
	}
	return bit_reader_ended(&reader, job->slen) ? 0 : -EBADMSG;
}
