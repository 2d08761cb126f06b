/* SPDX-License-Identifier: GPL-2.0-only */
/* The Unix .Z format, as Documentation/formats/lzw.rst specifies it. */
#ifndef KCODEC_LZW_H
#define KCODEC_LZW_H

#include "codecs/codec.h"

#define LZW_MAGIC		0x1f9d
#define LZW_HEADER_SIZE		3

/* The fields of the header's last byte. */
#define LZW_WIDTH_MASK		0x1f
#define LZW_RESERVED_FLAGS	0x60
#define LZW_BLOCK_MODE		0x80

#define LZW_LITERALS		256
#define LZW_CLEAR		256	/* only in block mode */
#define LZW_FIRST_PHRASE	257

#define LZW_MIN_WIDTH		9
#define LZW_MAX_WIDTH		16
#define LZW_MAX_CODES		BIT(LZW_MAX_WIDTH)

/* Codes come in groups of eight. When the width changes, the rest of the group is padding. */
#define LZW_GROUP		8

#define LZW_WORKSPACE_SIZE	(512 * 1024)

/* What a header says about the codes that follow it. */
struct lzw_variant {
	unsigned int first_phrase;	/* above LZW_CLEAR if that code clears the dictionary */
	unsigned int max_codes;
	unsigned int max_width;
};

/* @flags is the header's last byte. Returns false if the format does not define it. */
static inline bool lzw_parse_flags(struct lzw_variant *variant, u8 flags)
{
	unsigned int width = flags & LZW_WIDTH_MASK;

	if (flags & LZW_RESERVED_FLAGS || width < LZW_MIN_WIDTH || width > LZW_MAX_WIDTH)
		return false;
	variant->first_phrase = flags & LZW_BLOCK_MODE ? LZW_FIRST_PHRASE : LZW_LITERALS;
	variant->max_codes = 1U << width;
	/* The Unix decoders all widen their codes to 10 bits, even if the header says 9. */
	variant->max_width = max_t(unsigned int, width, LZW_MIN_WIDTH + 1);
	return true;
}

/*
 * The tool writes files of any size by passing them to the encoder in parts. The
 * workspace carries the dictionary from one part to the next, and a part may be empty.
 */
#define LZW_FIRST_PART		BIT(0)
#define LZW_LAST_PART		BIT(1)

int kcodec_lzw_encode_part(const struct codec_job *job, unsigned int flags);

unsigned int kcodec_lzw_bound(unsigned int slen);
int kcodec_lzw_encode(const struct codec_job *job);
int kcodec_lzw_decode(const struct codec_job *job);

#endif /* KCODEC_LZW_H */
