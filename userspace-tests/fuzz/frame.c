// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tool's frame reader takes any bytes. If it accepts them, then with one
 * bit flipped it either refuses them or gives the same data.
 */
#include <stdlib.h>

#include "../kcodec/frame.h"
#include "lib/fuzz.h"

struct reading {
	enum status status;
	char *data;
	size_t size;
};

static struct reading read_frames(const u8 *input, size_t size)
{
	struct reading reading;
	struct transfer transfer = {
		.in = fmemopen((void *)input, size, "r"),
		.out = open_memstream(&reading.data, &reading.size),
	};

	assert_that(transfer.in && transfer.out, "out of memory");
	reading.status = frame_read(&transfer, ENGINE_NATIVE);
	fclose(transfer.in);
	fclose(transfer.out);
	return reading;
}

static void flip_a_bit(const u8 *input, size_t size, const struct reading *intact)
{
	u64 random = hash_input(input, size);
	unsigned int bit = random_below(&random, 8 * size);
	u8 *copy = memcpy(malloc(size), input, size);
	struct reading flipped;

	copy[bit / 8] ^= BIT(bit % 8);
	flipped = read_frames(copy, size);
	assert_that(flipped.status != STATUS_OK || flipped.size == intact->size,
		    "bit %u changes the size", bit);
	assert_that(flipped.size <= intact->size &&
		    !memcmp(flipped.data, intact->data, flipped.size),
		    "bit %u lets wrong data out", bit);
	free(flipped.data);
	free(copy);
}

size_t try_input(const struct kcodec *codec, const u8 *input, size_t size)
{
	struct reading reading;

	if (!size)
		return 0;
	reading = read_frames(input, size);
	if (reading.status == STATUS_OK)
		flip_a_bit(input, size, &reading);
	free(reading.data);
	/* A block that was refused may have been decoded first. */
	return size + reading.size + FRAME_BLOCK_SIZE;
}

void write_seed(const struct kcodec *codec, const u8 *data, unsigned int size, FILE *file)
{
	struct transfer transfer = { .in = fmemopen((void *)data, size, "r"), .out = file };
	struct coder coder;

	coder_open_native(&coder, codec);
	assert_that(transfer.in && frame_write(&transfer, &coder) == STATUS_OK,
		    "cannot write a frame");
	coder_close(&coder);
	fclose(transfer.in);
}
