/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A sample tells an encoder what sort of data to expect, and so which parser or mode
 * suits it. Streams carry the outcome, so a better guess changes no format.
 */
#ifndef KCODEC_CONTENT_H
#define KCODEC_CONTENT_H

#include "port.h"

enum content {
	CONTENT_HEAP,		/* aligned words, or too little data to tell */
	CONTENT_RECORDS,	/* fields at any position, as in the rows of a database */
	CONTENT_PACKED,		/* machine code, debugging data, or serialised messages */
	CONTENT_RISC,		/* machine code whose instructions all have four bytes */
	CONTENT_TEXT,		/* ASCII or UTF-8 */
	CONTENT_DIGITS,		/* text that is mostly numbers */
	CONTENT_UTF16,		/* little-endian */
};

static inline bool is_text(enum content content)
{
	return content >= CONTENT_TEXT;
}

/* Tells whether matches begin and end at any byte, and seldom keep their offset. */
static inline bool is_made_of_bytes(enum content content)
{
	return content >= CONTENT_PACKED;
}

/**
 * struct content_guess - what a sample says about some data
 * @content: its sort
 * @size: how much of it that holds for. This is all of it, unless it is the end of a
 *	text file, with what seem to be zeros behind it.
 */
struct content_guess {
	enum content content;
	unsigned int size;
};

#define CONTENT_SAMPLES	32

/*
 * Looks for text only, and returns CONTENT_HEAP for anything else. Of CONTENT_SAMPLES words,
 * @most_others may be neither text nor zero. A heap is turned down after a few loads.
 */
struct content_guess kcodec_guess_text(const u8 *data, size_t size, size_t most_others);

/*
 * Tells whether text is a heap's strings, each of which ends in a zero, and not a file or rows.
 * @size is that of a guess which has found ASCII or UTF-8.
 */
bool kcodec_is_string_pool(const u8 *data, size_t size);

/* Tells all the sorts apart. */
struct content_guess kcodec_guess_content(const u8 *data, size_t size);

#endif /* KCODEC_CONTENT_H */
