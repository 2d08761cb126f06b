// SPDX-License-Identifier: GPL-2.0-only
/* Three loops give the same parse: for pages, for larger inputs, and for repetitive ones. */
#include "arch/select.h"
#include "codecs/lzw/parse.h"

/* From this mean length on, a mispredicted branch for each phrase costs less than avoiding it. */
#define LONG_PHRASE	16

/* A batch of long phrases is kept short, since the input may change its kind. */
#define LONG_BATCH	32
static_assert(LONG_BATCH <= BATCH);

/* A phrase is one byte longer than an earlier one, so its length fits a shortcut. */
static_assert(1 + CYCLE_CODES <= 0xffff);

static __always_inline struct link *bucket_of(const struct parser *parser,
					      const struct position *p, size_t prefix, size_t byte)
{
	return find_bucket(&parser->dictionary, p->buckets, prefix, byte, p->is_large);
}

/* Extends the prefix, a single zero, over as many more zeros as the dictionary knows. */
static __always_inline void skip_zeros(struct parser *parser, struct position *p)
{
	unsigned int known = p->longest_zeros, run = 1;

	for (; known < MAX_ZEROS; known++) {
		struct link *bucket = bucket_of(parser, p, parser->zeros[known], 0);
		unsigned int longer = link_code(find_link(&parser->dictionary, bucket, 0));

		if (!longer)
			break;
		parser->zeros[known + 1] = longer;
	}
	p->longest_zeros = known;

	for (const u8 *at = p->in; run < known && p->end - at >= WORD_SIZE; at += WORD_SIZE) {
		u64 word = load_word(at);

		if (word) {
			run += trailing_zeros(word) / 8;
			break;
		}
		run += WORD_SIZE;
	}
	run = min_t(unsigned int, run, known);
	p->prefix = parser->zeros[run];
	p->in += run - 1;
}

/*
 * Either the prefix grows by a byte, or it ends and defines a new phrase. A branch
 * on that would be mispredicted, so the stores for a new phrase are always made,
 * and take effect only if @p->next advances. @first is the batch's first phrase.
 */
static __always_inline void parse_byte(struct parser *parser, struct position *p, size_t first)
{
	struct dictionary *dictionary = &parser->dictionary;
	size_t byte = *p->in++;
	struct link *link = bucket_of(parser, p, p->prefix, byte);
	size_t found = link_code(link);

	/* The product makes one rare branch of two tests: the bucket holds another phrase. */
	if (unlikely((dictionary->nodes[found].byte ^ byte) * found != 0)) {
		link = find_link(dictionary, &dictionary->nodes[found].next, byte);
		found = link_code(link);
	}
	parser->codes[p->next - first] = p->prefix;
	p->prefix = select_equal(found, 0, byte, found);
	init_node(dictionary, p->next, byte);
	set_link(link, select_equal(found, 0, p->next, found));
	p->next += !found;
}

/*
 * Each lookup waits for the one before it, which is slow when the table is not in
 * the L1 cache. So guess that a phrase starts a few bytes ahead, and fetch the
 * buckets for its first two and three bytes. This reads within the word at @p->in.
 */
static __always_inline void prefetch_buckets(const struct parser *parser, const struct position *p)
{
	const u8 *ahead = p->in + 2;
	const struct link *pair = bucket_of(parser, p, ahead[0], ahead[1]);

	__builtin_prefetch(bucket_of(parser, p, link_code(pair), ahead[2]));
}

/*
 * Returns the number of codes. Each step defines at most one phrase, and takes at
 * least one of @room bytes, so neither codes[] nor the dictionary can overflow.
 */
static __always_inline unsigned int parse_batch(struct parser *parser, bool is_large)
{
	struct position p = parser->position;	/* a local copy stays in registers */
	size_t first = p.next, room = min_t(size_t, BATCH, FULL - first), left = p.end - p.in;

	p.is_large = is_large;	/* the same value, but as a constant */
	if (left > WORD_SIZE) {
		const u8 *stop = p.in + min_t(size_t, left - WORD_SIZE, room);

		/* After each byte, a whole word of input is left to look at. */
		while (p.in < stop) {
			parse_byte(parser, &p, first);
			if (is_large)
				prefetch_buckets(parser, &p);
			if (unlikely(!(load_word(p.in) | p.prefix)))
				skip_zeros(parser, &p);
		}
	} else {
		for (left = min_t(size_t, left, room); left; left--)
			parse_byte(parser, &p, first);
	}
	parser->position = p;
	return p.next - first;
}

