// SPDX-License-Identifier: GPL-2.0-only
/* The two engines. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "coder.h"
#include "fail.h"

const char *engine_name(enum engine engine)
{
	return engine == ENGINE_KERNEL ? "kernel" : "native";
}

void coder_open_native(struct coder *coder, const struct kcodec *codec)
{
	*coder = (struct coder){
		.engine = ENGINE_NATIVE,
		.codec = codec,
		.workspace = allocate(1, codec->workspace_size),
	};
	snprintf(coder->name, sizeof(coder->name), "%s", codec->name);
}

static int open_kernel(struct coder *coder, const char *name)
{
	*coder = (struct coder){ .engine = ENGINE_KERNEL, .codec = kcodec_find(name) };
	snprintf(coder->name, sizeof(coder->name), "%s", name);
	return alg_open(&coder->client, name);
}

int coder_open(struct coder *coder, const char *name, enum engine engine)
{
	const struct kcodec *codec = kcodec_find(name);
	int err = engine == ENGINE_NATIVE ? -ENOENT : open_kernel(coder, name);

	if (!err || engine == ENGINE_KERNEL || !codec)
		return err;
	coder_open_native(coder, codec);
	return 0;
}

void coder_close(struct coder *coder)
{
	if (coder->engine == ENGINE_KERNEL)
		alg_close(&coder->client);
	free(coder->workspace);
}

int coder_probe(const char *name, enum engine engine)
{
	struct coder coder;
	int err = coder_open(&coder, name, engine);

	if (!err)
		coder_close(&coder);
	return err;
}

int coder_call(struct coder *coder, enum alg_op op, const u8 *src, unsigned int slen,
	       u8 *dst, unsigned int *dlen)
{
	if (coder->engine == ENGINE_KERNEL)
		return alg_call(&coder->client, op, src, slen, dst, dlen);
	if (op == ALG_OP_COMPRESS)
		return coder->codec->compress(src, slen, dst, dlen, coder->workspace);
	return coder->codec->decompress(src, slen, dst, dlen, coder->workspace);
}

bool coder_lacked_room(const struct coder *coder, int err)
{
	return err == -ENOSPC || (err == -EINVAL && !coder->codec);
}

/* bind() gives ENOENT for a missing socket type and a missing algorithm alike. */
static bool has_socket_type(void)
{
	return !access("/sys/module/algif_compression", F_OK);
}

const char *kernel_refusal(const char *name, int err)
{
	if (err == -EAFNOSUPPORT)
		return "the kernel offers no AF_ALG sockets (see CONFIG_CRYPTO_USER_API)";
	if (err == -EPERM || err == -EACCES)
		return "compression sockets need CAP_SYS_ADMIN (run as root)";
	if (err != -ENOENT)
		return strerror(-err);
	if (!has_socket_type())
		return "a module is missing (install it, then: modprobe algif_compression)";
	if (kcodec_find(name))
		return "a module is missing (install it, then: modprobe kcodec)";
	return "the kernel has no such algorithm";
}

void die_unavailable(const char *name, enum engine engine, int err)
{
	if (engine == ENGINE_NATIVE || err == -ENAMETOOLONG ||
	    (err == -ENOENT && has_socket_type() && !kcodec_find(name)))
		misuse("unknown algorithm '%s'; see 'kcodec list'", name);
	if (engine == ENGINE_DEFAULT)
		misuse("unknown algorithm '%s': it is not in 'kcodec list', and %s", name,
		       kernel_refusal(name, err));
	die("the kernel engine cannot run %s: %s%s", name, kernel_refusal(name, err),
	    kcodec_find(name) ? "; or use --engine native" : "");
}
