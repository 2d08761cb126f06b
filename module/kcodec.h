/* SPDX-License-Identifier: GPL-2.0-only */
/* The codec interface, the same in the kernel and in libkcodec.a. */
#ifndef KCODEC_H
#define KCODEC_H

#include "port.h"

/* A call takes or gives at most this much uncompressed data, which is the crypto API's limit. */
#define KCODEC_MAX_SIZE		(128 * 1024)
#define KCODEC_WORKSPACE_ALIGN	64

/**
 * struct kcodec - a compression algorithm
 * @name: its name in the crypto API
 * @workspace_size: bytes of scratch memory that a call needs
 * @bound: the longest stream for an input of @slen bytes
 * @compress: turns @src into a stream
 * @decompress: turns a stream back into data
 * @is_foreign: tells whether a refused stream names a newer format or other
 *	tables than this build's; NULL if the format has neither
 * @tables_size: bytes of trained, constant data
 * @portable: the same algorithm, kept off every optional CPU instruction
 *
 * For both directions, *@dlen is the capacity going in and the length coming
 * out. They return 0, or leave *@dlen alone and return:
 *
 * * -ENOSPC	- the result does not fit
 * * -EBADMSG	- not a valid stream
 * * -EMSGSIZE	- more than KCODEC_MAX_SIZE bytes of uncompressed data
 * * -EINVAL	- empty input
 *
 * The buffers have any alignment and do not overlap. Nothing outside them is
 * touched, but all of the capacity may serve as scratch. The workspace is
 * aligned to KCODEC_WORKSPACE_ALIGN, and its contents never matter. A call does
 * not sleep or allocate, and its result depends on the input alone.
 */
struct kcodec {
	const char *name;
	size_t workspace_size;
	unsigned int (*bound)(unsigned int slen);
	int (*compress)(const u8 *src, unsigned int slen, u8 *dst,
			unsigned int *dlen, void *workspace);
	int (*decompress)(const u8 *src, unsigned int slen, u8 *dst,
			  unsigned int *dlen, void *workspace);
	bool (*is_foreign)(const u8 *src, unsigned int slen);
	size_t tables_size;
	const struct kcodec *portable;
};

/* This lists every algorithm, and ends with NULL. */
extern const struct kcodec *const kcodec_list[];

/* Returns NULL if no algorithm has that name. */
const struct kcodec *kcodec_find(const char *name);

#endif /* KCODEC_H */
