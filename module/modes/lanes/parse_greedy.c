// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a block of a heap or of records into sequences: some literals, and then a match.
 *
 * The parser is greedy. It does not search at every byte, but probes every third. A probe
 * measures four candidates, ahead and behind, and scores each by the bits that match. If
 * the best is worth sending, its match is extended back over the bytes that were skipped.
 *
 * The tuned numbers suit the training pages.
 */
#include "modes/lanes/sequences.h"

/*
 * The first probe lies this many bytes after a match. In records, more bytes tend to differ.
 * Later probes are STRIDE bytes apart, and a byte more for each STRIDE_GROWTH literals.
 * Wider steps save time and miss short matches.
 */
#define FIRST_PROBE		2
#define FIRST_RECORD_PROBE	3
#define STRIDE			3
#define STRIDE_GROWTH		16
/* No probe lies within this many bytes of the block's end. */
#define LAST_PROBE		4

/*
 * A candidate's score is the bits that it matches, plus the bonus of its source, less the
 * bits of a new offset. A lower least score gives more sequences, which slows both directions.
 */
#define BONUS_LAST		24
#define BONUS_SECOND_LAST	22
#define BONUS_WORD		22
#define BONUS_BYTES		19
#define LEAST_SCORE		45

/*
 * A match is never empty, since without a whole byte a candidate has at most 7 bits
 * on each side. It ends at its probe or later, so each sequence covers FIRST_PROBE
 * bytes. A sequence has a second or third number only if it covers far more.
 */
static_assert(2 * 7 + BONUS_LAST < LEAST_SCORE);
static_assert(MAX_SEQUENCES(FIRST_PROBE) >= 1 && FIRST_RECORD_PROBE >= FIRST_PROBE);

/*
 * The word before a candidate is read. Only the initial offsets, and word links
 * that belong to the word after the probe, lead to a candidate before position 0:
 *	first byte read >= -INITIAL_SECOND_LAST_OFFSET - WORD_SIZE >= -MATCH_PREFIX
 */
static_assert(INITIAL_SECOND_LAST_OFFSET + WORD_SIZE <= MATCH_PREFIX);

/* Only a match that was extended can be too long for the books. */
static_assert(2 * (WORD_SIZE - 1) + MEASURED_AHEAD / 8 < BOOK_LENGTHS);

/* Enters the three bytes at @here in the hash table, and returns where they were seen before. */
static __always_inline size_t see_bytes(const struct lanes_parser *p, const u8 *here)
{
	return push_position(slot_of_bytes(&p->work->finder, here, HASH_THREE_BYTES),
			     p->start + (here - p->data));
}

/* Measures the candidate at an @earlier position, which comes from a hash table. */
static __always_inline struct scored_pair measure_earlier(const struct lanes_parser *p,
							  const u8 *here, size_t earlier)
{
	long shift = shift_to(earlier, p->start + (here - p->data),
			      p->place == FAR_BLOCK);
	u64 bonus = BONUS_BYTES - offset_cost(shift, p->bmi2);

	if (p->place == FAR_BLOCK)
		return measure(here, shift, bonus, p->bmi2);
	/* The position has not wrapped, so the loads need not wait for the shift. */
	return measure_at(here, p->data - p->start, earlier, shift, bonus, p->bmi2);
}

/*
 * Finds the @best candidate at @here, and returns whether it is worth sending. The
 * candidates are the last two offsets, the link of the nearest word, and the last
 * equal three bytes. That one takes longest to find, so it is compared last.
 */
static __always_inline bool probe(const struct lanes_parser *p, const u8 *here,
				  struct scored_pair *best)
{
	size_t earlier = see_bytes(p, here), at = here - p->data;
	long by_word = p->work->links.shifts[(at + WORD_SIZE / 2) / WORD_SIZE];

	*best = measure(here, p->last, BONUS_LAST, p->bmi2);
	keep_better(best, measure(here, p->second_last, BONUS_SECOND_LAST, p->bmi2));
	keep_better(best, measure(here, by_word, BONUS_WORD - offset_cost(by_word, p->bmi2),
				  p->bmi2));
	keep_better(best, measure_earlier(p, here, earlier));
	if (best->score >= LEAST_SCORE)
		return true;
	see_bytes(p, here - 1);
	see_bytes(p, here - 2);
	return false;
}

/* Adds the sequence for the @match found at @here, and returns the place of the next probe. */
static __always_inline const u8 *add_sequence(struct lanes_parser *p, const u8 *here,
					      struct scored_pair match)
{
	size_t at = here - p->data, skipped = at - p->anchor, ahead = match.first / 8;
	const u8 *next = here + p->work->first_probe;
	size_t count, origin, length;
	long shift = match.second;

	/* The next probe waits for @ahead, so keep GCC from adding anything after it. */
	OPTIMIZER_HIDE_VAR(next);
	next += ahead;

	count = skipped - min_t(size_t, skipped, equal_bytes_behind(here, shift));
	origin = (p->anchor + count) & p->work->block.origin_mask;
	add_literals(p, count, add_offset(p, shift));

	p->anchor = at + ahead;
	length = p->anchor - origin;
	if (ahead == MEASURED_AHEAD / 8) {
		p->anchor = extend(p->data, at + MEASURED_AHEAD / 8, shift, p->work->block.size,
				   p->bmi2);
		length = add_long_length(p, p->anchor - origin);
		next = p->data + p->anchor + p->work->first_probe;
	}
	p->token[TOKEN_TO_LENGTH] = length;
	p->token++;
	return next;
}

static __always_inline void parse(u8 *data, size_t start, enum block_place place, bool bmi2)
{
	struct lanes_parser p = start_block(data, start, place, true, bmi2);
	const u8 *here = p.data + p.work->first_probe;

	while (here - p.data <= p.work->last_probe) {
		struct scored_pair best;

		if (probe(&p, here, &best))
			here = add_sequence(&p, here, best);
		else
			here += STRIDE + (here - p.data - p.anchor) / STRIDE_GROWTH;
	}
	finish_block(&p);
}

DEFINE_LANES_PARSER(parse_first, FIRST_BLOCK)
DEFINE_LANES_PARSER(parse_near, NEAR_BLOCK)
DEFINE_LANES_PARSER(parse_far, FAR_BLOCK)

void kcodec_lanes_parse_greedily(struct lanes_encoder *work, size_t start, enum cpu_path path)
{
	u8 *data = work->window + MATCH_PREFIX;

	work->first_probe = work->guess.content == CONTENT_HEAP ? FIRST_PROBE : FIRST_RECORD_PROBE;
	work->last_probe = (long)work->block.size - LAST_PROBE;
	if (!work->has_finder)
		memset(&work->finder, 0, sizeof(work->finder));
	work->has_finder = true;
	kcodec_link_words(&work->finder, data, start, work->block.size, &work->links);
	if (!start)
		on_cpu_path(path, parse_first, data, start);
	else if (start < NEAR_BLOCKS_END)
		on_cpu_path(path, parse_near, data, start);
	else
		on_cpu_path(path, parse_far, data, start);
}
