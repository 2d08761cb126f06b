/* SPDX-License-Identifier: GPL-2.0-only */
/* The fixture "op": an operation socket, a page, and the stream that it should become. */
#ifndef KSELFTEST_SOCKET_FIXTURE_H
#define KSELFTEST_SOCKET_FIXTURE_H

#include <sys/socket.h>

#include "lib/harness.h"
#include "lib/request.h"

FIXTURE(op) {
	struct alg_client client;
	int fd;
	struct buffer *page;
	struct buffer *stream;
	struct buffer *out;
};

FIXTURE_SETUP(op)
{
	ASSERT_EQ(0, alg_open(&self->client, ANY_CODEC->name));
	self->fd = self->client.operation;
	self->page = buffer_of_sample(SAMPLE_HEAP, REQUEST_PAGE);
	self->stream = buffer_of_stream(ANY_CODEC, self->page);
	self->out = buffer_new();
}

FIXTURE_TEARDOWN(op)
{
	alg_close(&self->client);
}

/* For a system call that must fail. */
#define EXPECT_ERRNO(expected, call) EXPECT_EQ(expected, (call) < 0 ? errno : 0)

/* In a TEST_F(op, ...): the socket holds a finished request with that result, or none. */
#define EXPECT_RESULT(expected) \
	EXPECT_TRUE(!request_read(self->fd, self->out, REQUEST_MAX_STREAM) && \
		    buffer_equal(expected, self->out))
#define EXPECT_NO_REQUEST() \
	EXPECT_EQ(-EAGAIN, request_read(self->fd, self->out, REQUEST_MAX_STREAM))

#endif /* KSELFTEST_SOCKET_FIXTURE_H */
