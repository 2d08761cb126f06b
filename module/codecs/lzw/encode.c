// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LZW encoder. It parses a batch of input into codes, always taking the
 * longest known phrase, and then packs those codes into bits.
 */
#include "codecs/lzw/lzw.h"
#include "coding/select.h"
#include "coding/word.h"

/*
 * Each code of a dictionary's life defines the next phrase, until the last one
 * and a clear code end it. Those are LIFE_CODES in all: whole groups at every
 * width, so the encoder never has to pad.
 */
#define LIFE_CODES	(LZW_MAX_CODES - LZW_LITERALS)
#define LAST_NEXT	(LZW_FIRST_PHRASE + LIFE_CODES - 2)

/* Parsing and packing take turns, so that few codes wait in memory. */
#define BATCH		1024

/* A phrase of n zeros is defined after 1 + 2 + ... + (n - 1) bytes at the least. */
#define MAX_ZEROS	512
static_assert(MAX_ZEROS * (MAX_ZEROS + 1) / 2 > KCODEC_MAX_SIZE);

/* How far apart the rows of buckets start: as far as the memory allows. */
#define SMALL_INPUT	4096
#define SMALL_SPACING	64
#define LARGE_SPACING	224
#define ROW_SCATTER	157	/* odd, and near 256 over the golden ratio */

/*
 * The dictionary is a hash table with chains. The phrase "prefix, then byte" is
 * in bucket prefix + row(byte). Bucket and byte thus imply the prefix, so a node
 * need not hold it, and no chain is longer than 256. Code 0 ends a chain.
 */
struct node {
	u16 byte;
	u16 link;
};

struct scratch {
	u16 codes[BATCH + 2];		/* a batch, the phrase left open, a clear code */
	u16 zeros[MAX_ZEROS + 2];	/* [n] is the code for n zero bytes */
	struct node nodes[];		/* by code; the buckets follow */
};

#define BUCKETS(codes, spacing)	((codes) + 255 * (spacing))
#define SCRATCH_SIZE(codes, spacing) \
	(sizeof(struct scratch) + (codes) * sizeof(struct node) + \
	 BUCKETS(codes, spacing) * sizeof(u16))
static_assert(SCRATCH_SIZE(LZW_FIRST_PHRASE + SMALL_INPUT, SMALL_SPACING) <= 64 * 1024);
static_assert(SCRATCH_SIZE(LZW_MAX_CODES, LARGE_SPACING) <= LZW_WORKSPACE_SIZE);

struct parser {
	const u8 *in, *end;
	struct scratch *scratch;
	u16 *buckets;
	unsigned int spacing;		/* between two rows */
	size_t open;			/* the code of the phrase that ends at @in */
	size_t next;			/* the code that the next new phrase gets */
	unsigned int longest_zeros;	/* the last valid index of zeros[] */
};

struct packer {
	u8 *out, *end;
	u64 bits;
	unsigned int bit_count;		/* below 8 between calls */
	unsigned int width;
	unsigned int left_at_width;
};

/* Each width has one code for each value that needs it, 2^(width - 1). */
static unsigned int codes_at_width(unsigned int width)
{
	return 1U << (width - 1);
}

/* At worst, each byte takes a code, and each full dictionary one more. */
unsigned int kcodec_lzw_bound(unsigned int slen)
{
	unsigned int codes = slen ? slen + (slen - 1) / (LIFE_CODES - 1) : 0;
	unsigned int width = LZW_MIN_WIDTH, size = LZW_HEADER_SIZE;

	while (codes) {
		unsigned int count = min_t(unsigned int, codes, codes_at_width(width));

		size += DIV_ROUND_UP(count * width, 8);
		codes -= count;
		width = width < LZW_MAX_WIDTH ? width + 1 : LZW_MIN_WIDTH;
	}
	return size;
}

/* Sizes the tables by the input left, so that a page touches little memory. */
static void start_dictionary(struct parser *p)
{
	unsigned int left = p->end - p->in;
	unsigned int codes = min_t(unsigned int, LZW_FIRST_PHRASE + left, LZW_MAX_CODES);

	p->spacing = left <= SMALL_INPUT ? SMALL_SPACING : LARGE_SPACING;
	p->buckets = (u16 *)(p->scratch->nodes + codes);
	memset(p->buckets, 0, BUCKETS(codes, p->spacing) * sizeof(u16));
	p->scratch->nodes[0].byte = 0;
	p->scratch->zeros[1] = 0;
	p->longest_zeros = 1;
	p->next = LZW_FIRST_PHRASE;
	p->open = *p->in++;
}

