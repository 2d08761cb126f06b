/* SPDX-License-Identifier: GPL-2.0-only */
/* An algorithm provides two functions. The macros here make a struct kcodec of them. */
#ifndef KCODEC_CODEC_H
#define KCODEC_CODEC_H

#include "coding/stream.h"

/*
 * Returns the length of the result or an error. @job->slen is never 0; the data
 * to compress, and the capacity to decompress into, are within KCODEC_MAX_SIZE.
 */
typedef int codec_fn(const struct codec_job *job);

static __always_inline int codec_result(int result, unsigned int *dlen)
{
	if (result < 0)
		return result;
	*dlen = result;
	return 0;
}

/*
 * These check the arguments that every call shares. They are inline, because an
 * indirect call is slow in a kernel with retpolines.
 */
static __always_inline int checked_compress(codec_fn *compress, const struct codec_job *job,
					    unsigned int *dlen)
{
	if (!job->slen)
		return -EINVAL;
	if (job->slen > KCODEC_MAX_SIZE)
		return -EMSGSIZE;
	return codec_result(compress(job), dlen);
}

static __always_inline int checked_decompress(codec_fn *decompress, struct codec_job *job,
					      unsigned int *dlen)
{
	int result;

	if (!job->slen)
		return -EINVAL;
	job->dlen = min_t(unsigned int, job->dlen, KCODEC_MAX_SIZE);
	result = decompress(job);
	/* The data is above the limit, so a larger buffer would not help. */
	if (result == -ENOSPC && job->dlen == KCODEC_MAX_SIZE)
		return -EMSGSIZE;
	return codec_result(result, dlen);
}

#define DEFINE_KCODEC_CALL(name, direction, fn, cpu_path)			\
static int name(const u8 *src, unsigned int slen, u8 *dst,			\
		unsigned int *dlen, void *workspace)				\
{										\
	struct codec_job job = { src, slen, dst, *dlen, workspace, cpu_path };	\
										\
	return direction(fn, &job, dlen);					\
}

#define DEFINE_KCODEC_PATH(id, cpu_path, compress_fn, decompress_fn, ...)		\
DEFINE_KCODEC_CALL(id##_compress, checked_compress, compress_fn, cpu_path)		\
DEFINE_KCODEC_CALL(id##_decompress, checked_decompress, decompress_fn, cpu_path)	\
const struct kcodec id = {								\
	.compress = id##_compress,							\
	.decompress = id##_decompress,							\
	__VA_ARGS__									\
}

/*
 * DEFINE_KCODEC(id, compress, decompress, members...) defines kcodec_<id> and
 * its portable twin, from two codec_fn and the remaining initialisers.
 */
#define DEFINE_KCODEC(id, ...)						\
DEFINE_KCODEC_PATH(kcodec_##id##_portable, CPU_PORTABLE, __VA_ARGS__,	\
		   .portable = &kcodec_##id##_portable);		\
DEFINE_KCODEC_PATH(kcodec_##id, best_cpu_path(), __VA_ARGS__,		\
		   .portable = &kcodec_##id##_portable)

/* DEFINE_KCODEC() for an algorithm in the envelope of coding/stream.h. */
#define DEFINE_STREAM_KCODEC(id, format, ...)					\
static int id##_compress(const struct codec_job *job)				\
{										\
	return kcodec_stream_compress(format, job);				\
}										\
										\
static int id##_decompress(const struct codec_job *job)				\
{										\
	return kcodec_stream_decompress(format, job);				\
}										\
										\
static bool id##_is_foreign(const u8 *src, unsigned int slen)			\
{										\
	return kcodec_stream_is_foreign(format, src, slen);			\
}										\
										\
DEFINE_KCODEC(id, id##_compress, id##_decompress, .bound = kcodec_stream_bound,	\
	      .is_foreign = id##_is_foreign, __VA_ARGS__)

#define KCODEC(id, name) extern const struct kcodec kcodec_##id, kcodec_##id##_portable;
#include "codecs/list.h"
#undef KCODEC

#endif /* KCODEC_CODEC_H */
