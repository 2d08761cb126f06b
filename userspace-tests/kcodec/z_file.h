/* SPDX-License-Identifier: GPL-2.0-only */
/* .Z files of any size, in constant memory. Documentation/formats/lzw.rst specifies them. */
#ifndef TOOL_Z_FILE_H
#define TOOL_Z_FILE_H

#include "codecs/lzw/lzw.h"
#include "transfer.h"

#define Z_ALGORITHM	"lzw"
#define Z_SUFFIX	".Z"

static inline bool starts_like_z_file(const u8 *bytes, size_t length)
{
	return length >= sizeof(u16) && get_unaligned_be16(bytes) == LZW_MAGIC;
}

enum status z_write(struct transfer *transfer);

/* The input must start like a .Z file. What precedes any damage is written out. */
enum status z_read(struct transfer *transfer);

#endif /* TOOL_Z_FILE_H */
