// SPDX-License-Identifier: GPL-2.0-only
/*
 * The LZW decoder. Every phrase in the dictionary is already in the output: it is
 * what one code wrote, and the first byte that the next code wrote. So the
 * dictionary is only a list of the places where codes began to write.
 */
#include "arch/select.h"
#include "codecs/lzw/lzw.h"
#include "coding/word.h"

/*
 * The decoder looks at no more than MAX_READ bytes, so that positions in bits fit
 * an unsigned int. That changes no result: even with a clear code and its padding
 * after every byte, one group of the narrowest codes gives a byte of data, so the
 * output overflows first.
 */
#define MAX_READ (16 * KCODEC_MAX_SIZE)
static_assert(LZW_HEADER_SIZE + LZW_MIN_WIDTH * (KCODEC_MAX_SIZE + 2) < MAX_READ);
static_assert(8ULL * (MAX_READ + LZW_MAX_WIDTH) <= ~0U);

/*
 * The fast loop takes a quad, half a group, from each word that it loads. A group
 * starts on a byte. So does every quad of even width, and a quad of odd width starts
 * at most 4 bits into one.
 */
#define QUAD (LZW_GROUP / 2)
static_assert(QUAD * LZW_MAX_WIDTH <= 64 && 4 + QUAD * (LZW_MAX_WIDTH - 1) <= 64);

/*
 * The fast loop copies whole chunks, and most phrases fit in one. A chunk's source lies
 * before its target, so both are within the output if target <= capacity - CHUNK.
 */
#define CHUNK 16
static_assert(CHUNK == 2 * WORD_SIZE, "a chunk is copied as two words");

/* The last phrase ends where the code after it starts, which takes one more entry. */
static_assert((LZW_MAX_CODES + 1) * sizeof(u32) <= LZW_WORKSPACE_SIZE);

struct decoder {
	const u8 *src;
	unsigned int bit, end_bit;
	unsigned int width;
	u8 *dst;
	unsigned int length, capacity;
	/* Phrase c is dst[starts[c]] to dst[starts[c + 1]], inclusive. Literals start at 0. */
	u32 *starts;
	unsigned int next;	/* the phrase that starts with the coming code */
	struct lzw_variant variant;
	enum cpu_path path;
};

/* The results of decoding a code, other than errors. */
enum { MORE, CLEARED };

/* Decodes one code of any kind, and touches no byte that it does not need. */
static int decode_carefully(struct decoder *d)
{
	unsigned int last = d->bit + d->width - 1, code, extra = 0;
	u32 *starts = d->starts;
	u8 *out = d->dst + d->length;

	/* Load the four bytes that end with the code. The header makes sure that they exist. */
	static_assert(sizeof(u32) <= LZW_HEADER_SIZE + 1);
	code = get_unaligned_le32(d->src + last / 8 - 3) << (~last % 8) >> (32 - d->width);
	d->bit += d->width;
	if (code >= d->next || code >= d->variant.max_codes)
		return -EBADMSG;
	if (code >= LZW_LITERALS && code < d->variant.first_phrase)
		return d->next == d->variant.first_phrase ? -EBADMSG : CLEARED;

	if (d->next <= d->variant.max_codes)
		starts[d->next++] = d->length;
	if (code >= LZW_LITERALS)
		extra = starts[code + 1] - starts[code];
	if (d->length + extra >= d->capacity)
		return -ENOSPC;

	/* The phrase's last byte may be the first that this code writes. */
	memcpy(out, d->dst + starts[code], extra);
	out[extra] = code < LZW_LITERALS ? code : d->dst[starts[code + 1]];
	d->length += extra + 1;
	return MORE;
}

/* The part of the decoder that the fast loop keeps in registers. */
struct cursor {
	u8 *dst;
	u32 *starts;
	size_t length;
	size_t limit;	/* the last position at which a chunk may start */
	size_t newest;	/* the phrase that the coming code's first byte completes */
};

/* Writes a phrase that is long, or the newest. Returns false if it is too near the end. */
static __always_inline bool copy_rare_phrase(struct cursor *c, size_t from, size_t extra,
					     bool is_newest)
{
	size_t at = c->length, end;
	u8 last;

	/* Hide these, so that GCC does not prepare this rare case within the common one. */
	OPTIMIZER_HIDE_VAR(from);
	OPTIMIZER_HIDE_VAR(at);
	end = at + extra;
	if (unlikely(end > c->limit))
		return false;
	/* The newest phrase ends in the byte that is about to be written: its own first. */
	last = c->dst[is_newest ? from : from + extra];
	do {
		u64 low = load_word(c->dst + from), high = load_word(c->dst + from + WORD_SIZE);

		store_word(c->dst + at, low);
		store_word(c->dst + at + WORD_SIZE, high);
		from += CHUNK;
		at += CHUNK;
	} while (at < end);
	c->dst[end] = last;
	return true;
}

