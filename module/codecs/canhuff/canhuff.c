// SPDX-License-Identifier: GPL-2.0-only
/* Each block has a code of its own, which keeps the workspace small. */
#include "codecs/canhuff/words.h"
#include "codecs/stream.h"
#include "coding/noise.h"

#define PRICE_STEP 4

union canhuff_workspace {
	u32 noise[NOISE_SCRATCH_SIZE / sizeof(u32)];
	struct {
		union {
			struct own_encoder encoder;
			struct own_decoder decoder;
		};
		struct canhuff_split split;
	};
};

DEFINE_CPU_PATHS(size_t, split_words, (const u8 *src, size_t size, struct canhuff_split *split),
		 (&canhuff_tables, src, size, split, WITH_BMI2))

DEFINE_CPU_PATHS(void, join_words, (const struct canhuff_split *split, u8 *dst, size_t size),
		 (&canhuff_tables, split, dst, size, WITH_BMI2))

static void write_bytes(const struct codec_job *job, struct bit_writer *writer, const u8 *bytes,
			size_t count)
{
	union canhuff_workspace *work = job->workspace;

	if (!count)
		return;
	kcodec_own_code_count(&work->encoder, bytes, count);
	kcodec_own_code_build(&work->encoder);
	kcodec_own_code_write(&work->encoder, &canhuff_tables.length_book, writer);
	kcodec_write_byte_streams(writer, work->encoder.codewords, bytes, count, job->path);
}

static bool read_bytes(const struct codec_job *job, struct bit_reader *reader, u8 *bytes,
		       size_t count)
{
	union canhuff_workspace *work = job->workspace;

	if (!count)
		return true;
	return kcodec_own_code_read(&work->decoder, &canhuff_tables.length_book, reader) &&
	       kcodec_read_byte_streams(reader, work->decoder.table, bytes, count, job->path);
}

static void write_words(const struct codec_job *job, struct bit_writer *writer, const u8 *src,
			size_t size)
{
	struct canhuff_split *split = &((union canhuff_workspace *)job->workspace)->split;
	size_t literals = on_cpu_path(job->path, split_words, src, size, split);
	size_t words = size / WORD_SIZE;
	struct book_costs bill;
	unsigned int book;

	kcodec_cost_of_bytes(&bill, canhuff_tables.pattern_prices, split->patterns, words,
			     PRICE_STEP);
	book = cheapest_book(&bill, CANHUFF_BOOKS).book;
	write_bits(writer, book, CANHUFF_BOOK_BITS);
	kcodec_write_byte_streams(writer, canhuff_tables.pattern_books[book].codewords,
				  split->patterns, words, job->path);
	write_bytes(job, writer, split->literals, literals);
}

static bool read_words(const struct codec_job *job, struct bit_reader *reader, u8 *dst, size_t size)
{
	struct canhuff_split *split = &((union canhuff_workspace *)job->workspace)->split;
	unsigned int book = read_bits(reader, CANHUFF_BOOK_BITS);

	if (!kcodec_read_byte_streams(reader, canhuff_tables.pattern_books[book].table,
				      split->patterns, size / WORD_SIZE, job->path) ||
	    !read_bytes(job, reader, split->literals, count_literals(&canhuff_tables, split, size)))
		return false;
	on_cpu_path(job->path, join_words, split, dst, size);
	return true;
}

static int encode(const struct codec_job *job, unsigned int *mode)
{
	struct bit_writer writer = bit_writer_at(job->dst, job->dlen);

	*mode = canhuff_choose_mode(job->src, job->slen);
	if (*mode == CANHUFF_BYTES && kcodec_looks_like_noise(job->src, job->slen, job->workspace))
		return -ENOSPC;

	for (size_t at = 0; at < job->slen; at += CANHUFF_BLOCK_SIZE) {
		size_t size = min_t(size_t, job->slen - at, CANHUFF_BLOCK_SIZE);

		if (*mode == CANHUFF_WORDS)
			write_words(job, &writer, job->src + at, size);
		else
			write_bytes(job, &writer, job->src + at, size);
	}
	return bit_writer_finish(&writer);
}

static int decode(const struct codec_job *job, unsigned int mode)
{
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(job->src, job->slen, spare);

	for (size_t at = 0; at < job->dlen; at += CANHUFF_BLOCK_SIZE) {
		size_t size = min_t(size_t, job->dlen - at, CANHUFF_BLOCK_SIZE);

		if (mode == CANHUFF_WORDS ? !read_words(job, &reader, job->dst + at, size) :
					    !read_bytes(job, &reader, job->dst + at, size))
			return -EBADMSG;
	}
	return bit_reader_ended(&reader, job->slen) ? 0 : -EBADMSG;
}

static const struct stream_tables tables = {
	.id = &canhuff_tables_id,
	.released_id = 0x909d07f2,
};

static const struct stream_format format = {
	.encode = encode,
	.decode = decode,
	.modes = { [0 ... CANHUFF_MODES - 1] = &tables },
};

DEFINE_STREAM_KCODEC(canhuff, &format,
		     .name = "canhuff",
		     .workspace_size = sizeof(union canhuff_workspace),
		     .tables_size = sizeof(canhuff_tables));
