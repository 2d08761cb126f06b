// SPDX-License-Identifier: GPL-2.0-only
/*
 * A lazy LZ77 parser for the texts in a block. It takes a match only if that is
 * cheaper than its bytes as literals. The weights are the best found by trial.
 */
#include "codecs/rans/text_events.h"

#define CHAIN_DEPTH		4
#define LAZY_LENGTH		16	/* a longer match is taken at once */
#define SHORTEST_MATCH		2	/* which MAX_TEXT_EVENTS rests on */

/* Candidates are measured this far without a branch, and further only if the best gets there. */
#define MEASURED		(2 * WORD_SIZE)

static_assert(MEASURED <= AHEAD_WORDS * WORD_SIZE && ENTRY_SIZE == MEASURED);

/* A score counts bits: so many for each byte, and a bonus less the bits of a new offset. */
#define SCORE_PER_BYTE		5
#define BONUS_LAST		18
#define BONUS_SECOND		17
#define BONUS_NEW		16
#define BONUS_ALIGNED		2

/* A match has to save this much, because it takes longer to decode than its literals. */
#define MATCH_HURDLE		8

/*
 * A search takes as long as ten literals, and some data would have one at every
 * byte. After so many searches in a block, the parser stops being lazy, and
 * later passes over some bytes after each search that fails.
 */
#define LAZY_BUDGET		640
#define SKIP_BUDGET		1024
#define HURRIED_SKIP		4

/* A long text whose literals cost more than this may get a table of its own. */
#define LONG_TEXT		512
#define COSTLY_LITERAL		44
#define OWN_TABLE_PRICE		4000
#define OWN_LITERAL_SURCHARGE	2	/* for the control bytes that share such a table */

static __always_inline size_t replace_text_head(u16 *heads, u32 hash, size_t at)
{
	size_t last = heads[hash];

	heads[hash] = at;
	return last;
}

/*
 * Links each byte of the text to the last one with the same four bytes, and in a
 * large input also to the last with the same eight. Returns the price of the text
 * as literals, and sums it up byte by byte. One state stands in for all.
 */
static __always_inline u32 survey_text(struct encoder *encoder, size_t start, size_t end,
				       bool large)
{
	const unsigned int bits = large ? LARGE_TEXT_KEY_BITS : PAGE_TEXT_KEY_BITS;
	u32 sum = 0;

	if (!encoder->has_text) {
		memset(encoder->text_heads, 0, sizeof(u16) << bits);
		if (large)
			memset(encoder->long_heads, 0, sizeof(encoder->long_heads));
		encoder->has_text = true;
	}
	unroll_by(2)
	for (size_t at = start; at < end; at++) {
		const u8 *here = data_of(encoder) + at;

		encoder->text_links[at % TEXT_LINKS] =
			replace_text_head(encoder->text_heads,
					  hash_word(get_unaligned_le32(here), bits), at);
		if (large)
			encoder->long_links[at % BLOCK_BYTES] =
				replace_text_head(encoder->long_heads,
						  hash_word(load_word(here), bits), at);
		encoder->literal_sums[at - start] = sum;
		sum += price_of(literal_context(AFTER_SIGN, BLOCK_BYTES, here[-1]), *here);
	}
	return sum;
}

/* Sums the literals up again at the prices of their own counts, if that beats @trained_sum. */
static noinline u32 reprice_literals(struct encoder *encoder, const u8 *text, size_t size,
				     u32 trained_sum)
{
	u32 *counts = memset(encoder->byte_counts, 0, sizeof(encoder->byte_counts));
	u32 *prices = counts, sum = 0;

	for (size_t i = 0; i < size; i++)
		counts[text[i]]++;
	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		u32 count = counts[s];

		prices[s] = OWN_LITERAL_SURCHARGE + RANS_BIT_PRICE *
			    (rans_log2(size) - rans_log2(count)) / RANS_LOG2_UNIT;
		sum += count * prices[s];
	}
	if (sum + OWN_TABLE_PRICE > trained_sum)
		return trained_sum;

	sum = 0;
	for (size_t i = 0; i < size; i++) {
		encoder->literal_sums[i] = sum;
		sum += prices[text[i]];
	}
	return sum;
}

