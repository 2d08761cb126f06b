/* SPDX-License-Identifier: GPL-2.0-only */
/* Requests to an operation socket, and their data. Every failure is a negative errno. */
#ifndef KSELFTEST_REQUEST_H
#define KSELFTEST_REQUEST_H

#include "crypto/samples.h"
#include "kcodec/af_alg.h"

#define REQUEST_PAGE		4096
/* No kernel takes or returns more bytes than this. */
#define REQUEST_MAX_STREAM	(2 * KCODEC_MAX_SIZE)

/* Tests of the socket itself use this algorithm, though any would serve. */
#define ANY_CODEC		(kcodec_list[0])

struct buffer {
	unsigned int length;
	u8 bytes[REQUEST_MAX_STREAM + 1];
};

/* These three return memory that lasts until the test's process exits. */
struct buffer *buffer_new(void);
struct buffer *buffer_of_sample(enum sample_kind kind, unsigned int length);
struct buffer *buffer_of_stream(const struct kcodec *codec, const struct buffer *data);

bool buffer_equal(const struct buffer *a, const struct buffer *b);

/* Runs the same request through the library, into a zeroed @out. */
int request_native(const struct kcodec *codec, enum alg_op op, const struct buffer *in,
		   struct buffer *out, unsigned int capacity);

/* These return 0 on success. */
int request_send(int fd, enum alg_op op, const struct buffer *in);
int request_read(int fd, struct buffer *out, unsigned int capacity);

/* Sends, then reads with room for any result. */
int request_run(int fd, enum alg_op op, const struct buffer *in, struct buffer *out);

/* Tells whether the socket compresses a page as the library does with ANY_CODEC. */
bool request_works(int fd);

#endif /* KSELFTEST_REQUEST_H */
