/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The envelope of every stream but lzw's: a header that names the tables, the
 * mode and the length of the data, or else the data stored as it is.
 */
#ifndef KCODEC_STREAM_H
#define KCODEC_STREAM_H

#include "codecs/codec.h"

#define STREAM_MAX_MODES 8

/**
 * struct stream_format - the algorithm inside the envelope
 * @encode: writes the body for @job->src, and sets @mode unless it is 0. Returns
 *	the body's length (at least 1), or -ENOSPC if that exceeds @job->dlen or
 *	the data is not worth coding. The capacity decides nothing else: a body
 *	that fits is the same.
 * @decode: turns the body @job->src into exactly @job->dlen bytes. Neither is
 *	empty, and the body is the shorter. Returns 0 or -EBADMSG.
 * @modes: how many modes there are
 * @tables_id: the trainer's checksum of the tables in this build
 * @released_tables_id: that of the project's own tables. Streams written with
 *	any others carry the checksum, so that no other build misreads them.
 */
struct stream_format {
	int (*encode)(const struct codec_job *job, unsigned int *mode);
	int (*decode)(const struct codec_job *job, unsigned int mode);
	unsigned int modes;
	const u32 *tables_id;
	u32 released_tables_id;
};

unsigned int stream_bound(unsigned int slen);
int stream_compress(const struct stream_format *format, const struct codec_job *job);
int stream_decompress(const struct stream_format *format, const struct codec_job *job);
bool stream_is_foreign(const struct stream_format *format, const u8 *src, unsigned int slen);

/* DEFINE_KCODEC() for an algorithm in this envelope. */
#define DEFINE_STREAM_KCODEC(id, format, ...)				\
static int id##_compress(const struct codec_job *job)			\
{									\
	return stream_compress(format, job);				\
}									\
									\
static int id##_decompress(const struct codec_job *job)			\
{									\
	return stream_decompress(format, job);				\
}									\
									\
static bool id##_is_foreign(const u8 *src, unsigned int slen)		\
{									\
	return stream_is_foreign(format, src, slen);			\
}									\
									\
DEFINE_KCODEC(id, id##_compress, id##_decompress, .bound = stream_bound, \
	      .is_foreign = id##_is_foreign, __VA_ARGS__)

#endif /* KCODEC_STREAM_H */