/*
 * A link holds the low 16 bits of a place, and is 0 if there is none. It may be
 * stale, so the offset is only a guess, but always one that a stream can hold.
 */
static __always_inline size_t offset_to(size_t link, size_t at)
{
	return lower((u16)(at - link - 1), lower(at, OFFSET_LIMIT - 2)) + 1;
}

/* Only the bytes of texts have links: what lies in the place of any other must not count. */
static __always_inline size_t next_link(const struct encoder *encoder, size_t link)
{
	return select_equal(link, 0, 0, encoder->text_links[link % TEXT_LINKS]);
}

static __always_inline bool start_alike(const u8 *here, size_t offset, unsigned int bytes)
{
	return !((get_unaligned_le32(here) ^ get_unaligned_le32(here - offset)) << 8 * (4 - bytes));
}

static __always_inline bool may_be_in_dictionary(const u8 *here)
{
	u64 word = load_word(here);

	return TRAINED->entry_tags[entry_for(word)] == entry_tag_for(word);
}

/* Most bytes fail this quick test, and nearly all that pass it do start a match. */
static __always_inline bool match_may_start(const struct encoder *encoder, size_t at)
{
	const u8 *here = data_of(encoder) + at;

	return start_alike(here, offset_to(encoder->text_links[at % TEXT_LINKS], at), 4) ||
	       start_alike(here, encoder->offsets.first, 3) ||
	       start_alike(here, encoder->offsets.second, 3) || may_be_in_dictionary(here);
}

/* Counts the equal bytes, up to MEASURED and up to @left. */
static __always_inline size_t measure(const u8 *here, const u8 *there, size_t left, bool bmi2)
{
	u64 low = load_word(here) ^ load_word(there);
	u64 high = load_word(here + WORD_SIZE) ^ load_word(there + WORD_SIZE);
	u64 first = select_equal(low, 0, high, low);

	if (bmi2)
		return lower(bmi2_trailing_zeros_128(low, high) / 8, left);
	return lower((64 * !low + trailing_zeros(first | BIT_ULL(63)) + !first) / 8, left);
}

/* Makes @match the one at @offset if that is longer by more than @margin. */
static __always_inline void try_longer(struct match *match, const u8 *here, size_t offset,
				       size_t left, size_t margin, bool bmi2)
{
	size_t length = 0, step;

	if (match->length >= left || here[match->length] != (here - offset)[match->length])
		return;
	do {
		step = measure(here + length, here + length - offset, left - length, bmi2);
		length += step;
	} while (step == MEASURED);
	if (length > match->length + margin) {
		match->length = length;
		match->offset = offset;
	}
}

/* Returns a score above the length and @offset, so that candidates compare by it. */
static __always_inline u64 score(const u8 *here, size_t left, size_t offset, size_t bonus,
				 bool bmi2)
{
	size_t length = measure(here, here - offset, left, bmi2);

	return (SCORE_PER_BYTE * length + bonus) << 24 | length << 16 | offset;
}

static __always_inline u64 score_new(const u8 *here, size_t left, size_t offset, bool bmi2)
{
	return score(here, left, offset,
		     BONUS_NEW - floor_log2(offset) + BONUS_ALIGNED * !(offset % WORD_SIZE), bmi2);
}

/* Finds the length and offset of the best copy from the data. */
static __always_inline struct match find_copy(const struct encoder *encoder, size_t at, size_t left,
					      bool bmi2)
{
	const u8 *here = data_of(encoder) + at;
	size_t link = encoder->text_links[at % TEXT_LINKS], offsets[CHAIN_DEPTH + 1];
	u64 best = higher(score(here, left, encoder->offsets.first, BONUS_LAST, bmi2),
			  score(here, left, encoder->offsets.second, BONUS_SECOND, bmi2));
	struct match match;

	unroll_by(4)
	for (size_t i = 0; i < CHAIN_DEPTH; i++, link = next_link(encoder, link)) {
		offsets[i] = offset_to(link, at);
		best = higher(best, score_new(here, left, offsets[i], bmi2));
	}
	if (encoder->large) {
		offsets[CHAIN_DEPTH] = offset_to(encoder->long_links[at % BLOCK_BYTES], at);
		best = higher(best, score_new(here, left, offsets[CHAIN_DEPTH], bmi2));
	}

	match = (struct match){ .length = (u8)(best >> 16), .offset = (u16)best };
	if (match.length == MEASURED) {
		try_longer(&match, here, match.offset, left, 0, bmi2);
		for (size_t i = 0; i < CHAIN_DEPTH + encoder->large; i++)
			try_longer(&match, here, offsets[i], left, 1, bmi2);
	}
	return match;
}

