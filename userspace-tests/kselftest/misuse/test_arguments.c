// SPDX-License-Identifier: GPL-2.0-only
/* Bad buffers, malformed control messages, and calls that the socket does not offer. */
#include <linux/if_alg.h>
#include <sys/ioctl.h>
#include <sys/mman.h>

#include "lib/socket_fixture.h"

#define CANARY 0xa5

/* Returns the end of a writable page, where an unmapped one begins. */
static u8 *edge_of_mapping(void)
{
	u8 *pages = mmap(NULL, 2 * REQUEST_PAGE, PROT_READ | PROT_WRITE,
			 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

	if (pages == MAP_FAILED || mprotect(pages + REQUEST_PAGE, REQUEST_PAGE, PROT_NONE))
		abort();
	return pages + REQUEST_PAGE;
}

TEST_F(op, send_from_bad_memory)
{
	u8 *edge = edge_of_mapping();

	EXPECT_EQ(-EFAULT, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 100, 0));
	EXPECT_EQ(-EFAULT, alg_send(self->fd, ALG_OP_COMPRESS, edge, 100, 0));
	EXPECT_EQ(100, alg_send(self->fd, ALG_OP_COMPRESS, edge - 100, 100, MSG_MORE));
	EXPECT_EQ(-EFAULT, alg_send(self->fd, ALG_OP_COMPRESS, edge - 100, 101, 0));
	EXPECT_NO_REQUEST();
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, send_a_huge_length)
{
	EXPECT_EQ(-EMSGSIZE, alg_send(self->fd, ALG_OP_COMPRESS, edge_of_mapping(), BIT(24), 0));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, read_into_bad_memory)
{
	u8 *edge = edge_of_mapping();
	u8 *buffers[] = { NULL, edge, edge - 100 };

	for (size_t i = 0; i < ARRAY_SIZE(buffers); i++) {
		ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
		EXPECT_ERRNO(EFAULT, read(self->fd, buffers[i], REQUEST_PAGE));
		EXPECT_NO_REQUEST();
	}
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, read_touches_only_the_result)
{
	u8 *edge = edge_of_mapping();

	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_EQ(REQUEST_PAGE, read(self->fd, edge - REQUEST_PAGE, BIT(24)));
	EXPECT_EQ(0, memcmp(edge - REQUEST_PAGE, self->page->bytes, REQUEST_PAGE));
}

static bool is_all(const void *memory, size_t size, u8 value)
{
	const u8 *bytes = memory;

	while (size && bytes[size - 1] == value)
		size--;
	return !size;
}

TEST_F(op, recvmsg_returns_nothing_else)
{
	u8 name[128], control[128], *out = self->out->bytes;
	unsigned int length = self->stream->length;
	struct iovec vector = { out, length - 1 };
	struct msghdr message = {
		.msg_name = name, .msg_namelen = sizeof(name),
		.msg_iov = &vector, .msg_iovlen = 1,
		.msg_control = control, .msg_controllen = sizeof(control),
	};

	memset(name, CANARY, sizeof(name));
	memset(control, CANARY, sizeof(control));
	memset(out, CANARY, REQUEST_PAGE);
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	EXPECT_ERRNO(ENOSPC, recvmsg(self->fd, &message, 0));
	EXPECT_TRUE(is_all(out, REQUEST_PAGE, CANARY));

	vector.iov_len = REQUEST_PAGE;
	EXPECT_EQ(length, recvmsg(self->fd, &message, 0));
	EXPECT_TRUE(is_all(out + length, REQUEST_PAGE - length, CANARY));
	EXPECT_EQ(0, message.msg_namelen + message.msg_controllen);
	EXPECT_TRUE(is_all(name, sizeof(name), CANARY) && is_all(control, sizeof(control), CANARY));
}

/* lz4 accepts a match at distance zero, which shows what its output buffer held. */
TEST(output_starts_out_zeroed)
{
	/* A zero, that match with a length of 784, and the twelve zeros that end a block. */
	static const u8 stream[9 + 12] = { 0x1f, 0, 0, 0, 0xff, 0xff, 0xff, 0, 0xc0 };
	struct buffer *earlier = buffer_of_sample(SAMPLE_TEXT, REQUEST_PAGE);
	struct buffer *out = buffer_new();
	struct alg_client client;

	ASSERT_EQ(0, alg_open(&client, "lz4"));
	ASSERT_EQ(0, request_run(client.operation, ALG_OP_COMPRESS, earlier, earlier));
	for (int i = 0; i < 100; i++) {
		out->length = REQUEST_PAGE;
		ASSERT_EQ(0, alg_call(&client, ALG_OP_DECOMPRESS, earlier->bytes, earlier->length,
				      out->bytes, &out->length));
		ASSERT_EQ(0, alg_call(&client, ALG_OP_DECOMPRESS, stream, sizeof(stream),
				      out->bytes, &out->length));
		ASSERT_TRUE(is_all(out->bytes, out->length, 0));
	}
}

