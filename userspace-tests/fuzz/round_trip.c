// SPDX-License-Identifier: GPL-2.0-only
/* Any data comes back, and another capacity gives the same stream or -ENOSPC. */
#include "lib/fuzz.h"

/* The capacities next to the stream's length matter most. */
#define NEAR 16

static u8 out[MAX_STREAM + NEAR];

size_t try_input(const struct kcodec *codec, const u8 *input, size_t size)
{
	u64 random = hash_input(input, size);
	unsigned int length, capacity;
	int result;

	if (!size || size > KCODEC_MAX_SIZE)
		return 0;
	spoil_workspace(codec, &random);
	length = assert_round_trip(codec, input, size);

	capacity = length + NEAR;
	capacity -= random_below(&random, random_below(&random, 2) ? capacity + 1 :
				 min_t(unsigned int, capacity + 1, 2 * NEAR));
	result = try_compress(codec, input, size, out, capacity);
	assert_that(capacity < length ? result == -ENOSPC :
		    result == length && !memcmp(out, last_stream, length),
		    "needs %u bytes, gave %d in %u", length, result, capacity);
	return size;
}

void write_seed(const struct kcodec *codec, const u8 *data, unsigned int size, FILE *file)
{
	fwrite(data, 1, size, file);
}
