/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Codes a block as an array of numbers: as differences between its elements, split
 * into byte planes with a code each. Documentation/formats/arrays.rst has the format.
 *
 * A block's words become differences. The first few have nothing to be subtracted
 * from them, and are sent raw. Of the others, the residuals, those that are zero may
 * be dropped, and the rest are split into planes.
 */
#ifndef KCODEC_ARRAYS_BLOCK_H
#define KCODEC_ARRAYS_BLOCK_H

#include "modes/arrays/differences.h"
#include "modes/arrays/plane.h"

#define ARRAY_BLOCK_SIZE	4096
#define ARRAY_BLOCK_WORDS	(ARRAY_BLOCK_SIZE / WORD_SIZE)
#define ARRAY_MAX_PLANES	WORD_SIZE

/* These are the widths of the fields at the start of a block. */
#define ARRAY_SKIP_BITS		3
#define ARRAY_LAG_BITS		8
#define ARRAY_PLANES_BITS	2

/**
 * struct array_shape - how a block is read as an array
 * @skip: the bytes before the first word, 0 to 7. An element should not span two words.
 * @lags: in bytes, of the first differences, of the second, and so on. A 0 ends them.
 * @planes: 1, 2, 4 or 8. Bytes that lie this many apart share a plane, and so a code.
 */
struct array_shape {
	u8 skip;
	u8 lags[MAX_LAGS];
	u8 planes;
};

/* Words are split into planes in groups, of which the last may reach past the block's end. */
#define ARRAY_BUFFER_WORDS	(ARRAY_BLOCK_WORDS + ARRAY_MAX_PLANES)

/*
 * The residuals are rounded up to whole groups, and to whole bytes of the bitmap. That
 * adds up to 7 words, so in the buffer of words, and in that of planes:
 *	head + rounded residuals <= ARRAY_BLOCK_WORDS + 7 <= ARRAY_BUFFER_WORDS
 *	rounded residuals <= ARRAY_BLOCK_WORDS, which is a multiple of 8
 */
static_assert(ARRAY_MAX_PLANES <= 8 && ARRAY_BLOCK_WORDS + 7 <= ARRAY_BUFFER_WORDS);
static_assert(ARRAY_BLOCK_WORDS % 8 == 0);
static_assert(ARRAY_BLOCK_SIZE <= PLANE_MAX_SIZE);

struct array_buffers {
	u8 words[ARRAY_BUFFER_WORDS * WORD_SIZE] __aligned(WORD_SIZE);
	u8 planes[ARRAY_BLOCK_SIZE];
	u8 bitmap[ARRAY_BLOCK_WORDS / 8];
};

struct array_encoder {
	struct array_buffers buffers;
	struct plane_encoder plane;
};

struct array_decoder {
	struct array_buffers buffers;
	struct plane_decoder plane;
};

/*
 * Writes whole bytes for @size bytes of data, which are at most ARRAY_BLOCK_SIZE.
 * After the skipped ones, they must hold more words than the lags reach over.
 */
void kcodec_write_array(struct bit_writer *writer, const u8 *data, size_t size,
			const struct array_shape *shape, struct array_encoder *work,
			enum cpu_path path);

/* Returns false if the block is not valid. */
bool kcodec_read_array(struct bit_reader *reader, u8 *data, size_t size,
		       struct array_decoder *work, enum cpu_path path);

#endif /* KCODEC_ARRAYS_BLOCK_H */
