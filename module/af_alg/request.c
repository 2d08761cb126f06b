// SPDX-License-Identifier: GPL-2.0-only
/*
 * An algorithm only ever sees our own copies. User memory could change during
 * the call, and spliced pages may belong to the page cache.
 */
#include <linux/slab.h>

#include "af_alg/request.h"
#include "compat/crypto.h"
#include "kcodec.h"

/*
 * The worst case of any compressor: for n bytes, MAX_GROWTH * n + HEADER_SLACK.
 * lzw grows noise the most, with at most 16 bits for a byte. lzo, which on some
 * kernels never looks at its capacity, needs n + n / 16 + 69.
 */
#define MAX_GROWTH	2
#define HEADER_SLACK	512
#define MAX_DATA	KCODEC_MAX_SIZE
#define MAX_STREAM	min_t(unsigned int, MAX_GROWTH * MAX_DATA, ACOMP_MAX_BUFFER)

static_assert(MAX_GROWTH >= 2 && HEADER_SLACK >= 69);

struct result {
	u8 *data;
	unsigned int room;
	unsigned int length;
};

struct compression_request *kcodec_request_alloc(struct crypto_acomp *tfm)
{
	struct compression_request *request = kzalloc(sizeof(*request), GFP_KERNEL_ACCOUNT);

	if (!request)
		return NULL;

	request->acomp = acomp_request_alloc(tfm);
	if (!request->acomp) {
		kfree(request);
		return NULL;
	}
	request->op = COMPRESSION_OP_UNSET;
	crypto_init_wait(&request->wait);
	acomp_request_set_callback(request->acomp,
				   CRYPTO_TFM_REQ_MAY_SLEEP | CRYPTO_TFM_REQ_MAY_BACKLOG,
				   crypto_req_done, &request->wait);
	return request;
}

void kcodec_request_free(struct compression_request *request)
{
	kcodec_request_drop(request);
	comp_twin_free(request->twin);
	acomp_request_free(request->acomp);
	kfree(request);
}

void kcodec_request_drop(struct compression_request *request)
{
	kvfree_sensitive(request->input, request->capacity);
	request->input = NULL;
	request->length = 0;
	request->capacity = 0;
	request->finished = false;
}

static unsigned int input_limit(const struct compression_request *request)
{
	return request->op == COMPRESSION_OP_COMPRESS ? MAX_DATA : MAX_STREAM;
}

/* Grows by doubling, so that many small sends do not copy the input each time. */
static int reserve_input(struct compression_request *request, unsigned int length)
{
	unsigned int capacity;
	u8 *input;

	if (length <= request->capacity)
		return 0;

	capacity = roundup_pow_of_two(length);
	input = kvmalloc(capacity, GFP_KERNEL_ACCOUNT);
	if (!input)
		return -ENOMEM;
	if (request->input)
		memcpy(input, request->input, request->length);
	kvfree_sensitive(request->input, request->capacity);
	request->input = input;
	request->capacity = capacity;
	return 0;
}

int kcodec_request_append(struct compression_request *request, struct iov_iter *from,
			  bool more)
{
	size_t size = iov_iter_count(from);
	int err;

	if (size_add(request->length, size) > input_limit(request))
		return -EMSGSIZE;

	err = reserve_input(request, request->length + size);
	if (err)
		return err;
	if (size && !copy_from_iter_full(request->input + request->length, size, from))
		return -EFAULT;

	request->length += size;
	request->finished = request->length && !more;
	return 0;
}

static int acomp_compress_and_wait(struct acomp_req *acomp)
{
	struct crypto_wait *wait = acomp->base.data;

	return crypto_wait_req(crypto_acomp_compress(acomp), wait);
}

static int acomp_decompress_and_wait(struct acomp_req *acomp)
{
	struct crypto_wait *wait = acomp->base.data;

	return crypto_wait_req(crypto_acomp_decompress(acomp), wait);
}

/* Replaces @result with an empty one of @room bytes. */
static int renew_result(struct result *result, unsigned int room)
{
	kvfree_sensitive(result->data, result->room);
	/* It is zeroed, because a damaged stream can make a decoder copy unwritten bytes. */
	result->data = kvzalloc(room, GFP_KERNEL_ACCOUNT);
	result->room = room;
	return result->data ? 0 : -ENOMEM;
}

static int transform(struct compression_request *request, int (*run)(struct acomp_req *acomp),
		     struct result *result)
{
	int err = acomp_run_kvmalloc(run, request->acomp, request->input, request->length,
				     result->data, result->room);

	result->length = request->acomp->dlen;
	return err;
}

/* The algorithm always gets room for its worst case, whatever the reader has offered. */
static int compress(struct compression_request *request, struct result *result)
{
	int err = renew_result(result, MAX_GROWTH * request->length + HEADER_SLACK);

	if (err)
		return err;

	if (result->room <= ACOMP_MAX_BUFFER) {
		err = transform(request, acomp_compress_and_wait, result);
	} else {
		result->length = result->room;
		err = comp_twin_compress(&request->twin, crypto_acomp_reqtfm(request->acomp),
					 request->input, request->length,
					 result->data, &result->length);
	}
	/* The socket could not take a longer stream back to decompress it. */
	return !err && result->length > MAX_STREAM ? -ENOSPC : err;
}

static int decompress_within(struct compression_request *request, unsigned int room,
			     struct result *result)
{
	return renew_result(result, room) ?: transform(request, acomp_decompress_and_wait, result);
}

/*
 * The kernel's own algorithms say -EINVAL for every failure. Only a second try
 * with all the room tells a short buffer from a bad stream.
 */
static int decompress(struct compression_request *request, size_t capacity,
		      struct result *result)
{
	unsigned int room = clamp_t(size_t, capacity, 1, MAX_DATA);
	int err = decompress_within(request, room, result);

	if (err == -EINVAL && room < MAX_DATA)
		err = decompress_within(request, MAX_DATA, result);
	return err;
}

static int deliver(const struct result *result, struct iov_iter *to)
{
	if (result->length > min_t(size_t, result->room, iov_iter_count(to)))
		return -ENOSPC;
	if (copy_to_iter(result->data, result->length, to) != result->length)
		return -EFAULT;
	return result->length;
}

int kcodec_request_run(struct compression_request *request, struct iov_iter *to)
{
	struct result result = {};
	int ret;

	if (request->op == COMPRESSION_OP_COMPRESS)
		ret = compress(request, &result);
	else
		ret = decompress(request, iov_iter_count(to), &result);
	if (!ret)
		ret = deliver(&result, to);

	kvfree_sensitive(result.data, result.room);
	return ret;
}
