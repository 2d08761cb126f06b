// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a block into sequences, each of which is some literals and then a match.
 *
 * The parser is greedy. It does not search at every byte, but probes every third. A probe
 * measures four candidates, ahead and behind, and scores each by the bits that match. If
 * the best is worth sending, its match is extended back over the bytes that were skipped.
 * The kind of data decides where the candidates come from.
 *
 * The tuned numbers suit the training pages.
 */
#include "modes/lanes/encoder.h"
#include "search/data_kind.h"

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
#define LEAST_TEXT_SCORE	48

/*
 * A match is never empty, since without a whole byte a candidate has at most 7 bits
 * on each side. It ends at its probe or later, so each sequence covers FIRST_PROBE
 * bytes. A sequence has a second or third number only if it covers far more.
 */
static_assert(2 * 7 + BONUS_LAST < LEAST_SCORE && LEAST_SCORE <= LEAST_TEXT_SCORE);
static_assert(MAX_SEQUENCES(FIRST_PROBE) >= 1 && FIRST_RECORD_PROBE >= FIRST_PROBE);

/*
 * The word before a candidate is read. Only the initial offsets, and word links
 * that belong to the word after the probe, lead to a candidate before position 0:
 *	first byte read >= -INITIAL_SECOND_LAST_OFFSET - WORD_SIZE >= -MATCH_PREFIX
 */
static_assert(INITIAL_SECOND_LAST_OFFSET + WORD_SIZE <= MATCH_PREFIX);

/* Only a match that was extended can be too long for the books. */
static_assert(2 * (WORD_SIZE - 1) + MEASURED_AHEAD / 8 < BOOK_LENGTHS);

/* A loop that knows where its block lies has less to work out at each probe. */
enum block_place {
	FIRST_BLOCK,	/* starts at position 0 */
	NEAR_BLOCK,	/* has positions that fit the tables' 16 bits */
	FAR_BLOCK,
};

#define NEAR_BLOCKS_END		BIT(16)

static_assert(NEAR_BLOCKS_END % LANES_BLOCK_SIZE == 0);

/* The positions in a parser count from the start of the block. */
struct parser {
	struct lanes_encoder *work;
	const u8 *data;
	size_t start;			/* of the block in the input */
	size_t anchor;			/* where the last match ended */
	long last, second_last;		/* as shifts */
	u8 *token, *difference, *literal;
	u16 *number;
	/* These are constants in each copy of the loop. */
	enum block_place place;
	bool text, bmi2;
};

/* Enters the three bytes at @here in the hash table, and returns where they were seen before. */
static __always_inline size_t see_bytes(const struct parser *p, const u8 *here)
{
	return push_position(slot_of_bytes(&p->work->finder, here, HASH_THREE_BYTES),
			     p->start + (here - p->data));
}

