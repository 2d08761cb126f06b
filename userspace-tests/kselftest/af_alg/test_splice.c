// SPDX-License-Identifier: GPL-2.0-only
/* splice() and sendfile() hand over pages of the page cache, which must only be copied. */
#include <fcntl.h>
#include <sys/mman.h>
#include <sys/sendfile.h>

#include "lib/socket_fixture.h"

static int file_of(const struct buffer *data)
{
	int fd = memfd_create("input", 0);

	if (fd < 0 || pwrite(fd, data->bytes, data->length, 0) != data->length)
		abort();
	return fd;
}

/* More than a pipe holds, so that the kernel sends it in pieces. */
TEST_F(op, sendfile_makes_one_request)
{
	struct buffer *data = buffer_of_sample(SAMPLE_HEAP, KCODEC_MAX_SIZE - 5);
	struct buffer *stream = buffer_of_stream(ANY_CODEC, data);
	int file = file_of(data);

	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	ASSERT_EQ(data->length, sendfile(self->fd, file, NULL, data->length));
	EXPECT_RESULT(stream);

	self->out->length = pread(file, self->out->bytes, KCODEC_MAX_SIZE, 0);
	EXPECT_TRUE(buffer_equal(data, self->out));
}

TEST_F(op, sendfile_copies_at_once)
{
	int file = file_of(self->page);

	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	ASSERT_EQ(REQUEST_PAGE, sendfile(self->fd, file, NULL, REQUEST_PAGE));
	ASSERT_EQ(REQUEST_PAGE, pwrite(file, self->out->bytes, REQUEST_PAGE, 0));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, sendfile_obeys_the_rules_of_sendmsg)
{
	int file = file_of(self->page);

	EXPECT_ERRNO(EINVAL, sendfile(self->fd, file, NULL, REQUEST_PAGE));
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	EXPECT_ERRNO(EBUSY, sendfile(self->fd, file, NULL, REQUEST_PAGE));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, splice_in_two_parts)
{
	int ends[2];

	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(REQUEST_PAGE, write(ends[1], self->page->bytes, REQUEST_PAGE));
	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	ASSERT_EQ(100, splice(ends[0], NULL, self->fd, NULL, 100, SPLICE_F_MORE));
	EXPECT_NO_REQUEST();
	ASSERT_EQ(REQUEST_PAGE - 100, splice(ends[0], NULL, self->fd, NULL, REQUEST_PAGE - 100, 0));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, splice_out)
{
	int ends[2];

	ASSERT_EQ(0, pipe(ends));
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	ASSERT_EQ(self->stream->length, splice(self->fd, NULL, ends[1], NULL, REQUEST_PAGE, 0));
	EXPECT_NO_REQUEST();
	ASSERT_EQ(0, request_read(ends[0], self->out, REQUEST_PAGE));
	EXPECT_TRUE(buffer_equal(self->stream, self->out));
}

TEST_HARNESS_MAIN
