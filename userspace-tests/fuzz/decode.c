// SPDX-License-Identifier: GPL-2.0-only
/* Any stream, into any capacity. An input is the capacity in four bytes, then the stream. */
#include "lib/fuzz.h"

#define MAX_CAPACITY (KCODEC_MAX_SIZE + 100)

static u8 out[MAX_CAPACITY];

size_t try_input(const struct kcodec *codec, const u8 *input, size_t size)
{
	u64 random = hash_input(input, size);
	unsigned int capacity;
	int result;

	if (size <= sizeof(u32))
		return 0;
	capacity = get_unaligned_le32(input) % MAX_CAPACITY;
	input += sizeof(u32);
	size -= sizeof(u32);

	spoil_workspace(codec, &random);
	result = try_decompress(codec, input, size, out, capacity);
	assert_that(result >= 0 ? result <= KCODEC_MAX_SIZE :
		    result == -EBADMSG || result == -ENOSPC || result == -EMSGSIZE,
		    "gave %d", result);
	if (codec->is_foreign && codec->is_foreign(input, size))
		assert_that(result == -EBADMSG, "gave %d for a foreign stream", result);
	if (result > 0 && result < capacity) {
		spoil_workspace(codec, &random);
		assert_decodes_to(codec, input, size, out, result);
	}
	return result < 0 ? capacity : result;
}

void write_seed(const struct kcodec *codec, const u8 *data, unsigned int size, FILE *file)
{
	u8 capacity[sizeof(u32)];

	put_unaligned_le32(size, capacity);
	fwrite(capacity, 1, sizeof(capacity), file);
	fwrite(last_stream, 1, assert_round_trip(codec, data, size), file);
}
