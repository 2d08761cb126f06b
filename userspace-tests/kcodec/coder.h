/* SPDX-License-Identifier: GPL-2.0-only */
/* An algorithm that is ready for calls, through the kernel or through the library. */
#ifndef TOOL_CODER_H
#define TOOL_CODER_H

#include "af_alg.h"
#include "kcodec.h"
#include "transfer.h"

#define KIB(bytes) DIV_ROUND_UP(bytes, 1024)

enum engine {
	ENGINE_DEFAULT,		/* native for our algorithms, and the kernel for others */
	ENGINE_KERNEL,
	ENGINE_NATIVE,
};

struct coder {
	enum engine engine;		/* never ENGINE_DEFAULT */
	char name[ALG_NAME_MAX + 1];
	const struct kcodec *codec;	/* NULL for one that only the kernel has */
	void *workspace;		/* native */
	struct alg_client client;	/* kernel */
};

const char *engine_name(enum engine engine);

/* Like kcodec_find(), but also by the name of the kernel's driver, such as lzhuff-scomp. */
const struct kcodec *find_codec(const char *name);

/* Tells whether @name is one of the compressors that come with Linux. */
bool is_stock_algorithm(const char *name);

/* The names of our algorithms, with commas between them. The caller frees the result. */
char *list_algorithms(void);

/* Returns 0, or an error for kernel_refusal(). */
int coder_open(struct coder *coder, const char *name, enum engine engine);
void coder_open_native(struct coder *coder, const struct kcodec *codec);
void coder_close(struct coder *coder);

/* What coder_open() would return. */
int coder_probe(const char *name, enum engine engine);

/* As in struct kcodec. The kernel's own algorithms give -EINVAL for most failures. */
int coder_call(struct coder *coder, enum alg_op op, const u8 *src, unsigned int slen,
	       u8 *dst, unsigned int *dlen);

/* Tells whether an error from compressing means only that the stream is too long. */
bool coder_lacked_room(const struct coder *coder, int err);

bool library_reads(const struct kcodec *codec, const u8 *stream, unsigned int length);

/* Finds out why @coder gave the error @err for a stream, in a frame or bare. */
enum status diagnose_stream(const struct coder *coder, const u8 *stream, unsigned int length,
			    int err);

/* Why the kernel would not open an algorithm, with the remedy. */
const char *kernel_refusal(const char *name, int err);

/*
 * Reports an error from coder_open() for a name on the command line, and exits.
 * @more_names lists what else the command takes, or is NULL.
 */
_Noreturn void die_unavailable_among(const char *name, enum engine engine, int err,
				     const char *more_names);

static inline _Noreturn void die_unavailable(const char *name, enum engine engine, int err)
{
	die_unavailable_among(name, engine, err, NULL);
}

#endif /* TOOL_CODER_H */
