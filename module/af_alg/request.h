/* SPDX-License-Identifier: GPL-2.0-only */
/* What an operation socket holds: one request at a time, in private memory. */
#ifndef KCODEC_AF_ALG_REQUEST_H
#define KCODEC_AF_ALG_REQUEST_H

#include <crypto/acompress.h>
#include <linux/uio.h>

struct crypto_comp;

/* The values of ALG_SET_OP. */
enum compression_op {
	COMPRESSION_OP_DECOMPRESS,
	COMPRESSION_OP_COMPRESS,
	COMPRESSION_OP_UNSET,
};

/**
 * struct compression_request - the state of a socket, which its lock protects
 * @acomp: the crypto API's request, reused for the life of the socket
 * @twin: the same algorithm without acomp's limit on the room, or NULL until needed
 * @wait: for an algorithm that completes asynchronously
 * @op: the direction, which stays in force from one request to the next
 * @input: what was sent so far, or NULL
 * @length: bytes in @input
 * @capacity: bytes allocated for @input
 * @finished: @input is complete, not empty, and waits to be read
 */
struct compression_request {
	struct acomp_req *acomp;
	struct crypto_comp *twin;
	struct crypto_wait wait;
	enum compression_op op;
	u8 *input;
	unsigned int length;
	unsigned int capacity;
	bool finished;
};

/* Returns NULL if memory has run out. */
struct compression_request *kcodec_request_alloc(struct crypto_acomp *tfm);
void kcodec_request_free(struct compression_request *request);

/* Adds all of @from to the input, and finishes the request unless @more follows. */
int kcodec_request_append(struct compression_request *request, struct iov_iter *from,
			  bool more);

/* Runs a finished request into @to. Returns the length of the result, or an error. */
int kcodec_request_run(struct compression_request *request, struct iov_iter *to);

/* Forgets the input. */
void kcodec_request_drop(struct compression_request *request);

#endif /* KCODEC_AF_ALG_REQUEST_H */
