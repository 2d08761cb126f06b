// SPDX-License-Identifier: GPL-2.0-only
/* Our algorithms and the kernel's own through the socket, and ours against the library. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "lib/request.h"

static const unsigned int lengths[] = { 1, 9, 300, REQUEST_PAGE, 4 * REQUEST_PAGE + 3 };

FIXTURE(algorithm) {
	struct alg_client client;
	int fd;
	/* NULL for one of the kernel's own. */
	const struct kcodec *codec;
	struct buffer *stream;
	struct buffer *out;
};

FIXTURE_VARIANT(algorithm) {
	const char *name;
};

#define KCODEC(id, algorithm_name) FIXTURE_VARIANT_ADD(algorithm, id) { algorithm_name };
#include "codecs/list.h"
KCODEC(lz4, "lz4")
KCODEC(zstd, "zstd")
KCODEC(deflate, "deflate")
KCODEC(lzo, "lzo")
KCODEC(lzo_rle, "lzo-rle")

FIXTURE_SETUP(algorithm)
{
	ASSERT_EQ(0, alg_open(&self->client, variant->name));
	self->fd = self->client.operation;
	self->codec = kcodec_find(variant->name);
	self->stream = buffer_new();
	self->out = buffer_new();
}

FIXTURE_TEARDOWN(algorithm)
{
	alg_close(&self->client);
}

static void check_round_trip(struct __test_metadata *_metadata, FIXTURE_DATA(algorithm) * self,
			     enum sample_kind kind, unsigned int length)
{
	struct buffer *data = buffer_of_sample(kind, length);

	ASSERT_EQ(0, request_run(self->fd, ALG_OP_COMPRESS, data, self->stream))
		TH_LOG("sample %d, %u bytes", kind, length);
	if (self->codec) {
		ASSERT_TRUE(buffer_equal(self->stream, buffer_of_stream(self->codec, data)))
			TH_LOG("sample %d, %u bytes: the library writes other bytes", kind, length);
	}
	ASSERT_EQ(0, request_run(self->fd, ALG_OP_DECOMPRESS, self->stream, self->out));
	ASSERT_TRUE(buffer_equal(data, self->out))
		TH_LOG("sample %d, %u bytes", kind, length);
}

TEST_F(algorithm, round_trips)
{
	for (unsigned int kind = 0; kind < SAMPLE_COUNT; kind++) {
		for (unsigned int i = 0; i < ARRAY_SIZE(lengths); i++)
			check_round_trip(_metadata, self, kind, lengths[i]);
	}
}

TEST_F(algorithm, takes_the_largest_input)
{
	check_round_trip(_metadata, self, SAMPLE_HEAP, KCODEC_MAX_SIZE);
	EXPECT_LT(self->stream->length, KCODEC_MAX_SIZE / 2);
}

TEST_F(algorithm, grows_the_largest_noise_where_the_kernel_can)
{
	struct buffer *noise = buffer_of_sample(SAMPLE_NOISE, KCODEC_MAX_SIZE);

	if (guest_has_old_crypto_api()) {
		EXPECT_EQ(-ENOSPC, request_run(self->fd, ALG_OP_COMPRESS, noise, self->out));
	} else {
		check_round_trip(_metadata, self, SAMPLE_NOISE, KCODEC_MAX_SIZE);
	}
}

TEST_F(algorithm, fits_exactly)
{
	struct buffer *page = buffer_of_sample(SAMPLE_HEAP, REQUEST_PAGE);

	ASSERT_EQ(0, request_run(self->fd, ALG_OP_COMPRESS, page, self->stream));

	ASSERT_EQ(0, request_send(self->fd, ALG_OP_COMPRESS, page));
	EXPECT_EQ(-ENOSPC, request_read(self->fd, self->out, self->stream->length - 1));
	EXPECT_EQ(0, request_read(self->fd, self->out, self->stream->length));
	EXPECT_TRUE(buffer_equal(self->stream, self->out));

	ASSERT_EQ(0, request_send(self->fd, ALG_OP_DECOMPRESS, self->stream));
	EXPECT_EQ(-ENOSPC, request_read(self->fd, self->out, 1));
	EXPECT_EQ(-ENOSPC, request_read(self->fd, self->out, REQUEST_PAGE - 1));
	EXPECT_EQ(0, request_read(self->fd, self->out, REQUEST_PAGE));
	EXPECT_TRUE(buffer_equal(page, self->out));
}

/* Earlier calls left other bytes in the kernel's workspace, and the result must not show it. */
static void check_like_native(struct __test_metadata *_metadata, FIXTURE_DATA(algorithm) * self)
{
	struct buffer *native = buffer_new();
	int err = request_native(self->codec, ALG_OP_DECOMPRESS, self->stream, native,
				 KCODEC_MAX_SIZE);

	ASSERT_EQ(err, request_run(self->fd, ALG_OP_DECOMPRESS, self->stream, self->out));
	ASSERT_TRUE(err || buffer_equal(native, self->out));
	free(native);
}

TEST_F(algorithm, survives_damaged_streams)
{
	struct buffer *page = buffer_of_sample(SAMPLE_HEAP, REQUEST_PAGE);

	ASSERT_EQ(0, request_run(self->fd, ALG_OP_COMPRESS, page, self->stream));
	for (unsigned int at = 0; at < self->stream->length; at += at / 2 + 1) {
		self->stream->bytes[at] ^= 0x55;
		if (self->codec)
			check_like_native(_metadata, self);
		else
			request_run(self->fd, ALG_OP_DECOMPRESS, self->stream, self->out);
		self->stream->bytes[at] ^= 0x55;
	}
	check_round_trip(_metadata, self, SAMPLE_HEAP, REQUEST_PAGE);
}

TEST_HARNESS_MAIN
