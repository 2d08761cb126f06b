// SPDX-License-Identifier: GPL-2.0-only
/*
 * Gathers a block's texts, and parses them with LZ77. A text is a stretch of words that
 * hold characters, and so is better coded byte by byte.
 *
 * The parser is greedy. At each byte it looks up a hash of four bytes, whose bucket has the
 * last two positions with that hash. If the newer one matches, or the dictionary may, it
 * rates both, the last offset and the entry, and takes the best. It then grows the match
 * backwards over the literals before it, which finds most of what a lazy parser would.
 * Within a match it hashes only the second and the last byte. Two more would gain 0.3% on text.
 */
#include "codecs/tans/encoder.h"
#include "coding/prefetch.h"
#include "search/layout.h"
#include "search/text_match.h"
#include "search/text_word.h"

/*
 * These join the bonuses of search/text_match.h, in bits. The last offset is rated at the
 * next byte, which a literal has to pay for. 12 for it makes rows of numbers 1.7% larger.
 */
#define BONUS_ENTRY		4
#define BONUS_NEXT_BYTE		16

/* A match needs this score. 29 makes text 0.2% larger, and has fewer matches to decode. */
#define LEAST_SCORE		27

/* No shorter match reaches that. An aligned offset has lost 3 points before it gets its bonus. */
static_assert(SCORE_PER_BYTE * (SHORTEST_MATCH - 1) + BONUS_NEW - LEAST_SCORE < 0);
static_assert(BONUS_NEXT_BYTE - BONUS_NEW <= 0 && BONUS_ALIGNED <= 3);

/* The parser compares from a byte within a text, and extend() goes on from its end at most. */
static_assert(MATCH_SLACK >= 2 * MEASURED_BYTES);

/* Judges a word that is not plain text. A single odd word between texts joins them. */
static noinline bool may_be_in_text(u64 word, u64 next, bool in_text)
{
	if (!word || flag_first_mark(word))
		return false;
	if (!(word >> 48))
		return in_text && looks_like_text(word, true);
	return looks_like_text(word, in_text) || looks_like_text(next, false) ||
	       (is_utf8(word) && (in_text || is_utf8(next)));
}

long kcodec_tans_gather_text(struct tans_encoder *encoder, long start)
{
	const u8 *first = words_of(encoder) + WORD_SIZE * start, *from = first;
	const u8 *end = words_of(encoder) + WORD_SIZE * encoder->end;
	u8 *to = encoder->texts + MATCH_PREFIX + encoder->gathered;

	for (; from < end; from += WORD_SIZE, to += WORD_SIZE) {
		u64 word = load_word(from);

		if (!is_plain_text(word) &&
		    !may_be_in_text(word, load_word(from + WORD_SIZE), from > first))
			break;
		store_word(to, word);
	}
	if (from == first)
		return start;
	encoder->gathered += from - first;
	*encoder->lists.texts_end++ = encoder->gathered - encoder->history.text_size -
				      leading_zeros(load_word(from - WORD_SIZE)) / 8;
	return start + (from - first) / WORD_SIZE;
}

/* Positions count from @base, so that they fit into half a bucket. */
struct text_parser {
	struct tans_encoder *encoder;
	const u8 *base;
	unsigned int hash_bits;
	bool bmi2;
	u8 *script;
};

/* Records position @at, and returns the last two with its hash, the newer in the low half. */
static __always_inline u32 push_text(const struct text_parser *parser, size_t at)
{
	u32 hash = hash_bytes(parser->base + at, HASH_FOUR_BYTES, parser->hash_bits);
	u32 *bucket = &parser->encoder->text_buckets[hash], earlier = *bucket;

	*bucket = (earlier << 16) + at;
	return earlier;
}

/* An entry is rated with the offset 0. */
static __always_inline u64 rate_entry(const u8 *here, size_t left, bool bmi2)
{
	const u8 *entry = kcodec_dictionary.entries + ENTRY_SIZE * entry_for(load_word(here));

	return rating_of(equal_bytes_ahead(here, entry, left, bmi2), 0, BONUS_ENTRY);
}

static __always_inline void list_match(struct text_parser *parser, size_t at, size_t source,
				       size_t number, size_t length, bool ends)
{
	struct tans_encoder *encoder = parser->encoder;
	u32 *event = encoder->lists.offsets_end;

	*parser->script++ = MARK + ends;
	*parser->script++ = CONTROL(source, lower(length, LENGTH_FOLLOWS));
	*event = NUMBER_EVENT(offset_context(source, encoder->text_base + at), number);
	event += source != SOURCE_LAST;
	if (unlikely(length >= LENGTH_FOLLOWS))
		*event++ = NUMBER_EVENT(CONTEXT_LENGTH, length - LENGTH_FOLLOWS);
	encoder->lists.offsets_end = event;
}

