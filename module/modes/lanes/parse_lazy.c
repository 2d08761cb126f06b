// SPDX-License-Identifier: GPL-2.0-only
/*
 * Turns a block of text or packed data into sequences: some literals, and then a match.
 *
 * Such data has short matches that start at any byte, so a first pass links every byte
 * into a hash chain. The parser then steps from byte to byte, until the newest link or the
 * last offset gives a match. There it rates the last offset and the first few links.
 * It is lazy, which means that it also rates two candidates at the next byte, and
 * takes one of those if it is clearly better. None of these choices is a branch.
 *
 * The tuned numbers suit the training pages, and text and programs of other origins.
 */
#include "modes/lanes/sequences.h"

/*
 * A candidate's score guesses the bits that it saves: SCORE_PER_BYTE for each byte, plus the
 * bonus of its source, less the bits of a new offset. The next byte's candidate must be better
 * by more than LAZY_MARGIN, since it costs a literal. These change only the size.
 */
#define SCORE_PER_BYTE		6
#define BONUS_NEW		16
#define BONUS_LAST		16
#define BONUS_SECOND_LAST	15
#define LAZY_MARGIN		3

/*
 * A search follows this many links, and EXTRA_LINKS more in text above a page. Each
 * candidate takes about 3% of the time. One more is the second last offset in packed data and
 * digits. In other text it is a third link, which saves 0.7% of the size there.
 */
#define LINKS			2
#define EXTRA_LINKS		2
/* The step grows by a byte for so many literals, which hurries through data without matches. */
#define LITERALS_PER_SKIP	64
/*
 * Beyond the first FREE_SEQUENCES, a block is crowded while it has more than one sequence for
 * every CROWDED_BYTES. The parser then skips HURRIED_SKIP bytes after each match. That bounds
 * the worst time. Real text is seldom so crowded, and a stricter limit would cost it size.
 */
#define CROWDED_BYTES		8
#define FREE_SEQUENCES		100
#define HURRIED_SKIP		3
/*
 * The blocks after the first have stricter limits, which take a fifth off the longest call.
 * Machine code and debugging data grow by about 4% for that, and prose by up to 7%.
 */
#define LATER_HURRIED_SKIP	8
#define LATER_CROWDED_TEXT	10
#define LATER_CROWDED_PACKED	12
/* No search starts within this many bytes of the end of the chain. */
#define LAST_SEARCH		4

/* No match below this score is taken, so each has the three bytes that the fields allow for. */
#define LEAST_SCORE		29
/* Three bytes reach that score at a new offset below this. */
#define NEAR_OFFSET		(2L << (3 * SCORE_PER_BYTE + BONUS_NEW - LEAST_SCORE))

static_assert(2 * SCORE_PER_BYTE + BONUS_NEW < LEAST_SCORE && MAX_SEQUENCES(3) >= 1);
static_assert(BONUS_NEW >= BONUS_LAST);
static_assert(LAST_SEARCH > 3);
/* Only a match that was extended can be too long for the books. */
static_assert(WORD_SIZE - 1 + MEASURED_BYTES < BOOK_LENGTHS);

/*
 * A hash covers this many bytes. Digits and UTF-16 have few bits in a byte, so only a longer
 * match pays for its offset there. Instructions often differ only in their first byte.
 */
static const u8 key_sizes[] = {
	[CONTENT_PACKED] = 4,
	[CONTENT_RISC] = 3,
	[CONTENT_TEXT] = 4,
	[CONTENT_DIGITS] = 5,
	[CONTENT_UTF16] = 5,
};

/* A rating packs a score, a length and an offset, so that the highest is the best candidate. */
#define RATING_SCORE(rating)	((rating) >> 24)
#define RATING_LENGTH(rating)	((u8)((rating) >> 16))
#define RATING_SHIFT(rating)	(-(long)(u16)(rating))

static __always_inline u64 rate(const struct lanes_parser *p, size_t at, long shift, u64 bonus)
{
	size_t length = equal_bits_ahead(p->data + at, p->data + at, shift, p->bmi2) / 8;

	return (length * (SCORE_PER_BYTE << 8 | 1) + (bonus << 8)) << 16 | -shift;
}

static __always_inline long shift_of_link(const struct lanes_parser *p, size_t at, size_t link)
{
	return shift_to(link, p->start + at, p->place == FAR_BLOCK);
}

static __always_inline u64 rate_link(const struct lanes_parser *p, size_t at, size_t link)
{
	long shift = shift_of_link(p, at, link);

	return rate(p, at, shift, BONUS_NEW - offset_cost(shift, p->bmi2));
}

/* The chain covers only this block. For a position before it, the first byte's link is used. */
static __always_inline size_t next_link(const struct lanes_parser *p, size_t at, size_t link)
{
	size_t index = (u16)(link - p->start);

	return p->work->chain.earlier[p->place == FIRST_BLOCK ? link :
				      select_below(index, at, index, 0)];
}

/*
 * Tells whether three bytes match at the last offset, or four at the newest link. In packed
 * data, three will do there too if the link is near, as LEAST_SCORE then lets it be taken.
 */
static __always_inline bool match_may_start(const struct lanes_parser *p, size_t at, bool packed)
{
	const u8 *here = p->data + at;
	long shift = shift_of_link(p, at, p->work->chain.earlier[at]);
	u32 bytes = get_unaligned_le32(here), ignored_bits = 8 * (packed && shift > -NEAR_OFFSET);

	return !((bytes ^ get_unaligned_le32(here + shift)) << ignored_bits) ||
	       !((bytes ^ get_unaligned_le32(here + p->last)) << 8);
}

