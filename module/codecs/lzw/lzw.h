/* SPDX-License-Identifier: GPL-2.0-only */
/* The Unix .Z format, as Documentation/formats/lzw.rst specifies it. */
#ifndef KCODEC_LZW_H
#define KCODEC_LZW_H

#include "codecs/codec.h"

#define LZW_MAGIC		0x1f9d
#define LZW_HEADER_SIZE		3

/* The header's last byte. */
#define LZW_WIDTH_MASK		0x1f
#define LZW_RESERVED_FLAGS	0x60
#define LZW_BLOCK_MODE		0x80

#define LZW_LITERALS		256
#define LZW_CLEAR		256	/* only in block mode */
#define LZW_FIRST_PHRASE	257

#define LZW_MIN_WIDTH		9
#define LZW_MAX_WIDTH		16
#define LZW_MAX_CODES		BIT(LZW_MAX_WIDTH)

/* Codes come in groups, and the width changes only between two groups. */
#define LZW_GROUP		8

#define LZW_WORKSPACE_SIZE	(512 * 1024)

unsigned int kcodec_lzw_bound(unsigned int slen);
int kcodec_lzw_encode(const struct codec_job *job);
int kcodec_lzw_decode(const struct codec_job *job);

#endif /* KCODEC_LZW_H */
