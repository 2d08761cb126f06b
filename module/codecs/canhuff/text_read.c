// SPDX-License-Identifier: GPL-2.0-only
/*
 * Decodes the blocks of the text mode: first a block's literals, and then its records.
 * It writes straight to the output, which has no spare bytes. So a usual sequence is copied
 * in whole words, and one that is long or near an end takes a careful path.
 */
#include "codecs/canhuff/text.h"
#include "coding/prefetch.h"

/* A usual sequence writes at most this many bytes, from where its literals start. */
#define USUAL_REACH	(FEW_LITERALS + MATCH_PIECE)

struct text_reader {
	const u8 *record, *records_end, *literal;
	u8 *data;		/* the start of the output */
	u8 *out, *end;		/* within the block */
};

/* Adds the next number to *@value. Returns false if the records end before it does. */
static __always_inline bool add_number(struct text_reader *r, size_t *value)
{
	size_t number;

	if (r->record >= r->records_end)
		return false;
	number = *r->record++;
	if (unlikely(number == TEXT_LONG_NUMBER)) {
		if (r->records_end - r->record < sizeof(u16))
			return false;
		number = get_unaligned_le16(r->record);
		r->record += sizeof(u16);
	}
	*value += number;
	return true;
}

/* Fills @to up to @end from @offset bytes before, and touches nothing outside the output. */
static noinline void copy_exactly(const u8 *data, u8 *to, u8 *end, size_t offset)
{
	/* copy_match() may load the word before its match. */
	for (; to < end && to - data < WORD_SIZE; to++)
		*to = *(to - offset);
	if (end - to > MATCH_PIECE) {
		copy_match(to, end - MATCH_PIECE, offset);
		to = end - MATCH_PIECE;
	}
	for (; offset >= WORD_SIZE && end - to >= WORD_SIZE; to += WORD_SIZE)
		copy_word(to, to - offset);
	for (; to < end; to++)
		*to = *(to - offset);
}

static __always_inline bool run_carefully(struct text_reader *r, struct text_layout layout,
					  size_t count, size_t length, size_t offset)
{
	size_t room = r->end - r->out, before;

	if ((count == BIT(layout.count_bits) - 1 && !add_number(r, &count)) ||
	    (length == BIT(layout.length_bits) - 1 && !add_number(r, &length)))
		return false;
	length += TEXT_SHORTEST;
	before = r->out - r->data + count;
	if (offset - 1 >= before)
		return false;

	if (likely(count + length + MATCH_PIECE <= room && before >= WORD_SIZE)) {
		copy_literals(r->out, r->literal, count);
		copy_match(r->out + count, r->out + count + length, offset);
	} else {
		if (count + length > room)
			return false;
		memcpy(r->out, r->literal, count);
		copy_exactly(r->data, r->out + count, r->out + count + length, offset);
	}
	r->literal += count;
	r->out += count + length;
	return true;
}

/* A usual sequence has no numbers, and needs one copy for its literals and one for its match. */
static __always_inline bool is_short(struct text_layout layout, size_t count, size_t length)
{
	return count <= FEW_LITERALS && count < BIT(layout.count_bits) - 1 &&
	       length <= MATCH_PIECE - TEXT_SHORTEST && length < BIT(layout.length_bits) - 1;
}

static __always_inline bool run_records(struct text_reader *shared, struct text_layout layout)
{
	/* This address is an integer, because the output may be shorter than USUAL_REACH. */
	const unsigned long last_usual = (unsigned long)shared->end - USUAL_REACH;
	const u8 *const last_record = shared->records_end - TEXT_RECORD_SIZE;
	struct text_reader r = *shared;

	while (r.record <= last_record) {
		/* The byte before a record is always there, and the one behind it may not be. */
		size_t record = get_unaligned_le32(r.record - 1) >> 8;
		size_t count = record % BIT(layout.count_bits);
		size_t length = (record >> layout.count_bits) % BIT(layout.length_bits);
		size_t offset = record >> (layout.count_bits + layout.length_bits);

		r.record += TEXT_RECORD_SIZE;
		if (likely(is_short(layout, count, length) && offset >= WORD_SIZE &&
			   (unsigned long)r.out <= last_usual &&
			   offset <= r.out + count - r.data)) {
			copy_few_literals(r.out, r.literal);
			r.literal += count;
			r.out += count;
			copy_piece(r.out, r.out - offset);
			r.out += length + TEXT_SHORTEST;
		} else if (!run_carefully(&r, layout, count, length, offset)) {
			return false;
		}
	}
	shared->literal = r.literal;
	shared->out = r.out;
	return r.record == r.records_end;
}

static __always_inline bool run_block(struct text_reader *r, bool large)
{
	return large ? run_records(r, text_layout(true)) : run_records(r, text_layout(false));
}

DEFINE_CPU_PATHS(bool, run_block, (struct text_reader *r, bool large), (r, large))

/* Decodes the literals that follow the records at byte *@next, and moves that behind them. */
static bool read_literals(struct text_decoder *decoder, const struct codec_job *job,
			  struct text_header header, size_t *next)
{
	const struct byte_code *book = &kcodec_canhuff_text_tables.books[header.book];
	size_t coded = header.rounds * TEXT_ROUND;
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(job->src, job->slen, spare);

	/* A page fault finds the caches cold, and would meet the table's misses one by one. */
	if (coded)
		prefetch_bytes(book->table, sizeof(book->table));
	memcpy(decoder->literals + coded, job->src + *next, header.raw);
	reader.position = 8 * (*next + header.raw);
	if (!kcodec_read_byte_streams(&reader, book->table, decoder->literals, coded, job->path))
		return false;
	*next = DIV_ROUND_UP(reader.position, 8);
	return bit_reader_ended(&reader, *next);
}

/* Decodes the block at byte *@next of the body to position @start, and moves *@next past it. */
static bool read_block(struct text_decoder *decoder, const struct codec_job *job, size_t *next,
		       size_t start)
{
	size_t size = min_t(size_t, job->dlen - start, TEXT_BLOCK_SIZE), literals, left;
	struct text_header header;
	struct text_reader r;

	if (*next + TEXT_HEADER_SIZE > job->slen)
		return false;
	header = text_get_header(job->src + *next);
	literals = header.rounds * TEXT_ROUND + header.raw;
	*next += TEXT_HEADER_SIZE + header.records;
	if (literals > size || *next + header.raw > job->slen)
		return false;
	r = (struct text_reader){
		.record = job->src + *next - header.records, .records_end = job->src + *next,
		.literal = decoder->literals,
		.data = job->dst, .out = job->dst + start, .end = job->dst + start + size,
	};
	if (!read_literals(decoder, job, header, next) ||
	    !on_cpu_path(job->path, run_block, &r, job->dlen > TEXT_BLOCK_SIZE))
		return false;

	/* If the records have taken too many literals, this wraps round. */
	left = literals - (r.literal - decoder->literals);
	if (left > r.end - r.out)
		return false;
	memcpy(r.out, r.literal, left);
	memset(r.out + left, 0, r.end - r.out - left);
	return true;
}

int kcodec_canhuff_read_text(struct text_decoder *decoder, const struct codec_job *job)
{
	size_t next = 0;

	prefetch_stream(job->src, min_t(size_t, job->slen, PREFETCH_LIMIT));
	for (size_t start = 0; start < job->dlen; start += TEXT_BLOCK_SIZE)
		if (!read_block(decoder, job, &next, start))
			return -EBADMSG;
	return next == job->slen ? 0 : -EBADMSG;
}
