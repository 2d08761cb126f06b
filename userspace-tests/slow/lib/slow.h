/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Inputs that are built to be slow. For each KCODEC(ID, ...) in codecs/list.h,
 * slow/ID.c defines the list slow_inputs_ID[].
 */
#ifndef KCODEC_SLOW_H
#define KCODEC_SLOW_H

#include "../../unit/lib/samples.h"
#include "kcodec.h"

/**
 * struct slow_input - one way to make an algorithm slow
 * @name: serves as a file's name too. NULL ends a list.
 * @fill: writes the input for one call of @size bytes, from 1 to KCODEC_MAX_SIZE.
 *	It draws on @random, so that the calls of a benchmark differ.
 * @parameter: goes to @fill, so that one function can serve several inputs
 */
struct slow_input {
	const char *name;
	void (*fill)(u8 *data, unsigned int size, unsigned int parameter, u64 *random);
	unsigned int parameter;
};

/* Returns NULL if the algorithm has no list. */
const struct slow_input *slow_inputs_of(const struct kcodec *codec);

/* Random bytes, out of @values different ones. */
void fill_alphabet(u8 *data, unsigned int size, unsigned int values, u64 *random);

/* Random letters and spaces, out of up to 26 different ones. They pass for text. */
void fill_letters(u8 *data, unsigned int size, unsigned int letters, u64 *random);

/* Records of @record_size bytes, which are equal but for one random byte. */
void fill_records(u8 *data, unsigned int size, unsigned int record_size, u64 *random);

/* Noise in which one byte in @spacing is zero. At 64, the test for noise just lets it by. */
void fill_near_noise(u8 *data, unsigned int size, unsigned int spacing, u64 *random);

/* Noise in which one word in @spacing has six bytes. At 3, it just passes for numbers. */
void fill_long_numbers(u8 *data, unsigned int size, unsigned int spacing, u64 *random);

/*
 * For the array mode: words whose differences make eight planes that all need coding.
 * If @percent_zero is 63 or more, each plane is coded as runs, with two codes.
 */
void fill_planes(u8 *data, unsigned int size, unsigned int percent_zero, u64 *random);

#endif /* KCODEC_SLOW_H */
