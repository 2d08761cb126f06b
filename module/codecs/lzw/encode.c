// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LZW encoder. It parses a batch of input into codes, always taking the
 * longest known phrase, and then packs those codes into bits.
 */
#include "codecs/lzw/dictionary.h"
#include "coding/select.h"

/*
 * A cycle runs from an empty dictionary to the clear code that follows a full one.
 * It has CYCLE_CODES codes, which make whole groups at every width, so the encoder
 * never has to pad. All but the last two of them define a phrase.
 */
#define CYCLE_CODES	(LZW_MAX_CODES - LZW_LITERALS)
#define FULL		(LZW_FIRST_PHRASE + CYCLE_CODES - 2)
static_assert(FULL < LZW_MAX_CODES);

/* Parsing and packing take turns, so that few codes wait in memory. */
#define BATCH		1024

/*
 * The longest phrase of zeros that the parser can jump to. A phrase of n zeros takes
 * 1 + 2 + ... + (n - 1) bytes to define, so only a stream in parts has longer ones.
 */
#define MAX_ZEROS	512

struct parser {
	const u8 *in, *end;
	struct link *buckets;
	size_t prefix;			/* the code of the phrase that ends at @in */
	size_t next;			/* the code that the next new phrase gets */
	unsigned int longest_zeros;	/* the last valid index of zeros[] */
	bool is_large;			/* the table, which then outgrows the L1 cache */
};

struct packer {
	u8 *out, *end;
	u64 bits;
	unsigned int bit_count;		/* below 8 between calls */
	unsigned int width;
	unsigned int left_at_width;
};

/* The workspace. */
struct encoder {
	struct parser parser;
	struct packer packer;
	bool in_cycle;
	u16 codes[BATCH];
	u16 zeros[MAX_ZEROS + 1];	/* [n] is the code for n zero bytes */
	struct dictionary dictionary __aligned(64);
};

#define ENCODER_SIZE(codes, range) \
	(offsetof(struct encoder, dictionary) + DICTIONARY_SIZE(codes, range))
static_assert(ENCODER_SIZE(LZW_FIRST_PHRASE + 4096, RANGE_PER_BYTE * 4096) <= 64 * 1024);
static_assert(ENCODER_SIZE(LZW_MAX_CODES, MAX_RANGE) <= LZW_WORKSPACE_SIZE);

/* Each code defines a phrase, and 2^(width - 1) phrases have numbers of a given width. */
static unsigned int codes_at_width(unsigned int width)
{
	return 1U << (width - 1);
}

/* At worst, each byte takes a code, and each full dictionary adds a clear code. */
unsigned int kcodec_lzw_bound(unsigned int slen)
{
	unsigned int codes = slen ? slen + (slen - 1) / (CYCLE_CODES - 1) : 0;
	unsigned int width = LZW_MIN_WIDTH, size = LZW_HEADER_SIZE;

	while (codes) {
		unsigned int count = min_t(unsigned int, codes, codes_at_width(width));

		size += DIV_ROUND_UP(count * width, 8);
		codes -= count;
		width = width < LZW_MAX_WIDTH ? width + 1 : LZW_MIN_WIDTH;
	}
	return size;
}

static __always_inline struct link *bucket_of(const struct encoder *e, const struct parser *p,
					      size_t prefix, size_t byte)
{
	return find_bucket(&e->dictionary, p->buckets, prefix, byte, p->is_large);
}

