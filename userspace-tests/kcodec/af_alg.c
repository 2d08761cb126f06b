// SPDX-License-Identifier: GPL-2.0-only
/* Compression through the kernel's crypto API, from user space. */
#include <errno.h>
#include <linux/if_alg.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "af_alg.h"

int alg_bind(const char *name)
{
	struct sockaddr_alg address = { .salg_family = AF_ALG, .salg_type = "compression" };
	int fd, err;

	if (strlen(name) > ALG_NAME_MAX)
		return -ENAMETOOLONG;
	memcpy(address.salg_name, name, strlen(name));

	fd = socket(AF_ALG, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	if (fd < 0)
		return -errno;
	if (!bind(fd, (struct sockaddr *)&address, sizeof(address)))
		return fd;
	err = -errno;
	close(fd);
	return err;
}

ssize_t alg_send(int fd, enum alg_op op, const void *data, size_t length, int flags)
{
	union {
		char bytes[CMSG_SPACE(sizeof(__u32))];
		struct cmsghdr header;
	} control = {};
	struct iovec vector = { (void *)data, length };
	struct msghdr message = { .msg_iov = &vector, .msg_iovlen = 1 };
	__u32 value = op;
	ssize_t sent;

	if (op != ALG_OP_UNCHANGED) {
		control.header.cmsg_level = SOL_ALG;
		control.header.cmsg_type = ALG_SET_OP;
		control.header.cmsg_len = CMSG_LEN(sizeof(value));
		memcpy(CMSG_DATA(&control.header), &value, sizeof(value));
		message.msg_control = &control;
		message.msg_controllen = sizeof(control);
	}
	sent = sendmsg(fd, &message, flags);
	return sent < 0 ? -errno : sent;
}

static int accept_operation(struct alg_client *client)
{
	client->operation = accept(client->algorithm, NULL, NULL);
	return client->operation < 0 ? -errno : 0;
}

int alg_open(struct alg_client *client, const char *name)
{
	int err;

	client->algorithm = alg_bind(name);
	if (client->algorithm < 0)
		return client->algorithm;
	err = accept_operation(client);
	if (err)
		close(client->algorithm);
	return err;
}

void alg_close(struct alg_client *client)
{
	close(client->operation);
	close(client->algorithm);
}

int alg_call(struct alg_client *client, enum alg_op op, const void *src, unsigned int slen,
	     void *dst, unsigned int *dlen)
{
	ssize_t length = alg_send(client->operation, op, src, slen, 0);

	if (length < 0)
		return length;
	if (length != slen)
		return -EIO;

	length = read(client->operation, dst, *dlen);
	if (length >= 0) {
		*dlen = length;
		return 0;
	}
	if (errno != ENOSPC)
		return -errno;

	/* The socket would keep the request for a retry with a larger buffer, so replace it. */
	close(client->operation);
	return accept_operation(client) ?: -ENOSPC;
}