/* Lists the match at @offset, with as many of the @literals before it as it covers. */
static __always_inline void list_copy(struct text_parser *parser, size_t at, size_t offset,
				      size_t length, size_t literals, bool ends)
{
	size_t *last_offset = &parser->encoder->history.last_offset;
	size_t behind = lower(equal_bytes_behind(parser->base + at, -offset), literals);
	size_t source = SOURCE_BYTES + !(offset % WORD_SIZE);
	size_t number = select_equal(source, SOURCE_WORDS, offset / WORD_SIZE, offset);

	parser->script -= behind;
	list_match(parser, at - behind, select_equal(offset, *last_offset, SOURCE_LAST, source),
		   number, behind + length, ends);
	*last_offset = offset;
}

/* Rates the matches at @at. @earlier is its bucket. */
static __always_inline u64 rate_matches(const struct text_parser *parser, size_t at, size_t left,
					u32 earlier, bool is_listed)
{
	const u8 *here = parser->base + at;
	u64 best = higher(rate_new_offset(here, left, at - (u16)earlier, parser->bmi2),
			  rate_new_offset(here, left, at - (earlier >> 16), parser->bmi2));

	return is_listed ? higher(best, rate_entry(here, left, parser->bmi2)) : best;
}

/* Lists the match of this @rating at @at, after so many @literals. Returns where it ends. */
static __always_inline size_t take_match(struct text_parser *parser, size_t at, size_t end,
					 u64 rating, size_t literals)
{
	size_t length = rated_length(rating), offset = rated_offset(rating), stop = at + length;

	if (!offset) {
		list_match(parser, at, SOURCE_ENTRY, entry_for(load_word(parser->base + at)),
			   length, stop == end);
		return stop;
	}
	if (length == MEASURED_BYTES)
		stop = lower(extend(parser->base, stop, -offset, end, parser->bmi2), end);
	list_copy(parser, at, offset, stop - at, literals, stop == end);
	return stop;
}

static __always_inline void parse_text(struct text_parser *parser, size_t at, size_t end)
{
	const u8 *tags = kcodec_dictionary.tags;
	size_t after_match = at;

	while (at < end) {
		const u8 *here = parser->base + at;
		bool is_listed = may_be_in_dictionary(tags, here);
		u32 earlier = push_text(parser, at);
		u64 now, next;
		size_t waits;

		/* The byte is listed as a literal, until a match takes it back. */
		*parser->script++ = *here;
		at++;
		if (!is_listed &&
		    get_unaligned_le32(here) != get_unaligned_le32(parser->base + (u16)earlier))
			continue;

		now = rate_matches(parser, at - 1, end - at + 1, earlier, is_listed);
		next = rate_offset(here + 1, end - at, parser->encoder->history.last_offset,
				   BONUS_NEXT_BYTE, parser->bmi2);
		if (unlikely(rated_score(higher(now, next)) < LEAST_SCORE))
			continue;
		push_text(parser, at);
		waits = now < next;
		parser->script -= 1 - waits;
		at -= 1 - waits;
		at = take_match(parser, at, end, higher(now, next), at - after_match);
		after_match = at;
		push_text(parser, at - 1);
	}
	if (after_match != end) {
		*parser->script++ = MARK_END;
		*parser->script++ = CONTROL(SOURCE_LAST, 0);
	}
}

static __always_inline void parse_texts(struct tans_encoder *encoder, bool bmi2)
{
	struct tans_lists *lists = &encoder->lists;
	struct text_parser parser = {
		.encoder = encoder,
		.base = encoder->texts + MATCH_PREFIX + encoder->text_base,
		.hash_bits = encoder->text_hash_bits,
		.bmi2 = bmi2,
		.script = lists->script,
	};
	size_t start = encoder->history.text_size - encoder->text_base, at = start;

	for (const u16 *end = lists->texts; end < lists->texts_end; end++) {
		parse_text(&parser, at, start + *end);
		at = start + WORD_SIZE * DIV_ROUND_UP(*end, WORD_SIZE);
	}
	lists->script_end = parser.script;
}

DEFINE_CPU_PATHS(void, parse_texts, (struct tans_encoder *encoder), (encoder, WITH_BMI2))

void kcodec_tans_parse_texts(struct tans_encoder *encoder)
{
	/* Empty buckets name the position 0, which lies a word before the first text. */
	if (!encoder->has_text ||
	    encoder->gathered - encoder->text_base > FURTHEST_LINK - WORD_SIZE) {
		memset(encoder->texts, 0, MATCH_PREFIX);
		memset(encoder->text_buckets, 0, sizeof(u32) << encoder->text_hash_bits);
		encoder->text_base = encoder->history.text_size - WORD_SIZE;
		prefetch_bytes(kcodec_dictionary.tags, BIT(ENTRY_BITS));
		encoder->has_text = true;
	}
	memset(encoder->texts + MATCH_PREFIX + encoder->gathered, 0, MATCH_SLACK);
	on_cpu_path(encoder->path, parse_texts, encoder);
	encoder->history.text_size = encoder->gathered;
}
