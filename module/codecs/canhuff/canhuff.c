// SPDX-License-Identifier: GPL-2.0-only
/* canhuff's modes: which one an input gets, and the loops over their blocks. */
#include "codecs/canhuff/delta_encoder.h"
#include "codecs/canhuff/patterns.h"
#include "codecs/stream.h"

union canhuff_workspace {
	struct delta_encoder encoder;
	struct delta_decoder decoder;
	struct pattern_decoder patterns;
	struct own_decoder own;
};

static int encode_bytes(const struct codec_job *job, struct own_encoder *own, unsigned int *mode)
{
	struct bit_writer writer = bit_writer_at(job->dst, job->dlen);

	*mode = CANHUFF_BYTES;
	for (size_t at = 0; at < job->slen; at += CANHUFF_BLOCK_SIZE)
		write_own_coded(&writer, &canhuff_tables.length_book, job->src + at,
				min_t(size_t, job->slen - at, CANHUFF_BLOCK_SIZE), own, job->path);
	return bit_writer_finish(&writer);
}

/* Returns the length of the block, or -ENOSPC. A block that does not shrink is stored. */
static int encode_block(const struct codec_job *job, size_t at, size_t done,
			enum delta_block_kind kind, struct delta_encoder *encoder)
{
	size_t size = delta_block_size(delta_block_at(at, job->slen)), capacity = job->dlen - done;
	u8 *dst = job->dst + done;
	int length = -ENOSPC;

	if (!capacity)
		return -ENOSPC;
	if (kind == DELTA_BLOCK_TOKENS) {
		kcodec_delta_parse(encoder, encoder->word_count);
		length = kcodec_delta_write(encoder, dst, capacity, job->path);
	} else if (kind == DELTA_BLOCK_OWN_CODE) {
		struct bit_writer writer = bit_writer_at(dst, capacity);

		write_bits(&writer, DELTA_BLOCK_OWN_CODE, 8);
		write_own_coded(&writer, &kcodec_canhuff_delta_tables.length_book, job->src + at,
				size, &encoder->own, job->path);
		length = bit_writer_finish(&writer);
	}
	if (length >= 0 && length <= size)
		return length;

	if (capacity <= size)
		return -ENOSPC;
	dst[0] = DELTA_BLOCK_STORED;
	memcpy(dst + 1, job->src + at, size);
	return 1 + size;
}

static int encode(const struct codec_job *job, unsigned int *mode)
{
	struct delta_encoder *encoder = &((union canhuff_workspace *)job->workspace)->encoder;
	const struct kcodec_canhuff_delta_tables *tables = &kcodec_canhuff_delta_tables;
	bool one_block = job->slen <= DELTA_BLOCK_SIZE;
	size_t done = 0;

	if (!one_block && kcodec_delta_prefers_own_code(tables, encoder, job->src, job->slen))
		return encode_bytes(job, &encoder->own, mode);

	*mode = CANHUFF_DELTA;
	for (size_t at = 0; at < job->slen; at += DELTA_BLOCK_SIZE) {
		enum delta_block_kind kind;
		int length;

		kind = kcodec_delta_choose(tables, encoder, job->src, at, job->slen);
		if (one_block && kind == DELTA_BLOCK_OWN_CODE)
			return encode_bytes(job, &encoder->own, mode);
		length = encode_block(job, at, done, kind, encoder);
		if (length < 0)
			return length;
		done += length;
	}
	return done;
}

/* Decodes the block at byte *@next of the body, and moves *@next past it. */
static bool decode_block(const struct codec_job *job, size_t *next, size_t at)
{
	union canhuff_workspace *work = job->workspace;
	struct delta_block block = delta_block_at(at, job->dlen);
	size_t size = delta_block_size(block);
	struct bit_reader reader;
	u8 spare[WORD_SIZE];

	if (*next >= job->slen)
		return false;
	switch (job->src[*next]) {
	case DELTA_BLOCK_STORED:
		if (job->slen - *next <= size)
			return false;
		memcpy(job->dst + at, job->src + *next + 1, size);
		*next += 1 + size;
		return true;
	case DELTA_BLOCK_OWN_CODE:
		reader = kcodec_bit_reader_at(job->src, job->slen, spare);
		reader.position = 8 * (*next + 1);
		if (!read_own_coded(&reader, &kcodec_canhuff_delta_tables.length_book,
				    job->dst + at, size, &work->own, job->path))
			return false;
		*next = DIV_ROUND_UP(reader.position, 8);
		return bit_reader_ended(&reader, *next);
	default:
		return kcodec_delta_read(job, next, job->dst + at - block.start, block,
					 &work->decoder);
	}
}