struct control {
	struct cmsghdr header;
	u32 value;
};

static ssize_t send_control(int fd, const struct control *control, size_t size)
{
	struct iovec vector = { "x", 1 };
	struct msghdr message = {
		.msg_iov = &vector, .msg_iovlen = 1,
		.msg_control = (void *)control, .msg_controllen = size,
	};

	return sendmsg(fd, &message, 0);
}

TEST_F(op, malformed_control_messages)
{
	static const struct control malformed[] = {
		{ { 0, SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { CMSG_LEN(0) - 1, SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { CMSG_LEN(0), SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { CMSG_LEN(3), SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { sizeof(struct control) + 1, SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { SIZE_MAX, SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS },
		{ { CMSG_LEN(4), SOL_ALG, ALG_SET_IV }, ALG_OP_COMPRESS },
		{ { CMSG_LEN(4), SOL_ALG, ALG_SET_OP }, UINT32_MAX },
	};

	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_DECOMPRESS, NULL, 0, 0));
	for (size_t i = 0; i < ARRAY_SIZE(malformed); i++) {
		struct control pair[] = {
			{ { CMSG_LEN(4), SOL_ALG, ALG_SET_OP }, ALG_OP_COMPRESS }, malformed[i]
		};

		EXPECT_ERRNO(EINVAL, send_control(self->fd, &pair[1], sizeof(pair[1])));
		EXPECT_ERRNO(EINVAL, send_control(self->fd, pair, sizeof(pair)));
	}

	/* None of that changed the operation. */
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_UNCHANGED, self->stream));
	EXPECT_RESULT(self->page);
}

TEST_F(op, control_messages_that_set_nothing)
{
	const struct control foreign = { { CMSG_LEN(4), SOL_RAW, ALG_SET_OP }, ALG_OP_COMPRESS };

	EXPECT_ERRNO(EINVAL, send_control(self->fd, &foreign, sizeof(foreign)));
	for (size_t size = 0; size < sizeof(struct cmsghdr); size++)
		EXPECT_ERRNO(EINVAL, send_control(self->fd, &foreign, size));
	EXPECT_ERRNO(EFAULT, send_control(self->fd, (void *)edge_of_mapping(), sizeof(foreign)));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, changing_the_operation_midway)
{
	ASSERT_EQ(100, alg_send(self->fd, ALG_OP_DECOMPRESS, self->page->bytes, 100, MSG_MORE));
	ASSERT_EQ(REQUEST_PAGE - 100, alg_send(self->fd, ALG_OP_COMPRESS, self->page->bytes + 100,
					       REQUEST_PAGE - 100, 0));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, other_calls_are_refused)
{
	struct sockaddr_alg address = { .salg_family = AF_ALG, .salg_type = "compression" };
	int number;

	EXPECT_ERRNO(EOPNOTSUPP, setsockopt(self->fd, SOL_ALG, ALG_SET_KEY, "k", 1));
	EXPECT_ERRNO(EOPNOTSUPP, write(self->client.algorithm, "x", 1));
	EXPECT_ERRNO(EOPNOTSUPP, accept(self->fd, NULL, NULL));
	EXPECT_ERRNO(EOPNOTSUPP, bind(self->fd, (struct sockaddr *)&address, sizeof(address)));
	EXPECT_ERRNO(EOPNOTSUPP, listen(self->fd, 1));
	EXPECT_ERRNO(EOPNOTSUPP, shutdown(self->fd, SHUT_RDWR));
	EXPECT_ERRNO(EOPNOTSUPP, ioctl(self->fd, FIONREAD, &number));
	EXPECT_EQ(MAP_FAILED, mmap(NULL, REQUEST_PAGE, PROT_READ, MAP_SHARED, self->fd, 0));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_HARNESS_MAIN