/*
 * To the table, a literal is the one-byte phrase at the start of the output. Its
 * value is swapped in without a branch, which would be mispredicted.
 */
static __always_inline void copy_short_phrase(struct cursor *c, size_t from, size_t code)
{
	u64 low = select_below(code, LZW_LITERALS, code, load_word(c->dst + from));
	u64 high = load_word(c->dst + from + WORD_SIZE);

	store_word(c->dst + c->length, low);
	store_word(c->dst + c->length + WORD_SIZE, high);
}

/* Returns false, having done nothing, if the code is one for decode_carefully(). */
static __always_inline bool decode_quickly(struct cursor *c, size_t code)
{
	size_t from, extra;

	if (unlikely(code == LZW_CLEAR || c->length > c->limit))
		return false;
	if (likely(code < c->newest)) {
		from = c->starts[code];
		extra = c->starts[code + 1] - (u32)from;
		if (likely(extra < CHUNK))
			copy_short_phrase(c, from, code);
		else if (!copy_rare_phrase(c, from, extra, false))
			return false;
	} else {
		if (code > c->newest || code < LZW_LITERALS)
			return false;
		from = c->starts[code];
		extra = c->length - from;
		if (!copy_rare_phrase(c, from, extra, true))
			return false;
	}
	c->starts[++c->newest] = c->length;
	c->length += extra + 1;
	/* Without this, GCC keeps a copy of the counter for each code of a quad. */
	OPTIMIZER_HIDE_VAR(c->newest);
	return true;
}

/* Decodes up to @count quads, and returns the number of codes that it took. */
static __always_inline unsigned int decode_quads(struct decoder *d, unsigned int count)
{
	struct cursor c = { d->dst, d->starts, d->length, d->capacity - CHUNK, d->next - 1 };
	size_t bit = d->bit, width = d->width, mask = BIT(width) - 1;
	size_t stop = c.newest + QUAD * count;
	const u8 *src = d->src;

	for (; c.newest < stop; bit += QUAD * width) {
		u64 codes = load_word(src + bit / 8) >> bit % 8;

		unroll_by(4)
		for (int i = 0; i < QUAD; i++, codes >>= width)
			if (unlikely(!decode_quickly(&c, codes & mask)))
				goto stopped;
	}
stopped:
	count = c.newest + 1 - d->next;
	d->bit += count * width;
	d->next += count;
	d->length = c.length;
	return count;
}

DEFINE_CPU_PATHS(unsigned int, decode_quads, (struct decoder *d, unsigned int count), (d, count))

/* How many of the next @count codes the fast loop may take, in quads. */
static unsigned int count_quads(const struct decoder *d, unsigned int count)
{
	unsigned int bits = d->end_bit - d->bit;

	if (d->length + CHUNK > d->capacity || bits < 8 * WORD_SIZE ||
	    d->next > d->variant.max_codes)
		return 0;
	/* Each code writes starts[next], so next <= max_codes must hold for the last one. */
	count = min_t(unsigned int, count, d->variant.max_codes + 1 - d->next);
	/* The last quad starts (count - QUAD) * width bits from here, and loads a word. */
	count = min_t(unsigned int, count, (bits - 8 * WORD_SIZE) / d->width + QUAD);
	return count / QUAD;
}

/* Decodes @count codes of one width from the start of a group, or up to a clear code. */
static int decode_codes(struct decoder *d, unsigned int count)
{
	unsigned int done = 0;
	int result = MORE;

	while (done < count && result == MORE) {
		unsigned int quads = done % QUAD ? 0 : count_quads(d, count - done), taken = 0;

		if (quads)
			taken = on_cpu_path(d->path, decode_quads, d, quads);
		if (!taken)
			result = decode_carefully(d);
		done += taken ?: 1;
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
		.path = job->path,
	};

	if (job->slen < LZW_HEADER_SIZE || get_unaligned_be16(job->src) != LZW_MAGIC ||
	    !lzw_parse_flags(&d.variant, job->src[2]))
		return -EBADMSG;
	d.next = d.variant.first_phrase;
	memset(d.starts, 0, LZW_FIRST_PHRASE * sizeof(u32));

	while (d.bit < d.end_bit) {
		unsigned int start = d.bit, group = LZW_GROUP * d.width;
		unsigned int left = (d.end_bit - d.bit) / d.width;
		unsigned int at_width = ~0U;
		int result;

		if (d.width < d.variant.max_width)
			at_width = (1U << d.width) + 1 - d.next;
		result = decode_codes(&d, min_t(unsigned int, left, at_width));
		if (result < 0)
			return result;
		if (result == MORE && left < at_width)
			return ends_cleanly(&d) ? (int)d.length : -EBADMSG;

		d.bit = start + DIV_ROUND_UP(d.bit - start, group) * group;
		d.width++;
		if (result == CLEARED) {
			d.width = LZW_MIN_WIDTH;
			d.next = d.variant.first_phrase;
		}
	}
	return d.length;
}
