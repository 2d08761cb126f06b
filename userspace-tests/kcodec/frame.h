/* SPDX-License-Identifier: GPL-2.0-only */
/* The frame: data of any size, in blocks with checksums. */
#ifndef TOOL_FRAME_H
#define TOOL_FRAME_H

#include "coder.h"
#include "transfer.h"

#define FRAME_SUFFIX		".kc"
#define FRAME_VERSION		1
#define FRAME_BLOCK_SIZE	(64 * 1024)

/* Tells whether @bytes start with a frame's magic number, or with as much of it as they hold. */
bool starts_like_frame(const u8 *bytes, size_t length);

/* Writes all of the input as one frame. */
enum status frame_write(struct transfer *transfer, struct coder *coder);

/* Reads one frame after another. A block is written out only after its checksum agrees. */
enum status frame_read(struct transfer *transfer, enum engine engine);

#endif /* TOOL_FRAME_H */
