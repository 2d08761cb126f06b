// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>
#include <unistd.h>

#include "lib/request.h"

struct buffer *buffer_new(void)
{
	struct buffer *buffer = calloc(1, sizeof(*buffer));

	if (!buffer)
		abort();
	return buffer;
}

struct buffer *buffer_of_sample(enum sample_kind kind, unsigned int length)
{
	struct buffer *buffer = buffer_new();

	kcodec_sample_fill(kind, buffer->bytes, length);
	buffer->length = length;
	return buffer;
}

struct buffer *buffer_of_stream(const struct kcodec *codec, const struct buffer *data)
{
	struct buffer *stream = buffer_new();

	if (request_native(codec, ALG_OP_COMPRESS, data, stream, REQUEST_MAX_STREAM))
		abort();
	return stream;
}

bool buffer_equal(const struct buffer *a, const struct buffer *b)
{
	return a->length == b->length && !memcmp(a->bytes, b->bytes, a->length);
}

int request_native(const struct kcodec *codec, enum alg_op op, const struct buffer *in,
		   struct buffer *out, unsigned int capacity)
{
	void *workspace;
	int err;

	if (posix_memalign(&workspace, KCODEC_WORKSPACE_ALIGN, codec->workspace_size))
		abort();
	memset(out->bytes, 0, capacity);
	out->length = capacity;
	if (op == ALG_OP_COMPRESS)
		err = codec->compress(in->bytes, in->length, out->bytes, &out->length, workspace);
	else
		err = codec->decompress(in->bytes, in->length, out->bytes, &out->length, workspace);
	free(workspace);
	return err;
}

int request_send(int fd, enum alg_op op, const struct buffer *in)
{
	ssize_t sent = alg_send(fd, op, in->bytes, in->length, 0);

	if (sent < 0)
		return sent;
	return sent == in->length ? 0 : -EIO;
}

int request_read(int fd, struct buffer *out, unsigned int capacity)
{
	ssize_t length = read(fd, out->bytes, capacity);

	if (length < 0)
		return -errno;
	out->length = length;
	return 0;
}

int request_run(int fd, enum alg_op op, const struct buffer *in, struct buffer *out)
{
	return request_send(fd, op, in) ?: request_read(fd, out, REQUEST_MAX_STREAM);
}

bool request_works(int fd)
{
	struct buffer *page = buffer_of_sample(SAMPLE_HEAP, REQUEST_PAGE);
	struct buffer *expected = buffer_of_stream(ANY_CODEC, page);
	bool works = !request_run(fd, ALG_OP_COMPRESS, page, page) && buffer_equal(page, expected);

	free(expected);
	free(page);
	return works;
}
