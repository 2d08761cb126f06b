// SPDX-License-Identifier: GPL-2.0-only
/*
 * A greedy LZ77 parser with one candidate, as lz4 has: the last position with the same hash.
 *
 * A match that a probe finds is extended ahead, and back over the literals before it. It is
 * measured in both directions without a branch, which leaves one unpredictable branch for
 * each sequence. The input has no spare bytes around it, so the probes keep off its ends.
 *
 * The tuned numbers suit the training pages, and text of other origins.
 */
#include "codecs/canhuff/text_encoder.h"

/*
 * A hash covers this many bytes. With 5, there are more and shorter matches. Text is then 2%
 * smaller, but both directions take about 5% longer.
 */
#define KEY_SIZE		6
/* The step grows by a byte for so many literals, which hurries through data without matches. */
#define LITERALS_PER_SKIP	32

/* A head holds a position less this, so that even an empty one has a word before it. */
#define FIRST_SOURCE		WORD_SIZE

struct text_parser {
	const u8 *data;
	u16 *heads;
	u8 *record, *literal;
	size_t anchor;		/* where the last match ended */
	/* These are constants in each copy of the loop. */
	bool large, bmi2;
};

static __always_inline u16 *head_at(const struct text_parser *p, size_t at)
{
	unsigned int bits = p->large ? TEXT_LARGE_HASH_BITS : TEXT_PAGE_HASH_BITS;

	return &p->heads[load_word(p->data + at) * key_multiplier(KEY_SIZE) >> (64 - bits)];
}

/* Returns the offset from @at to the position in a @head. In a large input it may be 0. */
static __always_inline size_t offset_to(const struct text_parser *p, size_t at, size_t head)
{
	size_t offset = at - FIRST_SOURCE - head;

	return p->large ? offset % BIT(text_layout(true).offset_bits) : offset;
}

static __always_inline u8 *add_number(u8 *to, size_t number)
{
	*to++ = min_t(size_t, number, TEXT_LONG_NUMBER);
	if (number < TEXT_LONG_NUMBER)
		return to;
	put_unaligned_le16(number, to);
	return to + sizeof(u16);
}

static __always_inline void add_record(struct text_parser *p, size_t count, size_t length,
				       size_t offset)
{
	const struct text_layout layout = text_layout(p->large);

	put_unaligned_le32((offset << layout.length_bits | length) << layout.count_bits | count,
			   p->record);
	p->record += TEXT_RECORD_SIZE;
}

/* Adds the literals up to @from, and a match from there up to @to. */
static __always_inline void add_sequence(struct text_parser *p, size_t from, size_t to,
					 size_t offset)
{
	const size_t long_count = BIT(text_layout(p->large).count_bits) - 1;
	const size_t long_length = BIT(text_layout(p->large).length_bits) - 1;
	size_t count = from - p->anchor, length = to - from - TEXT_SHORTEST;

	copy_few_literals(p->literal, p->data + p->anchor);
	if (likely(count <= FEW_LITERALS && count < long_count && length < long_length)) {
		add_record(p, count, length, offset);
	} else {
		copy_literals(p->literal, p->data + p->anchor, count);
		add_record(p, lower(count, long_count), lower(length, long_length), offset);
		if (count >= long_count)
			p->record = add_number(p->record, count - long_count);
		if (length >= long_length)
			p->record = add_number(p->record, length - long_length);
	}
	p->literal += count;
	p->anchor = to;
}

/* Follows a match from @to on, and returns where it ends. From @safe on, it goes byte by byte. */
static __always_inline size_t follow_match(const struct text_parser *p, size_t to, long shift,
					   size_t safe, size_t end)
{
	for (; to < safe; to += MEASURED_BYTES) {
		size_t bits = equal_bits_ahead(p->data + to, p->data + to, shift, p->bmi2);

		if (bits < MEASURED_AHEAD)
			return to + bits / 8;
	}
	while (to < end && p->data[to] == p->data[to + shift])
		to++;
	return to;
}

/*
 * A probe lies below "safe". It reads MEASURED_BYTES from there, and the literals before it are
 * copied with up to FEW_LITERALS more. So: last byte read < safe + MEASURED_BYTES <= @total.
 */
static_assert(FEW_LITERALS <= MEASURED_BYTES);

/* Parses the bytes from @start up to @end, of the @total at @data. */
static __always_inline void parse(struct text_encoder *encoder, const u8 *data, size_t start,
				  size_t end, size_t total, bool large, bool bmi2)
{
	const long safe = min_t(long, end - TEXT_SHORTEST + 1, total - MEASURED_BYTES);
	struct text_parser p = {
		.data = data, .heads = encoder->heads, .record = encoder->records,
		.literal = encoder->literals, .anchor = start, .large = large, .bmi2 = bmi2,
	};

	for (long at = start ?: FIRST_SOURCE + 1; at < safe;) {
		u16 *head = head_at(&p, at);
		size_t earlier = *head, offset = offset_to(&p, at, earlier), from, to;
		const u8 *source = large ? data + at - offset : data + FIRST_SOURCE + earlier;

		*head = at - FIRST_SOURCE;
		if (get_unaligned_le32(data + at) != get_unaligned_le32(source) ||
		    (large && !offset)) {
			at += 1 + (at - p.anchor) / LITERALS_PER_SKIP;
			continue;
		}
		to = at + equal_bits_ahead(data + at, source, 0, bmi2) / 8;
		if (unlikely(to == at + MEASURED_BYTES))
			to = follow_match(&p, to, -offset, safe, end);
		to = min_t(size_t, to, end);
		from = at - min_t(size_t, at - p.anchor, equal_bytes_behind(data + at, -offset));
		add_sequence(&p, from, to, offset);
		at = to;
		if (at < safe)
			*head_at(&p, to - 2) = to - 2 - FIRST_SOURCE;
	}
	memcpy(p.literal, data + p.anchor, end - p.anchor);
	encoder->literal_count = p.literal - encoder->literals + end - p.anchor;
	encoder->records_size = p.record - encoder->records;
}

static __always_inline void parse_block(struct text_encoder *encoder, const struct codec_job *job,
					size_t start, size_t end, bool bmi2)
{
	if (job->slen > TEXT_BLOCK_SIZE)
		parse(encoder, job->src, start, end, job->slen, true, bmi2);
	else
		parse(encoder, job->src, 0, end, job->slen, false, bmi2);
}

DEFINE_CPU_PATHS(void, parse_block,
		 (struct text_encoder *encoder, const struct codec_job *job, size_t start,
		  size_t end),
		 (encoder, job, start, end, WITH_BMI2))

/* The zeros at the end of a block are not sent. Returns where they start. */
static size_t find_zeros(const u8 *data, size_t start, size_t end)
{
	for (; end >= start + 2 * WORD_SIZE; end -= 2 * WORD_SIZE)
		if (load_word(data + end - WORD_SIZE) | load_word(data + end - 2 * WORD_SIZE))
			break;
	while (end > start && !data[end - 1])
		end--;
	return end;
}

void kcodec_canhuff_parse_text(struct text_encoder *encoder, const struct codec_job *job,
			       size_t start)
{
	size_t end = find_zeros(job->src, start, min_t(size_t, start + TEXT_BLOCK_SIZE, job->slen));

	if (!start)
		memset(encoder->heads, 0, job->slen > TEXT_BLOCK_SIZE ? sizeof(encoder->heads) :
		       sizeof(u16) << TEXT_PAGE_HASH_BITS);
	on_cpu_path(job->path, parse_block, encoder, job, start, end);
}
