// SPDX-License-Identifier: GPL-2.0-only
/* This file finds an algorithm by name, and checks the arguments that every call shares. */
#include "codecs/codec.h"

const struct kcodec *const kcodec_list[] = {
#define KCODEC(id, name) &kcodec_##id,
#include "codecs/list.h"
#undef KCODEC
	NULL
};

const struct kcodec *kcodec_find(const char *name)
{
	const struct kcodec *const *codec = kcodec_list;

	while (*codec && strcmp((*codec)->name, name))
		codec++;
	return *codec;
}

static int finish(int result, unsigned int *dlen)
{
	if (result < 0)
		return result;
	*dlen = result;
	return 0;
}

int kcodec_checked_compress(codec_fn *compress, const struct codec_job *job, unsigned int *dlen)
{
	if (!job->slen)
		return -EINVAL;
	if (job->slen > KCODEC_MAX_SIZE)
		return -EMSGSIZE;
	return finish(compress(job), dlen);
}

int kcodec_checked_decompress(codec_fn *decompress, struct codec_job *job, unsigned int *dlen)
{
	int result;

	if (!job->slen)
		return -EINVAL;
	job->dlen = min_t(unsigned int, job->dlen, KCODEC_MAX_SIZE);
	result = decompress(job);
	/* The data is above the limit, so a larger buffer would not help. */
	if (result == -ENOSPC && job->dlen == KCODEC_MAX_SIZE)
		return -EMSGSIZE;
	return finish(result, dlen);
}
