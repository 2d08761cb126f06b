// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LZW decoder. Every phrase in the dictionary already stands in the output:
 * it is what one code wrote, and the first byte that the next one wrote. So the
 * dictionary is only a list of the places where codes began to write.
 */
#include "codecs/lzw/lzw.h"
#include "coding/select.h"
#include "coding/word.h"

/*
 * Even with a clear code and its padding after every byte, 9 bytes of stream
 * give a byte of data. So the output is full long before this much is read,
 * and positions in bits fit an unsigned int.
 */
#define MAX_READ (16 * KCODEC_MAX_SIZE)

/* A code and two more have 27 bits or more, and so reach into a fourth byte. */
#define LOOKAHEAD_CODES 2

/* Most phrases are no longer than this. */
#define CHUNK (2 * WORD_SIZE)

static_assert((LZW_MAX_CODES + 1) * sizeof(u32) <= LZW_WORKSPACE_SIZE);

struct decoder {
	const u8 *src;
	unsigned int bit, end_bit;
	unsigned int width;
	u8 *dst;
	unsigned int length, capacity;
	/* Phrase c is dst[starts[c]] to dst[starts[c + 1]], inclusive. 0 for a literal. */
	u32 *starts;
	unsigned int next;	/* the phrase that starts with the coming code */
	unsigned int first_phrase, max_codes, max_width;
};

/* What decoding a code gives, short of an error. */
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

/* Takes one code, and knows all the rules. */
static int decode_carefully(struct decoder *d)
{
	unsigned int last = d->bit + d->width - 1, code, extra = 0;
	u8 *out = d->dst + d->length;

	/* The four bytes that end with the code exist, thanks to the header. */
	code = get_unaligned_le32(d->src + last / 8 - 3) << (~last % 8) >> (32 - d->width);
	d->bit += d->width;
	if (code >= d->next || code >= d->max_codes)
		return -EBADMSG;
	if (code >= LZW_LITERALS && code < d->first_phrase)
		return d->next == d->first_phrase ? -EBADMSG : CLEARED;

	if (d->next <= d->max_codes)
		d->starts[d->next++] = d->length;
	if (code >= LZW_LITERALS)
		extra = d->starts[code + 1] - d->starts[code];
	if (d->length + extra >= d->capacity)
		return -ENOSPC;

	/* The phrase's last byte may be the first that this code writes. */
	memcpy(out, d->dst + d->starts[code], extra);
	out[extra] = code < LZW_LITERALS ? code : d->dst[d->starts[code + 1]];
	d->length += extra + 1;
	return MORE;
}

/*
 * Writes the @extra + 1 bytes of a phrase, and up to CHUNK - 1 more. A literal
 * passes for the one-byte phrase at the start of the output, and is swapped in
 * without a branch, which would be mispredicted.
 */
static __always_inline void copy_phrase(u8 *out, const u8 *from, size_t extra, size_t code)
{
	u64 low = select_below(code, LZW_LITERALS, code, load_word(from));
	u64 high = load_word(from + WORD_SIZE);

	store_word(out, low);
	store_word(out + WORD_SIZE, high);
	for (size_t at = CHUNK; unlikely(at <= extra); at += CHUNK) {
		low = load_word(from + at);
		high = load_word(from + at + WORD_SIZE);
		store_word(out + at, low);
		store_word(out + at + WORD_SIZE, high);
	}
}

/*
 * Takes up to @count codes, and stops before any that is out of the ordinary.
 * Returns how many it took. Each must have four bytes of stream from its start.
 */
static noinline unsigned int decode_quickly(struct decoder *d, unsigned int count)
{
	size_t next = d->next, stop = min_t(size_t, next + count, d->max_codes);
	size_t bit = d->bit, width = d->width, mask = BIT(width) - 1;
	size_t length = d->length, limit = d->capacity - min_t(size_t, d->capacity, CHUNK);
	const u8 *src = d->src;
	u32 *starts = d->starts;
	u8 *dst = d->dst;

	for (; next < stop; next++, bit += width) {
		size_t code = get_unaligned_le32(src + bit / 8) >> bit % 8 & mask, extra;

		if (unlikely(code >= next || code == LZW_CLEAR))
			break;
		starts[next] = length;
		extra = starts[code + 1] - starts[code];
		if (unlikely(length + extra >= limit))
			break;
		copy_phrase(dst + length, dst + starts[code], extra, code);
		/* The newest phrase ends in its own first byte, which the copy read too early. */
		if (unlikely(code + 1 == next))
			dst[length + extra] = dst[length];
		length += extra + 1;
	}
	count = next - d->next;
	d->next = next;
	d->bit = bit;
	d->length = length;
	return count;
}

/* Decodes @count codes of one width, or up to a clear code. */
static int decode_codes(struct decoder *d, unsigned int count)
{
	int result = MORE;

	for (; count && result == MORE; count--) {
		if (count > LOOKAHEAD_CODES)
			count -= decode_quickly(d, count - LOOKAHEAD_CODES);
		result = decode_carefully(d);
	}
	return result;
}

/* A writer fills its last byte with zeros. Anything else is part of a lost code. */
static bool ends_cleanly(const struct decoder *d)
{
	unsigned int left = d->end_bit - d->bit;

	return left < 8 && !(d->src[d->end_bit / 8 - 1] >> (8 - left));
}

int kcodec_lzw_decode(const struct codec_job *job)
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
	memset(d.starts, 0, LZW_FIRST_PHRASE * sizeof(u32));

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
