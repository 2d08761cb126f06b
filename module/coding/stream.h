/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Every algorithm but lzw puts its stream in this envelope. A header names the
 * tables, the mode and the length of the data. Data that does not shrink is
 * stored as it is.
 */
#ifndef KCODEC_STREAM_H
#define KCODEC_STREAM_H

#include "coding/job.h"

#define STREAM_MAX_MODES	8
/* With the released tables, data of this length has a header of this byte plus its mode. */
#define STREAM_IMPLIED_LENGTH	4096
#define STREAM_PAGE_HEADER	0x20

/**
 * struct stream_tables - the trained tables that a mode depends on
 * @id: the trainer's checksum of the tables in this build
 * @released_id: the checksum of the project's own tables. A stream that was
 *	written with any others carries @id, so that no other build misreads it.
 * @borrowed: other files of tables that the mode needs too. If one of those is not the
 *	released one, it changes the checksum that a stream carries.
 */
struct stream_tables {
	const u32 *id;
	u32 released_id;
	const struct stream_tables *borrowed[2];
};

/**
 * struct stream_format - the algorithm inside the envelope
 * @encode: writes the body for @job->src, and sets @mode unless it is 0. Returns
 *	the body's length (at least 1), or -ENOSPC if that exceeds @job->dlen or
 *	the data is not worth coding. The capacity decides nothing else: a body
 *	that fits is the same.
 * @decode: turns the body @job->src into exactly @job->dlen bytes. Neither is
 *	empty, and the body is the shorter. Returns 0 or -EBADMSG.
 * @modes: the tables of each mode, or NULL for a mode that is not defined
 */
struct stream_format {
	int (*encode)(const struct codec_job *job, unsigned int *mode);
	int (*decode)(const struct codec_job *job, unsigned int mode);
	const struct stream_tables *modes[STREAM_MAX_MODES];
};

unsigned int kcodec_stream_bound(unsigned int slen);
int kcodec_stream_compress(const struct stream_format *format, const struct codec_job *job);
int kcodec_stream_decompress(const struct stream_format *format, const struct codec_job *job);
bool kcodec_stream_is_foreign(const struct stream_format *format, const u8 *src, unsigned int slen);

/*
 * A shortcut past kcodec_stream_decompress(), for a decoder so fast that the general
 * checks would show. If @job is a page in @mode, with the released @tables and room
 * for it, this fills in @body as that function would, and returns true. @tables must
 * borrow none.
 */
static __always_inline bool stream_open_page(const struct codec_job *job, unsigned int mode,
					     const struct stream_tables *tables,
					     struct codec_job *body)
{
	*body = *job;
	body->src++;
	body->slen--;
	body->dlen = STREAM_IMPLIED_LENGTH;
	return job->src[0] == STREAM_PAGE_HEADER + mode && *tables->id == tables->released_id &&
	       body->slen && job->slen <= body->dlen && job->dlen >= body->dlen;
}

#endif /* KCODEC_STREAM_H */