/* Rates @count links from *@link on, and leaves the next one there. */
static __always_inline u64 rate_links(const struct lanes_parser *p, size_t at, size_t *link,
				      size_t count)
{
	u64 best = 0;

	unroll_by(2)
	for (size_t i = 0; i < count; i++, *link = next_link(p, at, *link))
		best = i ? higher(best, rate_link(p, at, *link)) : rate_link(p, at, *link);
	return best;
}

/* Returns the best rating at *@at or at the next byte, and moves *@at on in that case. */
static __always_inline u64 search(const struct lanes_parser *p, long *at, bool packed)
{
	const u16 *links = p->work->chain.earlier + *at;
	size_t link = links[0];
	u64 best, later, to_beat;

	best = higher(rate(p, *at, p->last, BONUS_LAST), rate_links(p, *at, &link, LINKS));
	if (packed || p->work->guess.content == CONTENT_DIGITS)
		best = higher(best, rate(p, *at, p->second_last, BONUS_SECOND_LAST));
	else
		best = higher(best, rate_links(p, *at, &link, 1));
	if (!packed && p->work->chain_bits != PAGE_CHAIN_BITS)
		best = higher(best, rate_links(p, *at, &link, EXTRA_LINKS));
	later = higher(rate_link(p, *at + 1, links[1]), rate(p, *at + 1, p->last, BONUS_LAST));
	to_beat = RATING_SCORE(best) + LAZY_MARGIN;
	*at += RATING_SCORE(later) > to_beat;
	return select_below(to_beat, RATING_SCORE(later), later, best);
}

/* Adds the sequence for a match at @at, which it first extends in both directions. */
static __always_inline void add_match(struct lanes_parser *p, size_t at, u64 rating)
{
	size_t skipped = at - p->anchor, count, origin, length;
	long shift = RATING_SHIFT(rating);

	count = skipped - min_t(size_t, skipped, equal_bytes_behind(p->data + at, shift));
	origin = p->anchor + count;
	add_literals(p, count, add_offset(p, shift));

	p->anchor = at + RATING_LENGTH(rating);
	length = p->anchor - origin;
	if (RATING_LENGTH(rating) == MEASURED_BYTES) {
		p->anchor = extend(p->data, at + MEASURED_BYTES, shift, p->work->block.size,
				   p->bmi2);
		length = add_long_length(p, p->anchor - origin);
	}
	p->token[TOKEN_TO_LENGTH] = length;
	p->token++;
}

static __always_inline bool is_crowded(const struct lanes_parser *p, bool packed)
{
	size_t sequences = p->token - p->work->block.symbols[FIELD_TOKENS];
	size_t later = packed ? LATER_CROWDED_PACKED : LATER_CROWDED_TEXT;
	size_t bytes = p->place == FIRST_BLOCK ? CROWDED_BYTES : later;

	return sequences * bytes > p->anchor + CROWDED_BYTES * FREE_SEQUENCES;
}

/* The zeros behind a file's end are not in the chain. This takes each run in them as a match. */
static __always_inline void add_zeros(struct lanes_parser *p)
{
	size_t at = max_t(size_t, p->anchor, p->work->guess.size);

	while (at + LAST_SEARCH <= p->work->block.size) {
		u64 rating = rate(p, at, -1, BONUS_NEW);

		if (RATING_SCORE(rating) >= LEAST_SCORE)
			add_match(p, at, rating);
		at = max_t(size_t, at + 1, p->anchor);
	}
}

static __always_inline void parse(u8 *data, size_t start, enum block_place place, bool packed,
				  bool bmi2)
{
	/* In code and numbers, the byte before a match is often near to the match's own. */
	struct lanes_parser p = start_block(data, start, place, packed, bmi2);
	size_t hurried_skip = place == FIRST_BLOCK ? HURRIED_SKIP : LATER_HURRIED_SKIP;

	for (long at = !start; at <= p.work->last_probe;) {
		u64 rating;

		if (!match_may_start(&p, at, packed)) {
			at += 1 + (at - p.anchor) / LITERALS_PER_SKIP;
			continue;
		}
		rating = search(&p, &at, packed);
		if (RATING_SCORE(rating) < LEAST_SCORE) {
			at++;
			continue;
		}
		add_match(&p, at, rating);
		at = p.anchor + hurried_skip * is_crowded(&p, packed);
	}
	if (!packed)
		add_zeros(&p);
	finish_block(&p);
}

DEFINE_LANES_PARSER(parse_first_text, FIRST_BLOCK, false)
DEFINE_LANES_PARSER(parse_later_text, FAR_BLOCK, false)
DEFINE_LANES_PARSER(parse_first_packed, FIRST_BLOCK, true)
DEFINE_LANES_PARSER(parse_later_packed, FAR_BLOCK, true)

void kcodec_lanes_parse_lazily(struct lanes_encoder *work, size_t start, size_t input_size,
			       enum cpu_path path)
{
	enum content content = work->guess.content;
	u8 *data = work->window + MATCH_PREFIX;

	if (!work->chain_bits)
		work->chain_bits = kcodec_clear_heads(&work->heads, input_size);
	kcodec_link_bytes(&work->heads, work->chain_bits, key_sizes[content], data, start,
			  work->guess.size, &work->chain);
	work->last_probe = (long)work->guess.size - LAST_SEARCH;
	if (!is_text(content) && !start)
		on_cpu_path(path, parse_first_packed, data, start);
	else if (!is_text(content))
		on_cpu_path(path, parse_later_packed, data, start);
	else if (!start)
		on_cpu_path(path, parse_first_text, data, start);
	else
		on_cpu_path(path, parse_later_text, data, start);
}
