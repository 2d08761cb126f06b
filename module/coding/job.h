/* SPDX-License-Identifier: GPL-2.0-only */
/* The arguments of a call, as the algorithms and their modes pass them on. */
#ifndef KCODEC_JOB_H
#define KCODEC_JOB_H

#include "arch/cpu.h"
#include "kcodec.h"

/* A job is one call, in either direction. */
struct codec_job {
	const u8 *src;
	unsigned int slen;
	u8 *dst;
	unsigned int dlen;
	void *workspace;
	enum cpu_path path;
};

#endif /* KCODEC_JOB_H */