static noinline unsigned int parse_small_batch(struct parser *parser)
{
	return parse_batch(parser, false);
}

static noinline unsigned int parse_large_batch(struct parser *parser)
{
	return parse_batch(parser, true);
}

/* Follows known phrases up to @stop, or until a bucket does not start with the one it needs. */
static __always_inline void extend_prefix(const struct parser *parser, struct position *p,
					  const u8 *stop)
{
	for (; p->in < stop; p->in++) {
		size_t found = link_code(bucket_of(parser, p, p->prefix, *p->in));

		if (!found || parser->dictionary.nodes[found].byte != *p->in)
			break;
		p->prefix = found;
	}
}

/*
 * In runs and periodic data, a phrase mostly starts with all of the last one that began
 * with the same word. Comparing the two is much faster than a lookup for each byte, and
 * if they differ, the lookups go at least as far as the comparison did.
 */
static __always_inline void parse_long_phrase(struct parser *parser, struct position *p,
					      const u8 *stop, size_t first)
{
	const u8 *start = p->in - 1;
	bool is_at_start = p->prefix < LZW_LITERALS && p->in > parser->part;
	struct shortcut *shortcut = NULL;
	size_t code = p->next;

	if (is_at_start) {
		shortcut = &parser->shortcuts[hash_word(load_word(start), SHORTCUT_BITS)];
		if (shortcut->length && shortcut->length < stop - start &&
		    !memcmp(start, parser->part + shortcut->offset, shortcut->length)) {
			p->prefix = shortcut->code;
			p->in = start + shortcut->length;
		} else if (!load_word(start)) {
			skip_zeros(parser, p);
		}
	}
	while (p->next == code && p->in < stop) {
		extend_prefix(parser, p, stop - 1);
		parse_byte(parser, p, first);
	}
	if (shortcut && p->next != code)
		*shortcut = (struct shortcut){ start - parser->part, p->in - start, code };
}

/*
 * More than a word of input must be left, and room for more than LONG_BATCH phrases. The
 * last one is left to parse_batch(), whose jump over zeros decides a cycle's last code.
 */
static noinline unsigned int parse_repetitive_batch(struct parser *parser)
{
	struct position p = parser->position;
	size_t first = p.next, last = first + LONG_BATCH;
	const u8 *stop = p.end - WORD_SIZE;

	if (!parser->has_shortcuts)
		memset(parser->shortcuts, 0, sizeof(parser->shortcuts));
	parser->has_shortcuts = true;
	p.is_large = true;	/* the same value, but as a constant */
	while (p.next < last && p.in < stop)
		parse_long_phrase(parser, &p, stop, first);
	parser->position = p;
	return p.next - first;
}

unsigned int kcodec_lzw_parse(struct parser *parser)
{
	const struct position *p = &parser->position;
	const u8 *start = p->in;
	unsigned int count;

	if (!p->is_large)
		return parse_small_batch(parser);
	if (parser->has_long_phrases && p->end - p->in > WORD_SIZE && p->next + LONG_BATCH < FULL)
		count = parse_repetitive_batch(parser);
	else
		count = parse_large_batch(parser);
	parser->has_long_phrases = p->in - start >= LONG_PHRASE * count;
	return count;
}

void kcodec_lzw_start_cycle(struct parser *parser, unsigned int size)
{
	struct position *p = &parser->position;

	parser->has_long_phrases = false;
	parser->has_shortcuts = false;
	parser->zeros[1] = 0;
	p->buckets = clear_dictionary(&parser->dictionary, size);
	p->is_large = key_range(size) >= LARGE_RANGE;
	p->longest_zeros = 1;
	p->next = LZW_FIRST_PHRASE;
	p->prefix = *p->in++;
}
