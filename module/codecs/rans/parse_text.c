// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a text, which is a stretch of words that is coded byte by byte, with LZ77.
 *
 * A first pass, the survey, links each byte into a hash chain and prices the whole text
 * as literals. The second pass searches wherever a quick test suggests a match. Its
 * candidates are the last two offsets, the newest links of the chain, and one entry of
 * the trained dictionary. A rough score picks one, and the trained tables then give its
 * gain: the price of its bytes as literals, less its own. The parser is lazy, which means
 * that it puts off a short match by a byte for as long as the gain grows.
 *
 * A price counts eighths of a bit. The tuned numbers suit the training pages.
 */
#include "codecs/rans/text_events.h"
#include "search/entropy.h"
#include "search/text_match.h"

/* A search follows this many links. Each further one finds a little more, and slows each search. */
#define CHAIN_DEPTH		4
/* A match of this many bytes is taken at once. Raising it buys little size for more searches. */
#define LAZY_LENGTH		16
/* No match has fewer bytes. MAX_TEXT_EVENTS depends on this. */
#define SHORTEST_MATCH		2

static_assert(MEASURED_BYTES <= AHEAD_WORDS * WORD_SIZE && FURTHEST_LINK < OFFSET_LIMIT);

/* A match must gain this price. Less gives smaller streams, with more matches to decode. */
#define MATCH_THRESHOLD		8

/*
 * A search takes as long as ten literals, and some data would have one at every byte.
 * After LAZY_BUDGET searches in a block, the parser stops being lazy. After SKIP_BUDGET,
 * it skips HURRIED_SKIP bytes when a search fails. Larger budgets raise the worst time.
 */
#define LAZY_BUDGET		640
#define SKIP_BUDGET		1024
#define HURRIED_SKIP		4

/*
 * A text of LONG_TEXT bytes whose mean literal has a price above COSTLY_LITERAL may get a
 * table of its own, so its literals are priced again. Lower limits cost a histogram more
 * often. The other two are the prices of sending such a table, and of what each literal
 * loses by sharing it with CONTROL_BYTE.
 */
#define LONG_TEXT		512
#define COSTLY_LITERAL		44
#define OWN_TABLE_PRICE		4000
#define OWN_LITERAL_SURCHARGE	2

/*
 * Links each byte of the text to the last one with the same four bytes, and in a
 * large input also to the last with the same eight. Fills in the running price of the
 * bytes as literals, and returns the total. A literal's real context depends on the
 * parse, so each is priced as if its state were AFTER_SIGN.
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
		u16 *head = &encoder->text_heads[hash_word(get_unaligned_le32(here), bits)];

		encoder->text_links[at % TEXT_LINKS] = push_position(head, at);
		if (large) {
			head = &encoder->long_heads[hash_word(load_word(here), bits)];
			encoder->long_links[at % BLOCK_BYTES] = push_position(head, at);
		}
		encoder->literal_sums[at - start] = sum;
		sum += price_of(literal_context(AFTER_SIGN, BLOCK_BYTES, here[-1]), *here);
	}
	return sum;
}

/* Prices the literals by their own frequencies, if that is cheaper. Returns the total in force. */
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
			    (fine_log2(size) - fine_log2(count)) / LOG2_UNIT;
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

/* Link 0 ends a chain. Byte 0 may be no text, and then its entry was never written. */
static __always_inline size_t next_link(const struct encoder *encoder, size_t link)
{
	return select_equal(link, 0, 0, encoder->text_links[link % TEXT_LINKS]);
}

/* Most bytes fail this quick test, and nearly all that pass it do start a match. */
static __always_inline bool match_may_start(const struct encoder *encoder, size_t at)
{
	const u8 *here = data_of(encoder) + at;

	return start_alike(here, offset_to(encoder->text_links[at % TEXT_LINKS], at), 4) ||
	       start_alike(here, encoder->offsets.first, 3) ||
	       start_alike(here, encoder->offsets.second, 3) ||
	       may_be_in_dictionary(TRAINED->entry_tags, here);
}

/* Makes @match the one at @offset if that is longer by more than @margin. */
static __always_inline void try_longer(struct match *match, const u8 *here, size_t offset,
				       size_t left, size_t margin, bool bmi2)
{
	size_t length;

	if (match->length >= left || here[match->length] != (here - offset)[match->length])
		return;
	length = match_length(here, here - offset, left, bmi2);
	if (length > match->length + margin) {
		match->length = length;
		match->offset = offset;
	}
}

/* Finds the length and offset of the best copy from the data. */
static __always_inline struct match find_copy(const struct encoder *encoder, size_t at, size_t left,
					      bool bmi2)
{
	const u8 *here = data_of(encoder) + at;
	size_t link = encoder->text_links[at % TEXT_LINKS], offsets[CHAIN_DEPTH + 1];
	u64 best = higher(rate_offset(here, left, encoder->offsets.first, BONUS_LAST, bmi2),
			  rate_offset(here, left, encoder->offsets.second, BONUS_SECOND, bmi2));
	struct match match;

	unroll_by(4)
	for (size_t i = 0; i < CHAIN_DEPTH; i++, link = next_link(encoder, link)) {
		offsets[i] = offset_to(link, at);
		best = higher(best, rate_new_offset(here, left, offsets[i], bmi2));
	}
	if (encoder->large) {
		offsets[CHAIN_DEPTH] = offset_to(encoder->long_links[at % BLOCK_BYTES], at);
		best = higher(best, rate_new_offset(here, left, offsets[CHAIN_DEPTH], bmi2));
	}

	match = (struct match){ .length = rated_length(best), .offset = rated_offset(best) };
	if (match.length == MEASURED_BYTES) {
		try_longer(&match, here, match.offset, left, 0, bmi2);
		for (size_t i = 0; i < CHAIN_DEPTH + encoder->large; i++)
			try_longer(&match, here, offsets[i], left, 1, bmi2);
	}
	return match;
}

/* Returns the price that @match saves. @sums are the running literal prices from @cursor on. */
static __always_inline int gain_of(const struct encoder *encoder, const u32 *sums,
				   struct cursor cursor, struct match match)
{
	if (match.length < SHORTEST_MATCH)
		return 0;
	return sums[match.length] - sums[0] - match_price(encoder, cursor, match) - MATCH_THRESHOLD;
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
	if (!may_be_in_dictionary(TRAINED->entry_tags, here) ||
	    unlikely(encoder->entry_count == MAX_ENTRIES))
		return copy;
	entry.length = equal_bytes_ahead(here, TRAINED->dictionary[entry.offset], cursor.left,
					 bmi2);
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
		price -= match.gain + MATCH_THRESHOLD;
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
