// SPDX-License-Identifier: GPL-2.0-only
/*
 * algif_compression.ko: the AF_ALG socket type "compression", for any algorithm
 * of the acomp interface. See Documentation/af_alg.rst.
 */
#include <crypto/if_alg.h>
#include <linux/capability.h>
#include <linux/module.h>
#include <linux/net.h>
#include <net/sock.h>

#include "af_alg/request.h"
#include "compat/crypto.h"

/* Sets @op if the control messages name one, and only if all of them are valid. */
static int parse_control(struct msghdr *msg, enum compression_op *op)
{
	u32 value = *op;
	struct cmsghdr *cmsg;

	for_each_cmsghdr(cmsg, msg) {
		if (!CMSG_OK(msg, cmsg))
			return -EINVAL;
		if (cmsg->cmsg_level != SOL_ALG)
			continue;
		if (cmsg->cmsg_type != ALG_SET_OP || cmsg->cmsg_len < CMSG_LEN(sizeof(value)))
			return -EINVAL;
		memcpy(&value, CMSG_DATA(cmsg), sizeof(value));
		if (value >= COMPRESSION_OP_UNSET)
			return -EINVAL;
	}
	if (value == COMPRESSION_OP_UNSET)
		return -EINVAL;
	*op = value;
	return 0;
}

static int send_locked(struct compression_request *request, struct msghdr *msg)
{
	int err;

	if (request->finished)
		return -EBUSY;

	err = parse_control(msg, &request->op) ?:
	      kcodec_request_append(request, &msg->msg_iter, msg->msg_flags & MSG_MORE_FLAGS);
	/* A request with a piece missing must never run. */
	if (err)
		kcodec_request_drop(request);
	return err;
}

static int compression_sendmsg(struct socket *sock, struct msghdr *msg, size_t size)
{
	struct sock *sk = sock->sk;
	int err;

	lock_sock(sk);
	err = send_locked(alg_sk(sk)->private, msg);
	release_sock(sk);
	return err ?: size;
}

static int receive_locked(struct compression_request *request, struct msghdr *msg, int flags)
{
	int ret;

	if (!request->finished)
		return -EAGAIN;

	ret = kcodec_request_run(request, &msg->msg_iter);
	if (ret < 0 ? ret != -ENOSPC : !(flags & MSG_PEEK))
		kcodec_request_drop(request);
	return ret;
}

static int compression_recvmsg(struct socket *sock, struct msghdr *msg, size_t size, int flags)
{
	struct sock *sk = sock->sk;
	int ret;

	lock_sock(sk);
	ret = receive_locked(alg_sk(sk)->private, msg, flags);
	release_sock(sk);
	return ret;
}

/* This cannot be const, because af_alg_register_type() sets its owner. */
static struct proto_ops compression_ops = {
	.family		= PF_ALG,
	.release	= af_alg_release,
	.sendmsg	= compression_sendmsg,
	.recvmsg	= compression_recvmsg,

	.accept		= sock_no_accept,
	.bind		= sock_no_bind,
	.connect	= sock_no_connect,
	.getname	= sock_no_getname,
	.ioctl		= sock_no_ioctl,
	.listen		= sock_no_listen,
	.mmap		= sock_no_mmap,
	.shutdown	= sock_no_shutdown,
	.socketpair	= sock_no_socketpair,
};

static void *compression_bind(AF_ALG_BIND_PARAMS(name))
{
	/* The socket lets its user feed any decoder in the kernel, with preemption off. */
	if (!capable(CAP_SYS_ADMIN))
		return ERR_PTR(-EPERM);
	return crypto_alloc_acomp(name, 0, 0);
}

static void compression_release(void *tfm)
{
	crypto_free_acomp(tfm);
}

static void compression_destruct(struct sock *sk)
{
	kcodec_request_free(alg_sk(sk)->private);
	af_alg_release_parent(sk);
}

static int compression_accept(void *tfm, struct sock *sk)
{
	struct compression_request *request = kcodec_request_alloc(tfm);

	if (!request)
		return -ENOMEM;
	alg_sk(sk)->private = request;
	sk->sk_destruct = compression_destruct;
	return 0;
}

static const struct af_alg_type compression_type = {
	.name		= "compression",
	.owner		= THIS_MODULE,
	.ops		= &compression_ops,
	.bind		= compression_bind,
	.release	= compression_release,
	.accept		= compression_accept,
};

static int __init algif_compression_init(void)
{
	return af_alg_register_type(&compression_type);
}

static void __exit algif_compression_exit(void)
{
	af_alg_unregister_type(&compression_type);
}

module_init(algif_compression_init);
module_exit(algif_compression_exit);

MODULE_AUTHOR("The kcodec developers");
MODULE_DESCRIPTION("AF_ALG sockets for compression algorithms");
MODULE_LICENSE("GPL");
#ifdef KCODEC_VERSION
MODULE_VERSION(KCODEC_VERSION);
#endif
