// SPDX-License-Identifier: GPL-2.0-only
/* Each step of the socket's life, as Documentation/af_alg.rst describes it. */
#include <linux/capability.h>
#include <sched.h>
#include <sys/syscall.h>
#include <sys/uio.h>

#include "lib/guest.h"
#include "lib/socket_fixture.h"

#define NOBODY 65534

TEST(bind_unknown_name)
{
	EXPECT_EQ(-ENOENT, alg_bind("no-such-algorithm"));
	EXPECT_EQ(-ENOENT, alg_bind(""));
	EXPECT_EQ(-ENOENT, alg_bind("sha256"));
}

TEST(bind_as_ordinary_user)
{
	ASSERT_EQ(0, setuid(NOBODY));
	EXPECT_EQ(-EPERM, alg_bind(ANY_CODEC->name));
	EXPECT_EQ(-EPERM, alg_bind("no-such-algorithm"));
}

TEST(bind_as_root_without_cap_sys_admin)
{
	struct __user_cap_header_struct header = { .version = _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct sets[_LINUX_CAPABILITY_U32S_3];

	ASSERT_EQ(0, syscall(SYS_capget, &header, sets));
	sets[CAP_TO_INDEX(CAP_SYS_ADMIN)].effective &= ~CAP_TO_MASK(CAP_SYS_ADMIN);
	ASSERT_EQ(0, syscall(SYS_capset, &header, sets));
	EXPECT_EQ(-EPERM, alg_bind(ANY_CODEC->name));
}

TEST(bind_in_user_namespace)
{
	ASSERT_EQ(0, unshare(CLONE_NEWUSER));
	EXPECT_EQ(-EPERM, alg_bind(ANY_CODEC->name));
}

TEST_F(op, is_reusable)
{
	for (int i = 0; i < 20; i++) {
		ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
		EXPECT_RESULT(self->stream);
		ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
		EXPECT_RESULT(self->page);
	}
}

TEST_F(op, is_independent_of_its_siblings)
{
	int sibling = accept(self->client.algorithm, NULL, NULL);

	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_EQ(-EINVAL, request_send(sibling, ALG_OP_UNCHANGED, self->page));
	EXPECT_TRUE(request_works(sibling));
	EXPECT_RESULT(self->page);
}

TEST_F(op, outlives_the_bound_socket)
{
	ASSERT_EQ(0, close(self->client.algorithm));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, keeps_working_without_privilege)
{
	ASSERT_EQ(0, setuid(NOBODY));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, needs_an_operation)
{
	EXPECT_EQ(-EINVAL, request_send(self->fd, ALG_OP_UNCHANGED, self->page));
	EXPECT_EQ(-EINVAL, request_send(self->fd, ALG_OP_COMPRESS + 1, self->page));
	EXPECT_NO_REQUEST();
}

TEST_F(op, holds_the_operation_until_changed)
{
	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	for (int i = 0; i < 2; i++) {
		ASSERT_EQ(REQUEST_PAGE, write(self->fd, self->page->bytes, REQUEST_PAGE));
		EXPECT_RESULT(self->stream);
	}
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_RESULT(self->page);
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_UNCHANGED, self->stream));
	EXPECT_RESULT(self->page);
}

TEST_F(op, adds_to_the_request_with_msg_more)
{
	const u8 *page = self->page->bytes;

	ASSERT_EQ(1, alg_send(self->fd, ALG_OP_COMPRESS, page, 1, MSG_MORE));
	ASSERT_EQ(999, alg_send(self->fd, ALG_OP_COMPRESS, page + 1, 999, MSG_MORE));
	EXPECT_NO_REQUEST();
	ASSERT_EQ(REQUEST_PAGE - 1000, write(self->fd, page + 1000, REQUEST_PAGE - 1000));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, finishes_the_request_with_an_empty_send)
{
	ASSERT_EQ(REQUEST_PAGE,
		  alg_send(self->fd, ALG_OP_COMPRESS, self->page->bytes, REQUEST_PAGE, MSG_MORE));
	ASSERT_EQ(0, send(self->fd, NULL, 0, 0));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, gathers_and_scatters)
{
	u8 *page = self->page->bytes;
	struct iovec in[] = { { page, 7 }, { page + 7, REQUEST_PAGE - 7 } };
	struct iovec out[] = { { self->out->bytes, 3 }, { self->out->bytes + 3, REQUEST_PAGE } };

	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	ASSERT_EQ(REQUEST_PAGE, writev(self->fd, in, ARRAY_SIZE(in)));
	self->out->length = readv(self->fd, out, ARRAY_SIZE(out));
	EXPECT_TRUE(buffer_equal(self->stream, self->out));
}

TEST_F(op, copies_the_input_when_it_is_sent)
{
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	memset(self->page->bytes, 0, REQUEST_PAGE);
	EXPECT_RESULT(self->stream);
}

TEST_F(op, refuses_too_much_data)
{
	const u8 *zeros = self->out->bytes;

	EXPECT_EQ(-EMSGSIZE, alg_send(self->fd, ALG_OP_COMPRESS, zeros, KCODEC_MAX_SIZE + 1, 0));
	EXPECT_EQ(KCODEC_MAX_SIZE,
		  alg_send(self->fd, ALG_OP_COMPRESS, zeros, KCODEC_MAX_SIZE, MSG_MORE));
	EXPECT_EQ(-EMSGSIZE, alg_send(self->fd, ALG_OP_COMPRESS, zeros, 1, 0));
	EXPECT_NO_REQUEST();
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, refuses_too_long_a_stream)
{
	ssize_t limit = guest_has_old_crypto_api() ? KCODEC_MAX_SIZE : REQUEST_MAX_STREAM;

	EXPECT_EQ(limit, alg_send(self->fd, ALG_OP_DECOMPRESS, self->out->bytes, limit, MSG_MORE));
	EXPECT_EQ(-EMSGSIZE, alg_send(self->fd, ALG_OP_DECOMPRESS, self->out->bytes, 1, 0));
	EXPECT_TRUE(request_works(self->fd));
}

TEST_F(op, is_busy_until_read)
{
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	EXPECT_EQ(-EBUSY, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_EQ(-EBUSY, alg_send(self->fd, ALG_OP_UNCHANGED, "x", 1, MSG_MORE));
	EXPECT_RESULT(self->stream);
}

TEST_F(op, has_nothing_to_read_without_a_request)
{
	EXPECT_NO_REQUEST();
	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	EXPECT_NO_REQUEST();
	ASSERT_TRUE(request_works(self->fd));
	EXPECT_NO_REQUEST();
}

TEST_F(op, keeps_the_request_on_enospc)
{
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_ERRNO(ENOSPC, recv(self->fd, self->out->bytes, 0, 0));
	EXPECT_EQ(-ENOSPC, request_read(self->fd, self->out, REQUEST_PAGE - 1));
	EXPECT_EQ(-EBUSY, request_send(self->fd, ALG_OP_COMPRESS, self->page));
	EXPECT_RESULT(self->page);
}

TEST_F(op, keeps_the_request_on_msg_peek)
{
	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_EQ(REQUEST_PAGE, recv(self->fd, self->out->bytes, REQUEST_PAGE, MSG_PEEK));
	EXPECT_RESULT(self->page);
}

TEST_F(op, drops_the_request_on_other_errors)
{
	self->stream->bytes[0] = 0xff;
	EXPECT_EQ(-EBADMSG, request_run(self->fd, ALG_OP_DECOMPRESS, self->stream, self->out));
	EXPECT_NO_REQUEST();
	EXPECT_TRUE(request_works(self->fd));
}

TEST_HARNESS_MAIN
