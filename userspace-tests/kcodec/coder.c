// SPDX-License-Identifier: GPL-2.0-only
/* The two engines, the names that they know, and why a call or a name fails. */
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "coder.h"
#include "fail.h"

const char *engine_name(enum engine engine)
{
	return engine == ENGINE_KERNEL ? "kernel" : "native";
}

/* Tells whether @name is @algorithm, or the name of a software driver for it. */
static bool names_algorithm(const char *name, const char *algorithm)
{
	size_t length = strlen(algorithm);

	return !strncmp(name, algorithm, length) &&
	       (!name[length] || !strcmp(name + length, "-generic") ||
		!strcmp(name + length, "-scomp"));
}

const struct kcodec *find_codec(const char *name)
{
	const struct kcodec *const *codec = kcodec_list;

	while (*codec && !names_algorithm(name, (*codec)->name))
		codec++;
	return *codec;
}

bool is_stock_algorithm(const char *name)
{
	static const char *const stock[] = {
		"842", "deflate", "lz4", "lz4hc", "lzo", "lzo-rle", "zlib-deflate", "zstd",
	};

	for (size_t i = 0; i < ARRAY_SIZE(stock); i++)
		if (names_algorithm(name, stock[i]))
			return true;
	return false;
}

char *list_algorithms(void)
{
	char *list = NULL;

	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++)
		append_item(&list, (*codec)->name);
	return list;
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
	*coder = (struct coder){ .engine = ENGINE_KERNEL, .codec = find_codec(name) };
	snprintf(coder->name, sizeof(coder->name), "%s", name);
	return alg_open(&coder->client, name);
}

int coder_open(struct coder *coder, const char *name, enum engine engine)
{
	const struct kcodec *codec = find_codec(name);

	/* A flaw in a decoder does less harm in this process than in the kernel. */
	if (engine == ENGINE_KERNEL || (engine == ENGINE_DEFAULT && !codec))
		return open_kernel(coder, name);
	if (!codec)
		return -ENOENT;
	coder_open_native(coder, codec);
	/* A frame records the name as it was given. */
	snprintf(coder->name, sizeof(coder->name), "%s", name);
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

bool library_reads(const struct kcodec *codec, const u8 *stream, unsigned int length)
{
	unsigned int capacity = KCODEC_MAX_SIZE;
	u8 *data = allocate(1, capacity);
	struct coder coder;
	int err;

	coder_open_native(&coder, codec);
	err = coder_call(&coder, ALG_OP_DECOMPRESS, stream, length, data, &capacity);
	coder_close(&coder);
	free(data);
	return !err;
}

enum status diagnose_stream(const struct coder *coder, const u8 *stream, unsigned int length,
			    int err)
{
	const struct kcodec *codec = coder->codec;

	if (err == -ENOMEM || err == -ENOBUFS)
		return STATUS_CODER_ERROR;
	if (err != -EBADMSG || !codec || !codec->is_foreign)
		return STATUS_BAD_STREAM;
	if (codec->is_foreign(stream, length))
		return STATUS_FOREIGN_STREAM;
	if (coder->engine == ENGINE_KERNEL && library_reads(codec, stream, length))
		return STATUS_FOREIGN_MODULE;
	return STATUS_BAD_STREAM;
}

/* bind() gives ENOENT for a missing socket type and a missing algorithm alike. */
static bool has_socket_type(void)
{
	return !access("/sys/module/algif_compression", F_OK);
}

/* The modules of version 1.0 do not say which they are. */
static bool has_other_module(void)
{
	FILE *file = fopen("/sys/module/kcodec/version", "r");
	char version[sizeof(KCODEC_VERSION) + 1] = "";
	bool is_ours;

	if (!file)
		return !access("/sys/module/kcodec/initstate", F_OK);
	is_ours = fgets(version, sizeof(version), file) && !strcmp(version, KCODEC_VERSION "\n");
	fclose(file);
	return !is_ours;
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
	if (find_codec(name) && has_other_module())
		return "the loaded module is older than this tool (upgrade it, then reboot)";
	if (find_codec(name))
		return "a module is missing (install it, then: modprobe kcodec)";
	return "the kernel has no such algorithm";
}

void die_unavailable_among(const char *name, enum engine engine, int err, const char *more_names)
{
	char *list = list_algorithms();

	if (find_codec(name))
		die("the kernel engine cannot run %s: %s; or use --engine native", name,
		    kernel_refusal(name, err));
	if (more_names)
		append_item(&list, more_names);
	if (!is_stock_algorithm(name))
		misuse("unknown algorithm '%s'; the algorithms are %s", name, list);
	if (engine == ENGINE_NATIVE)
		misuse("unknown algorithm '%s': only the kernel engine has it; ours are %s", name,
		       list);
	if (engine == ENGINE_DEFAULT || (err == -ENOENT && has_socket_type()))
		misuse("unknown algorithm '%s': it would come from the kernel, but %s; ours are %s",
		       name, kernel_refusal(name, err), list);
	die("the kernel engine cannot run %s: %s", name, kernel_refusal(name, err));
}
