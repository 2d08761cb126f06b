// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LZW decoder. Every phrase in the dictionary already stands in the output:
 * it is what one code wrote, and the first byte that the next one wrote. So the
 * dictionary is only a list of the places where codes began to write.
 */
#include "codecs/lzw/lzw.h"
#include "coding/word.h"

/*
 * Even with a clear code and its padding after every byte, 9 bytes of stream
 * give a byte of data. So the output is full long before this much is read,
 * and positions in bits fit an unsigned int.
 */
#define MAX_READ (16 * KCODEC_MAX_SIZE)

static_assert((LZW_MAX_CODES + 2) * sizeof(u32) <= LZW_WORKSPACE_SIZE);

struct decoder {
	const u8 *src;
	unsigned int bit, end_bit;
	unsigned int width;
	u8 *dst;
	unsigned int length, capacity;
	u32 *starts;		/* phrase c is dst[starts[c]] to dst[starts[c + 1]] */
	unsigned int next;	/* the phrase that starts with the coming code */
	unsigned int first_phrase, max_codes, max_width;
};

enum { MORE, CLEARED };

static int read_header(struct decoder *d, const u8 *src, unsigned int slen)
{
	unsigned int width;

	if (slen < LZW_HEADER_SIZE || get_unaligned_be16(src) != LZW_MAGIC)
		return -EBADMSG;
	width = src[2] & LZW_WIDTH_MASK;
	if (src[2] & LZW_RESERVED_FLAGS || width < LZW_MIN_WIDTH || width > LZW_MAX_WIDTH)
		return -EBADMSG;

	d->first_phrase = src[2] & LZW_BLOCK_MODE ? LZW_FIRST_PHRASE : LZW_LITERALS;
	d->max_codes = 1U << width;
	/* The Unix decoders all widen their codes once, even if the header says 9. */
	d->max_width = max_t(unsigned int, width, LZW_MIN_WIDTH + 1);
	return 0;
}

/* Loads the four bytes that end with the code: thanks to the header, they exist. */
static __always_inline unsigned int code_at(const u8 *src, unsigned int bit, unsigned int width)
{
	unsigned int last = bit + width - 1;

	return get_unaligned_le32(src + last / 8 - 3) << (~last % 8) >> (32 - width);
}

/* Decodes @count codes of one width, or up to a clear code. */
static int decode_codes(struct decoder *d, unsigned int count)
{
	while (count--) {
		unsigned int code = code_at(d->src, d->bit, d->width), size = 1;
		u8 *out = d->dst + d->length;

		d->bit += d->width;
		if (code >= d->next || code >= d->max_codes)
			return -EBADMSG;
		if (code >= LZW_LITERALS && code < d->first_phrase)
			return d->next == d->first_phrase ? -EBADMSG : CLEARED;
		if (d->next <= d->max_codes)
			d->starts[d->next++] = d->length;
		if (code >= LZW_LITERALS)
			size += d->starts[code + 1] - d->starts[code];
		if (size > d->capacity - d->length)
			return -ENOSPC;
		if (code < LZW_LITERALS)
			*out = code;
		else
			for (unsigned int i = 0; i < size; i++)
				out[i] = d->dst[d->starts[code] + i];
		d->length += size;
	}
	return MORE;
}

/* A writer fills its last byte with zeros. Anything else is part of a lost code. */
static bool ends_cleanly(const struct decoder *d)
{
	unsigned int left = d->end_bit - d->bit;

	return left < 8 && !(d->src[d->end_bit / 8 - 1] >> (8 - left));
}

int lzw_decode(const struct codec_job *job)
{
	struct decoder d = {
		.src = job->src,
		.bit = 8 * LZW_HEADER_SIZE,
		.end_bit = 8 * min_t(unsigned int, job->slen, MAX_READ),
		.width = LZW_MIN_WIDTH,
		.dst = job->dst,
		.capacity = job->dlen,
		.starts = job->workspace,
	};

	if (read_header(&d, job->src, job->slen))
		return -EBADMSG;
	d.next = d.first_phrase;

	while (d.bit < d.end_bit) {
		unsigned int start = d.bit, group = LZW_GROUP * d.width;
		unsigned int left = (d.end_bit - d.bit) / d.width;
		unsigned int at_width = d.width < d.max_width ? (1U << d.width) + 1 - d.next : ~0U;
		int result = decode_codes(&d, min_t(unsigned int, left, at_width));

		if (result < 0)
			return result;
		if (result == MORE && left < at_width)
			return ends_cleanly(&d) ? (int)d.length : -EBADMSG;

		d.bit = start + DIV_ROUND_UP(d.bit - start, group) * group;
		d.width++;
		if (result == CLEARED) {
			d.width = LZW_MIN_WIDTH;
			d.next = d.first_phrase;
		}
	}
	return d.length;
}
