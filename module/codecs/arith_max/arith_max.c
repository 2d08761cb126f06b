// SPDX-License-Identifier: GPL-2.0-only
/* arith-max: context mixing over the range coder, for pages where only size counts. */
#include "codecs/arith_max/choice.h"
#include "codecs/codec.h"

static int encode(const struct codec_job *job, unsigned int *mode)
{
	if (!is_worth_coding(job))
		return -ENOSPC;
	return kcodec_arith_max_encode(&arith_max_tables, job);
}

static int decode(const struct codec_job *job, unsigned int mode)
{
	return kcodec_arith_max_decode(&arith_max_tables, job);
}

static const struct stream_tables tables = {
	.id = &arith_max_tables_id,
	.released_id = 0x23ba6942,
};

static const struct stream_format format = {
	.encode = encode,
	.decode = decode,
	.modes = { &tables },
};

DEFINE_STREAM_KCODEC(arith_max, &format,
		     .name = "arith-max",
		     .workspace_size = sizeof(struct model),
		     .tables_size = sizeof(arith_max_tables));