/* Extends the prefix, a single zero, over as many more zeros as the dictionary knows. */
static __always_inline void skip_zeros(struct encoder *e, struct parser *p)
{
	unsigned int known = p->longest_zeros, run = 1;

	for (; known < MAX_ZEROS; known++) {
		struct link *bucket = bucket_of(e, p, e->zeros[known], 0);
		unsigned int longer = link_code(find_link(&e->dictionary, bucket, 0));

		if (!longer)
			break;
		e->zeros[known + 1] = longer;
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
	p->prefix = e->zeros[run];
	p->in += run - 1;
}

/*
 * Either the prefix grows by a byte, or it ends and defines a new phrase. A branch
 * on that would be mispredicted, so the stores for a new phrase are always made,
 * and take effect only if @p->next advances. @first is the batch's first phrase.
 */
static __always_inline void parse_byte(struct encoder *e, struct parser *p, size_t first)
{
	struct dictionary *dictionary = &e->dictionary;
	size_t byte = *p->in++;
	struct link *link = bucket_of(e, p, p->prefix, byte);
	size_t found = link_code(link);

	/* The product makes one rare branch of two tests: the bucket holds another phrase. */
	if (unlikely((dictionary->nodes[found].byte ^ byte) * found != 0)) {
		link = find_link(dictionary, &dictionary->nodes[found].next, byte);
		found = link_code(link);
	}
	e->codes[p->next - first] = p->prefix;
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
static __always_inline void prefetch_buckets(const struct encoder *e, const struct parser *p)
{
	const u8 *ahead = p->in + 2;
	const struct link *pair = bucket_of(e, p, ahead[0], ahead[1]);

	__builtin_prefetch(bucket_of(e, p, link_code(pair), ahead[2]));
}

/*
 * Returns the number of codes. Each step defines at most one phrase, and takes at
 * least one of @room bytes, so neither codes[] nor the dictionary can overflow.
 */
static __always_inline unsigned int parse_batch(struct encoder *e, bool is_large)
{
	struct parser p = e->parser;	/* a local copy stays in registers */
	size_t first = p.next, room = min_t(size_t, BATCH, FULL - first), left = p.end - p.in;

	p.is_large = is_large;	/* the same value, but as a constant */
	if (left > WORD_SIZE) {
		const u8 *stop = p.in + min_t(size_t, left - WORD_SIZE, room);

		/* After each byte, a whole word of input is left to look at. */
		while (p.in < stop) {
			parse_byte(e, &p, first);
			if (is_large)
				prefetch_buckets(e, &p);
			if (unlikely(!(load_word(p.in) | p.prefix)))
				skip_zeros(e, &p);
		}
	} else {
		for (left = min_t(size_t, left, room); left; left--)
			parse_byte(e, &p, first);
	}
	e->parser = p;
	return p.next - first;
}

static noinline unsigned int parse_small_batch(struct encoder *e)
{
	return parse_batch(e, false);
}

static noinline unsigned int parse_large_batch(struct encoder *e)
{
	return parse_batch(e, true);
}

/* Stores a whole word, which holds the bits left over from before and three codes. */
static __always_inline void pack_three(struct packer *k, const u16 *codes)
{
	u64 three = codes[0] | (codes[1] | (u64)codes[2] << k->width) << k->width;

	static_assert(7 + 3 * LZW_MAX_WIDTH < 8 * WORD_SIZE);
	k->bits |= three << k->bit_count;
	k->bit_count += 3 * k->width;
	store_word(k->out, k->bits);
	k->out += k->bit_count / 8;
	k->bits >>= k->bit_count / 8 * 8;
	k->bit_count %= 8;
}

static __always_inline void pack_one(struct packer *k, u64 code)
{
	k->bits |= code << k->bit_count;
	for (k->bit_count += k->width; k->bit_count >= 8; k->bit_count -= 8) {
		*k->out++ = k->bits;
		k->bits >>= 8;
	}
}

static int pack_at_width(struct packer *packer, const u16 *codes, unsigned int count)
{
	struct packer k = *packer;

	if (DIV_ROUND_UP(k.bit_count + count * k.width, 8) > k.end - k.out)
		return -ENOSPC;
	/* There is room for @count codes, and WORD_SIZE of them are longer than a word. */
	static_assert(LZW_MIN_WIDTH >= 8);
	for (; count >= WORD_SIZE; count -= 3, codes += 3)
		pack_three(&k, codes);
	while (count--)
		pack_one(&k, *codes++);
	*packer = k;
	return 0;
}

static int pack(struct packer *k, const u16 *codes, unsigned int count)
{
	while (count) {
		unsigned int part = min_t(unsigned int, count, k->left_at_width);

		if (pack_at_width(k, codes, part))
			return -ENOSPC;
		codes += part;
		count -= part;
		k->left_at_width -= part;
		if (!k->left_at_width)
			k->left_at_width = codes_at_width(++k->width);
	}
	return 0;
}

/* Takes a cycle's first byte. @size is the input left, or LZW_MAX_CODES if that is unknown. */
static void start_cycle(struct encoder *e, unsigned int size)
{
	struct parser *p = &e->parser;

	e->in_cycle = true;
	p->is_large = key_range(size) >= LARGE_RANGE;
	e->zeros[1] = 0;
	p->buckets = clear_dictionary(&e->dictionary, size);
	p->longest_zeros = 1;
	p->next = LZW_FIRST_PHRASE;
	p->prefix = *p->in++;
	e->packer.width = LZW_MIN_WIDTH;
	e->packer.left_at_width = codes_at_width(LZW_MIN_WIDTH);
}

/* Emits the prefix, and a clear code if another cycle follows. Returns the number of codes. */
static unsigned int end_cycle(struct encoder *e, bool has_more_input)
{
	e->in_cycle = false;
	e->codes[0] = e->parser.prefix;
	e->codes[1] = LZW_CLEAR;
	return 1 + has_more_input;
}

static int encode_input(struct encoder *e, bool is_last)
{
	struct parser *p = &e->parser;

	while (p->in < p->end) {
		unsigned int count = 0;

		if (!e->in_cycle)
			start_cycle(e, is_last ? p->end - p->in : LZW_MAX_CODES);
		else if (p->next == FULL)
			count = end_cycle(e, true);
		else
			count = p->is_large ? parse_large_batch(e) : parse_small_batch(e);
		if (pack(&e->packer, e->codes, count))
			return -ENOSPC;
	}
	return is_last && e->in_cycle ? pack(&e->packer, e->codes, end_cycle(e, false)) : 0;
}

int kcodec_lzw_encode_part(const struct codec_job *job, unsigned int flags)
{
	struct encoder *e = job->workspace;
	struct packer *k = &e->packer;

	e->parser.in = job->src;
	e->parser.end = job->src + job->slen;
	k->out = job->dst;
	k->end = job->dst + job->dlen;
	if (flags & LZW_FIRST_PART) {
		if (job->dlen < LZW_HEADER_SIZE)
			return -ENOSPC;
		put_unaligned_be16(LZW_MAGIC, k->out);
		k->out[2] = LZW_BLOCK_MODE | LZW_MAX_WIDTH;
		k->out += LZW_HEADER_SIZE;
		k->bits = 0;
		k->bit_count = 0;
		e->in_cycle = false;
	}

	if (encode_input(e, flags & LZW_LAST_PART))
		return -ENOSPC;
	/* Packing the last code made sure of the room for this byte. */
	if (flags & LZW_LAST_PART && k->bit_count)
		*k->out++ = k->bits;
	return k->out - job->dst;
}

int kcodec_lzw_encode(const struct codec_job *job)
{
	struct codec_job whole = *job;

	/* A huge capacity would make the pointer to the output's end wrap around. */
	whole.dlen = min_t(unsigned int, job->dlen, kcodec_lzw_bound(job->slen));
	return kcodec_lzw_encode_part(&whole, LZW_FIRST_PART | LZW_LAST_PART);
}
