// SPDX-License-Identifier: GPL-2.0-only
/* The LZW encoder. It parses a batch of input into codes, and then packs those into bits. */
#include "codecs/lzw/parse.h"

struct packer {
	u8 *out, *end;
	u64 bits;
	unsigned int bit_count;		/* below 8 between calls */
	unsigned int width;
	unsigned int left_at_width;
};

/* The workspace. */
struct encoder {
	struct packer packer;
	bool in_cycle;
	struct parser parser;	/* last, since its dictionary has a variable size */
};

#define ENCODER_SIZE(codes, range) \
	(offsetof(struct encoder, parser.dictionary) + DICTIONARY_SIZE(codes, range))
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

static void start_cycle(struct encoder *e, unsigned int size)
{
	e->in_cycle = true;
	e->packer.width = LZW_MIN_WIDTH;
	e->packer.left_at_width = codes_at_width(LZW_MIN_WIDTH);
	kcodec_lzw_start_cycle(&e->parser, size);
}

/* Writes the phrase that is still open, and a clear code if another cycle follows. */
static int end_cycle(struct encoder *e, bool has_more_input)
{
	e->in_cycle = false;
	e->parser.codes[0] = e->parser.position.prefix;
	e->parser.codes[1] = LZW_CLEAR;
	return pack(&e->packer, e->parser.codes, 1 + has_more_input);
}

static int encode_input(struct encoder *e, bool is_last)
{
	const struct position *p = &e->parser.position;
	int err = 0;

	while (!err && p->in < p->end) {
		if (!e->in_cycle)
			start_cycle(e, is_last ? p->end - p->in : LZW_MAX_CODES);
		else if (p->next == FULL)
			err = end_cycle(e, true);
		else
			err = pack(&e->packer, e->parser.codes, kcodec_lzw_parse(&e->parser));
	}
	return !err && is_last && e->in_cycle ? end_cycle(e, false) : err;
}

int kcodec_lzw_encode_part(const struct codec_job *job, unsigned int flags)
{
	struct encoder *e = job->workspace;
	struct packer *k = &e->packer;

	start_part(&e->parser, job->src, job->slen);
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