static int decode_delta(const struct codec_job *job)
{
	size_t next = 0;

	for (size_t at = 0; at < job->dlen; at += DELTA_BLOCK_SIZE)
		if (!decode_block(job, &next, at))
			return -EBADMSG;
	return next == job->slen ? 0 : -EBADMSG;
}

static int decode_bytes_or_patterns(const struct codec_job *job, unsigned int mode)
{
	union canhuff_workspace *work = job->workspace;
	u8 spare[WORD_SIZE];
	struct bit_reader reader = kcodec_bit_reader_at(job->src, job->slen, spare);

	prefetch_stream(job->src, min_t(size_t, job->slen, DELTA_BLOCK_SIZE));
	for (size_t at = 0; at < job->dlen; at += CANHUFF_BLOCK_SIZE) {
		size_t size = min_t(size_t, job->dlen - at, CANHUFF_BLOCK_SIZE);
		bool valid;

		if (mode == CANHUFF_BYTES)
			valid = read_own_coded(&reader, &canhuff_tables.length_book, job->dst + at,
					       size, &work->own, job->path);
		else
			valid = kcodec_canhuff_read_patterns(&reader, job->dst + at, size,
							     &work->patterns, job->path);
		if (!valid)
			return -EBADMSG;
	}
	return bit_reader_ended(&reader, job->slen) ? 0 : -EBADMSG;
}

static int decode(const struct codec_job *job, unsigned int mode)
{
	return mode == CANHUFF_DELTA ? decode_delta(job) : decode_bytes_or_patterns(job, mode);
}

static const struct stream_tables bytes_tables = {
	.id = &canhuff_tables_id,
	.released_id = 0x909d07f2,
};

static const struct stream_tables delta_tables = {
	.id = &kcodec_canhuff_delta_tables_id,
	.released_id = 0xd6b71fd2,
};

static const struct stream_format format = {
	.encode = encode,
	.decode = decode,
	.modes = {
		[CANHUFF_BYTES] = &bytes_tables,
		[CANHUFF_PATTERNS] = &bytes_tables,
		[CANHUFF_DELTA] = &delta_tables,
	},
};

static int compress(const struct codec_job *job)
{
	return kcodec_stream_compress(&format, job);
}

/*
 * A page fault finds the caches cold, and the misses then add half as much again
 * to the decoding. Asking for the memory before the header is read lets them overlap.
 */
static int decompress(const struct codec_job *job)
{
	struct codec_job body;

	__builtin_prefetch(job->src);
	__builtin_prefetch(&kcodec_canhuff_delta_tables_id);
	__builtin_prefetch(&kcodec_canhuff_delta_tables.masks);
	__builtin_prefetch(job->workspace);
	prefetch_quarter(job->dst, job->dlen, 0);

	if (stream_open_page(job, CANHUFF_DELTA, &delta_tables, &body))
		return decode_delta(&body) ?: (int)body.dlen;
	return kcodec_stream_decompress(&format, job);
}

static bool is_foreign(const u8 *src, unsigned int slen)
{
	return kcodec_stream_is_foreign(&format, src, slen);
}

DEFINE_KCODEC(canhuff, compress, decompress,
	      .name = "canhuff",
	      .workspace_size = sizeof(union canhuff_workspace),
	      .bound = kcodec_stream_bound,
	      .is_foreign = is_foreign,
	      .tables_size = sizeof(canhuff_tables) + sizeof(kcodec_canhuff_delta_tables));
