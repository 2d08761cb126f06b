// SPDX-License-Identifier: GPL-2.0-only
/* Many sockets at once, and who pays for their memory. */
#include "lib/guest.h"
#include "lib/socket_fixture.h"

#define MANY_SOCKETS	500
#define FULL_SOCKETS	64

TEST_F(op, many_sockets_at_once)
{
	int sockets[MANY_SOCKETS];

	/* Each holds a request of another length. */
	for (int i = 0; i < MANY_SOCKETS; i++) {
		sockets[i] = accept(self->client.algorithm, NULL, NULL);
		self->page->length = REQUEST_PAGE - i;
		ASSERT_EQ(0, request_send(sockets[i], ALG_OP_COMPRESS, self->page));
	}
	for (int i = 0; i < MANY_SOCKETS; i++) {
		ASSERT_EQ(0, request_read(sockets[i], self->stream, REQUEST_PAGE));
		ASSERT_EQ(0, request_run(sockets[i], ALG_OP_DECOMPRESS, self->stream, self->out));
		self->page->length = REQUEST_PAGE - i;
		ASSERT_TRUE(buffer_equal(self->page, self->out));
	}
}

static long charged(void)
{
	return guest_read_number(GUEST_CGROUP "memory.current");
}

/* The counter moves in batches for each CPU, so ask for three quarters of each change. */
TEST_F(op, memory_is_charged_to_the_caller)
{
	const long workspaces = FULL_SOCKETS * ANY_CODEC->workspace_size;
	const long requests = FULL_SOCKETS * KCODEC_MAX_SIZE;
	struct buffer *data = buffer_of_sample(SAMPLE_HEAP, KCODEC_MAX_SIZE);
	int sockets[FULL_SOCKETS];
	long before;

	ASSERT_EQ(0, guest_join_cgroup());

	before = charged();
	for (int i = 0; i < FULL_SOCKETS; i++)
		sockets[i] = accept(self->client.algorithm, NULL, NULL);
	EXPECT_LE(workspaces / 4 * 3, charged() - before);

	before = charged();
	for (int i = 0; i < FULL_SOCKETS; i++)
		ASSERT_EQ(0, request_send(sockets[i], ALG_OP_COMPRESS, data));
	EXPECT_LE(requests / 4 * 3, charged() - before);

	before = charged();
	for (int i = 0; i < FULL_SOCKETS; i++)
		close(sockets[i]);
	EXPECT_LE((workspaces + requests) / 4 * 3, before - charged());
}

TEST_HARNESS_MAIN
