// SPDX-License-Identifier: GPL-2.0-only
#include "calls.h"
#include "guard.h"

typedef int (*coder)(const u8 *src, unsigned int slen, u8 *dst, unsigned int *dlen,
		     void *workspace);
typedef void *(*placement)(struct guard *guard, size_t size);

u8 last_stream[MAX_STREAM];

void *workspace_of(const struct kcodec *codec)
{
	static struct guard guard;

	return guard_behind(&guard, DIV_ROUND_UP(codec->workspace_size, KCODEC_WORKSPACE_ALIGN) *
				    KCODEC_WORKSPACE_ALIGN);
}

static int call_once(coder code, placement place, const u8 *src, unsigned int slen,
		     u8 **dst, unsigned int capacity, void *workspace)
{
	static struct guard src_guard, dst_guard;
	u8 *copy = memcpy(place(&src_guard, slen), src, slen);
	unsigned int dlen = capacity;
	int error;

	*dst = place(&dst_guard, capacity);
	error = code(copy, slen, *dst, &dlen, workspace);
	assert_that(!memcmp(copy, src, slen), "the input of %u bytes changed", slen);
	assert_that(error ? error < 0 && dlen == capacity : dlen <= capacity,
		    "result %d, length %u, capacity %u", error, dlen, capacity);
	return error ?: (int)dlen;
}

/*
 * The two calls differ in all that must not matter: the CPU path, the leftovers
 * in workspace and destination, the buffers' alignment, and the guarded side.
 */
static int call_twice(coder best, coder portable, const u8 *src, unsigned int slen,
		      u8 *dst, unsigned int capacity, void *workspace)
{
	/* Any bit that varies will do, as long as a failure can be repeated. */
	bool swap = slen && (slen ^ src[slen / 2]) & 1;
	int first, second;
	u8 *out;

	first = call_once(best, swap ? guard_in_front : guard_behind, src, slen, &out, capacity,
			  workspace);
	if (first > 0) {
		memcpy(dst, out, first);
		memset(out, 0xa5, first);
	}
	second = call_once(portable, swap ? guard_behind : guard_in_front, src, slen, &out,
			   capacity, workspace);
	assert_that(first == second, "%d, but %d on the portable path; %u bytes into %u",
		    first, second, slen, capacity);
	if (second > 0) {
		assert_that(!memcmp(dst, out, second), "the paths differ on %u bytes", slen);
		memset(out, 0x5a, second);
	}
	return first;
}

int try_compress(const struct kcodec *codec, const u8 *src, unsigned int slen,
		 u8 *dst, unsigned int capacity)
{
	return call_twice(codec->compress, codec->portable->compress, src, slen, dst, capacity,
			  workspace_of(codec));
}

int try_decompress(const struct kcodec *codec, const u8 *src, unsigned int slen,
		   u8 *dst, unsigned int capacity)
{
	return call_twice(codec->decompress, codec->portable->decompress, src, slen, dst, capacity,
			  workspace_of(codec));
}

void assert_decodes_to(const struct kcodec *codec, const u8 *stream, unsigned int length,
		       const u8 *data, unsigned int size)
{
	static u8 decoded[KCODEC_MAX_SIZE];
	int result = try_decompress(codec, stream, length, decoded, size);

	assert_that(result == (int)size, "%s gave %d for %u bytes", codec->name, result, size);
	assert_that(!memcmp(decoded, data, size), "%s changed %u bytes", codec->name, size);
}

unsigned int assert_round_trip(const struct kcodec *codec, const u8 *data, unsigned int size)
{
	int length = try_compress(codec, data, size, last_stream, codec->bound(size));

	assert_that(length > 0, "%s gave %d for %u bytes", codec->name, length, size);
	assert_decodes_to(codec, last_stream, length, data, size);
	return length;
}