/* Scatters the rows, and puts zero's, the busiest, where only one side has neighbours. */
static __always_inline u16 *row(const struct parser *p, unsigned int byte)
{
	return p->buckets + (u8)~(byte * ROW_SCATTER) * p->spacing;
}

/* Returns the link that holds the code of "@prefix, then @byte", or would. */
static __always_inline u16 *find_link(const struct parser *p, unsigned int prefix,
				      unsigned int byte)
{
	u16 *link = row(p, byte) + prefix;

	while (*link && p->scratch->nodes[*link].byte != byte)
		link = &p->scratch->nodes[*link].link;
	return link;
}

/* Takes the open phrase, a single zero, over as many more zeros as the dictionary knows. */
static __always_inline void skip_zeros(struct parser *p)
{
	u16 *zeros = p->scratch->zeros;
	unsigned int known = p->longest_zeros, run = 1, longer;

	while ((longer = *find_link(p, zeros[known], 0)))
		zeros[++known] = longer;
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
	p->open = zeros[run];
	p->in += run - 1;
}

/*
 * Either the open phrase grows by a byte, or it ends and defines a new one. No
 * predictor can tell which, so the stores for a new phrase are always made, and
 * only moving @p->next on makes them count.
 */
static __always_inline void parse_byte(struct parser *p, size_t first)
{
	struct node *nodes = p->scratch->nodes;
	size_t byte = *p->in++;
	u16 *link = row(p, byte) + p->open;
	size_t found = *link;

	/* A product, to have one rare branch: the bucket is neither empty nor a match. */
	if (unlikely((nodes[found].byte ^ byte) * found != 0)) {
		link = find_link(p, p->open, byte);
		found = *link;
	}
	p->scratch->codes[p->next - first] = p->open;
	p->open = select_equal(found, 0, byte, found);
	nodes[p->next] = (struct node){ .byte = byte };
	*link = select_equal(found, 0, p->next, found);
	p->next += !found;
}

/* Returns the number of codes; a byte yields one at most. */
static noinline unsigned int parse_batch(struct parser *parser)
{
	struct parser p = *parser;	/* a copy stays in registers */
	size_t first = p.next, room = min_t(size_t, BATCH, LAST_NEXT - first);
	const u8 *stop = p.in + min_t(size_t, p.end - p.in, room);

	while (p.in < stop) {
		parse_byte(&p, first);
		if (unlikely(p.end - p.in >= WORD_SIZE && !(load_word(p.in) | p.open)))
			skip_zeros(&p);
	}
	*parser = p;
	return p.next - first;
}

/* Stores a word, of which 7 + 3 * 16 bits at most count. */
static __always_inline void pack_three(struct packer *k, const u16 *codes)
{
	u64 three = codes[0] | (codes[1] | (u64)codes[2] << k->width) << k->width;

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
	/* A code is more than a byte, so a word fits while that many codes are left. */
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

/* Codes the input up to its end, or until the dictionary is full. */
static int encode_life(struct parser *p, struct packer *k)
{
	u16 *codes = p->scratch->codes;
	bool is_over;

	start_dictionary(p);
	k->width = LZW_MIN_WIDTH;
	k->left_at_width = codes_at_width(k->width);
	do {
		unsigned int count = parse_batch(p);

		is_over = p->in == p->end || p->next == LAST_NEXT;
		if (is_over)
			codes[count++] = p->open;
		if (is_over && p->in < p->end)
			codes[count++] = LZW_CLEAR;
		if (pack(k, codes, count))
			return -ENOSPC;
	} while (!is_over);
	return 0;
}

int kcodec_lzw_encode(const struct codec_job *job)
{
	struct parser p = { .in = job->src, .end = job->src + job->slen,
			    .scratch = job->workspace };
	struct packer k = {};

	if (job->dlen < LZW_HEADER_SIZE)
		return -ENOSPC;
	put_unaligned_be16(LZW_MAGIC, job->dst);
	job->dst[2] = LZW_BLOCK_MODE | LZW_MAX_WIDTH;
	k.out = job->dst + LZW_HEADER_SIZE;
	k.end = job->dst + min_t(unsigned int, job->dlen, kcodec_lzw_bound(job->slen));

	while (p.in < p.end)
		if (encode_life(&p, &k))
			return -ENOSPC;
	if (k.bit_count)
		*k.out++ = k.bits;
	return k.out - job->dst;
}