/* @sums starts at the cursor. */
static __always_inline int gain_of(const struct encoder *encoder, const u32 *sums,
				   struct cursor cursor, struct match match)
{
	if (match.length < SHORTEST_MATCH)
		return 0;
	return sums[match.length] - sums[0] - match_price(encoder, cursor, match) - MATCH_HURDLE;
}

static __always_inline struct match find_match(const struct encoder *encoder, const u32 *sums,
					       struct cursor cursor, bool bmi2)
{
	const u8 *here = data_of(encoder) + cursor.at;
	struct match copy = find_copy(encoder, cursor.at, cursor.left, bmi2);
	struct match entry = { .source = SOURCE_DICTIONARY, .offset = entry_for(load_word(here)) };

	copy.source = select_equal(copy.offset, encoder->offsets.first, SOURCE_LAST,
				   copy.offset == encoder->offsets.second ? SOURCE_SECOND :
									    SOURCE_NEW);
	copy.gain = gain_of(encoder, sums, cursor, copy);
	if (!may_be_in_dictionary(here) || unlikely(encoder->entry_count == MAX_ENTRIES))
		return copy;
	entry.length = measure(here, TRAINED->dictionary[entry.offset], cursor.left, bmi2);
	entry.gain = gain_of(encoder, sums, cursor, entry);
	return entry.gain > copy.gain ? entry : copy;
}

static __always_inline u32 parse_text(struct encoder *encoder, size_t start, size_t end, bool bmi2)
{
	struct cursor cursor = { start, end - start, AT_START };
	u32 *event = encoder->text_end, *sums = encoder->literal_sums;
	size_t next_search = 0;
	u32 price = encoder->large ? survey_text(encoder, start, end, true) :
				     survey_text(encoder, start, end, false);

	if (cursor.left >= LONG_TEXT && price > COSTLY_LITERAL * cursor.left)
		price = reprice_literals(encoder, data_of(encoder) + start, cursor.left, price);
	sums[cursor.left] = price;

	while (cursor.left) {
		struct match match = { 0 };

		if (cursor.at >= next_search && match_may_start(encoder, cursor.at)) {
			match = find_match(encoder, sums + (cursor.at - start), cursor, bmi2);
			if (++encoder->searches > SKIP_BUDGET && match.gain <= 0)
				next_search = cursor.at + HURRIED_SKIP;
		}
		if (match.gain <= 0) {
			event = list_literal(encoder, event, &cursor);
			continue;
		}
		while (match.length < lower(LAZY_LENGTH, cursor.left) &&
		       ++encoder->searches <= LAZY_BUDGET) {
			struct cursor next = cursor;
			u32 *next_event = list_literal(encoder, event, &next);
			struct match later;

			later = find_match(encoder, sums + (next.at - start), next, bmi2);
			if (later.gain <= match.gain)
				break;
			cursor = next;
			event = next_event;
			match = later;
		}
		event = list_match(encoder, event, &cursor, match);
		price -= match.gain + MATCH_HURDLE;
	}
	encoder->text_end = event;
	return price;
}

DEFINE_CPU_PATHS(u32, parse_text, (struct encoder *encoder, size_t start, size_t end),
		 (encoder, start, end, WITH_BMI2))

u32 kcodec_rans_parse_text(struct encoder *encoder, size_t start, size_t end)
{
	return on_cpu_path(encoder->path, parse_text, encoder, WORD_SIZE * start, WORD_SIZE * end);
}
