/* SPDX-License-Identifier: GPL-2.0-only */
/* A client of the "compression" socket type. Every failure is a negative errno. */
#ifndef TOOL_AF_ALG_H
#define TOOL_AF_ALG_H

#include <sys/types.h>

/* The longest name that struct sockaddr_alg holds. */
#define ALG_NAME_MAX 63

enum alg_op {
	ALG_OP_UNCHANGED = -1,	/* sends no control message */
	ALG_OP_DECOMPRESS,
	ALG_OP_COMPRESS,
};

struct alg_client {
	int algorithm;	/* the bound socket */
	int operation;	/* the one accepted from it */
};

/* Returns a socket that is bound to the algorithm. */
int alg_bind(const char *name);

/* One sendmsg() to an operation socket. Returns the number of bytes taken. */
ssize_t alg_send(int fd, enum alg_op op, const void *data, size_t length, int flags);

int alg_open(struct alg_client *client, const char *name);
void alg_close(struct alg_client *client);

/*
 * One whole request. *@dlen is the capacity going in and the length coming out.
 * After an error, -ENOSPC included, the client is ready for another.
 */
int alg_call(struct alg_client *client, enum alg_op op, const void *src, unsigned int slen,
	     void *dst, unsigned int *dlen);

#endif /* TOOL_AF_ALG_H */