/* Measures the candidate at an @earlier position, which comes from a hash table. */
static __always_inline struct scored_pair measure_earlier(const struct parser *p, const u8 *here,
							  size_t earlier)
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
static __always_inline bool probe_binary(const struct parser *p, const u8 *here,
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

/*
 * Text seldom repeats an offset, but repays a deeper search. Its candidates are
 * the last offset, two from the probe's hash chain, and one for the byte before.
 */
static __always_inline bool probe_text(const struct parser *p, const u8 *here,
				       struct scored_pair *best)
{
	const u16 *earlier = p->work->chain.earlier;
	size_t at = here - p->data, first = earlier[at];
	/* The chain covers only this block. For a position before it, entry 0 is used. */
	size_t index = (u16)(first - p->start);
	size_t second = earlier[p->place == FIRST_BLOCK ? first :
				select_below(index, at, index, 0)];

	*best = measure(here, p->last, BONUS_LAST, p->bmi2);
	keep_better(best, measure_earlier(p, here, first));
	keep_better(best, measure_earlier(p, here, earlier[at - 1] + 1));
	keep_better(best, measure_earlier(p, here, second));
	return best->score >= LEAST_TEXT_SCORE;
}

/* Makes @shift the last offset, and returns how a token names it. */
static __always_inline size_t add_offset(struct parser *p, long shift)
{
	size_t source = select_equal(shift, p->last, FROM_LAST,
				     FROM_NUMBER - (shift == p->second_last));

	*p->number = -shift;
	p->number += source / FROM_NUMBER;
	p->second_last = select_equal(shift, p->last, p->second_last, p->last);
	p->last = shift;
	return source;
}

/* Adds the token, and the @count literals before a match at the last offset. */
static __always_inline void add_literals(struct parser *p, size_t count, size_t source)
{
	const u8 *literals = p->data + p->anchor;
	size_t differences = !p->text && count;

	if (!p->text) {
		const u8 *match = literals + count;

		*p->difference = match[-1] - match[p->last - 1];
		p->difference += differences;
	}
	copy_few_literals(p->literal, literals);
	*p->token = TOKEN(count, source);
	if (unlikely(count > FEW_LITERALS)) {
		copy_literals(p->literal, literals, count);
		if (count >= COUNT_IS_NUMBER) {
			*p->token = TOKEN(COUNT_IS_NUMBER, source);
			*p->number++ = count;
		}
	}
	p->literal += count - differences;
}

/* Returns the symbol for a length, and adds a number if the books have none for it. */
static __always_inline size_t add_long_length(struct parser *p, size_t length)
{
	*p->number = length;
	p->number += length >= BOOK_LENGTHS;
	return select_below(length, BOOK_LENGTHS, length, LENGTH_IS_NUMBER);
}

/* Adds the sequence for the @match found at @here, and returns the place of the next probe. */
static __always_inline const u8 *add_sequence(struct parser *p, const u8 *here,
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
	origin = (p->anchor + count) & (p->text ? ~0UL : p->work->block.origin_mask);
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

/* The last match may pass the end of the block. Cutting it here keeps a test out of the loop. */
static __always_inline void finish_block(struct parser *p)
{
	struct lanes_block *block = &p->work->block;

	if (p->anchor > block->size) {
		u8 *length = p->token - 1 + TOKEN_TO_LENGTH;

		if (*length == LENGTH_IS_NUMBER)
			p->number[-1] -= p->anchor - block->size;
		else
			*length -= p->anchor - block->size;
		p->anchor = block->size;
	}
	copy_literals(p->literal, p->data + p->anchor, block->size - p->anchor);
	block->counts[FIELD_TOKENS] = p->token - block->symbols[FIELD_TOKENS];
	block->counts[FIELD_LENGTHS] = block->counts[FIELD_TOKENS];
	block->counts[FIELD_DIFFERENCES] = p->difference - block->symbols[FIELD_DIFFERENCES];
	block->counts[FIELD_NUMBERS] = p->number - block->numbers;
	block->counts[FIELD_LITERALS] = p->literal - block->literals + block->size - p->anchor;
	block->last_offsets[0] = -p->last;
	block->last_offsets[1] = -p->second_last;
}

static __always_inline void parse(u8 *data, size_t start, enum block_place place, bool text,
				  bool bmi2)
{
	/* Finding the workspace from the data saves a register. */
	struct lanes_encoder *work = (void *)(data - MATCH_PREFIX -
						offsetof(struct lanes_encoder, window));
	struct lanes_block *block = &work->block;
	struct parser p = {
		.work = work, .data = data + start, .start = start,
		.last = -block->last_offsets[0], .second_last = -block->last_offsets[1],
		.token = block->symbols[FIELD_TOKENS],
		.difference = block->symbols[FIELD_DIFFERENCES],
		.literal = block->literals, .number = block->numbers,
		.place = place, .text = text, .bmi2 = bmi2,
	};
	const u8 *here = p.data + work->first_probe;

	while (here - p.data <= work->last_probe) {
		struct scored_pair best;

		if (text ? probe_text(&p, here, &best) : probe_binary(&p, here, &best))
			here = add_sequence(&p, here, best);
		else
			here += STRIDE + (here - p.data - p.anchor) / STRIDE_GROWTH;
	}
	finish_block(&p);
}

#define DEFINE_PARSER(name, place, text)					\
static __always_inline void name(u8 *data, size_t start, bool bmi2)		\
{										\
	parse(data, place == FIRST_BLOCK ? 0 : start, place, text, bmi2);	\
}										\
										\
DEFINE_CPU_PATHS(void, name, (u8 *data, size_t start), (data, start, WITH_BMI2))

DEFINE_PARSER(parse_first, FIRST_BLOCK, false)
DEFINE_PARSER(parse_near, NEAR_BLOCK, false)
DEFINE_PARSER(parse_far, FAR_BLOCK, false)
DEFINE_PARSER(parse_first_text, FIRST_BLOCK, true)
DEFINE_PARSER(parse_far_text, FAR_BLOCK, true)

static void parse_binary(struct lanes_encoder *work, size_t start, enum cpu_path path)
{
	u8 *data = work->window + MATCH_PREFIX;

	kcodec_link_words(&work->finder, data, start, work->block.size,
			  &work->links);
	if (!start)
		on_cpu_path(path, parse_first, data, start);
	else if (start < NEAR_BLOCKS_END)
		on_cpu_path(path, parse_near, data, start);
	else
		on_cpu_path(path, parse_far, data, start);
}

/* Large pages of text are rare, so their near blocks share the loop of the far ones. */
static void parse_text(struct lanes_encoder *work, size_t start, enum cpu_path path)
{
	u8 *data = work->window + MATCH_PREFIX;

	kcodec_link_bytes(&work->finder, data, start, work->block.size,
			  &work->chain);
	if (!start)
		on_cpu_path(path, parse_first_text, data, start);
	else
		on_cpu_path(path, parse_far_text, data, start);
}

static __always_inline void classify_numbers(struct lanes_block *block)
{
	size_t count = block->counts[FIELD_NUMBERS];

	for (size_t i = 0; i < count; i++)
		block->symbols[FIELD_NUMBERS][i] = class_of_number(block->numbers[i]);
}

DEFINE_CPU_PATHS(void, classify_numbers, (struct lanes_block *block), (block))

void kcodec_lanes_parse_init(struct lanes_encoder *work, const u8 *src, size_t size)
{
	kcodec_match_finder_init(&work->finder, work->window, src, size);
	work->block.last_offsets[0] = INITIAL_LAST_OFFSET;
	work->block.last_offsets[1] = INITIAL_SECOND_LAST_OFFSET;
}

static_assert(LANES_BLOCK_SIZE == MATCH_LINK_SPAN);

void kcodec_lanes_parse(struct lanes_encoder *work, size_t start, size_t input_size,
			enum cpu_path path)
{
	size_t size = min_t(size_t, input_size - start, LANES_BLOCK_SIZE);
	enum data_kind kind = kind_of_data(work->window + MATCH_PREFIX + start, size);

	work->block.size = size;
	work->block.origin_mask = origin_mask(kind == DATA_HEAP);
	work->first_probe = kind == DATA_RECORDS ? FIRST_RECORD_PROBE : FIRST_PROBE;
	work->last_probe = (long)size - LAST_PROBE;
	if (kind == DATA_TEXT)
		parse_text(work, start, path);
	else
		parse_binary(work, start, path);
	on_cpu_path(path, classify_numbers, &work->block);
}
