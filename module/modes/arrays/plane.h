/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Codes a byte plane: those bytes of an array that have one place in its elements.
 * A plane is anything from constant to noise, so each one says how it is coded.
 * Documentation/formats/arrays.rst has the format.
 */
#ifndef KCODEC_ARRAYS_PLANE_H
#define KCODEC_ARRAYS_PLANE_H

#include "coding/own_code.h"

#define PLANE_MAX_SIZE	4096

enum plane_kind {
	PLANE_CONSTANT,
	PLANE_RAW,
	PLANE_BOOK,
	PLANE_OWN_CODE,
	PLANE_RUNS,
};

#define PLANE_KIND_BITS	3
#define PLANE_BOOK_BITS	5
#define PLANE_BOOKS	BIT(PLANE_BOOK_BITS)

/* An own code sends its lengths in rows of eight, after a bit for each row that has any. */
#define PLANE_ROWS		32
#define PLANE_LENGTH_BITS	4

/*
 * A book is a fixed code for the bytes below @symbols, in which a larger byte never
 * has a shorter codeword. @counts[i] codewords have i + 1 bits.
 */
struct plane_book {
	u16 symbols;
	u8 counts[BYTE_CODE_BITS];
};

/* The books are sorted by their number of symbols. */
extern const struct plane_book kcodec_plane_books[PLANE_BOOKS];

/* Each run is @gaps[i] times a plane's commonest byte, and then @ends[i]. */
struct plane_runs {
	u8 gaps[PLANE_MAX_SIZE];
	u8 ends[PLANE_MAX_SIZE];
};

#define PLANE_SAMPLE_SIZE 128

/* @tally[v] counts the sampled @bytes that equal v, and @not_below[v] those that are v or more. */
struct plane_sample {
	size_t size;
	u8 bytes[PLANE_SAMPLE_SIZE];
	u8 tally[256];
	u8 not_below[256 + 1];
};

struct plane_encoder {
	struct own_encoder own;
	struct plane_runs runs;
	struct plane_sample sample;
};

struct plane_decoder {
	struct own_decoder own;
	struct plane_runs runs;
};

/* How a plane is to be coded. @value is its constant, its commonest byte or its book. */
struct plane_choice {
	enum plane_kind kind;
	unsigned int value;
};

/* Chooses on a sample, but never a kind that cannot hold the plane. @count is at least 1. */
struct plane_choice kcodec_choose_plane(const u8 *bytes, size_t count, bool may_have_runs,
					struct plane_sample *sample, enum cpu_path path);

/* @count is at most PLANE_MAX_SIZE, and the reader has to know it. */
void kcodec_write_plane(struct bit_writer *writer, const u8 *bytes, size_t count,
			struct plane_encoder *work, enum cpu_path path);

/* Returns false if the plane is not valid. */
bool kcodec_read_plane(struct bit_reader *reader, u8 *bytes, size_t count,
		       struct plane_decoder *work, enum cpu_path path);

/* Raw bytes are sent as they are, after zeros that fill the current byte of the stream. */
void kcodec_write_raw(struct bit_writer *writer, const u8 *bytes, size_t count);
bool kcodec_read_raw(struct bit_reader *reader, u8 *bytes, size_t count);

#endif /* KCODEC_ARRAYS_PLANE_H */
