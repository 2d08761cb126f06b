/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TOOL_CRC32_H
#define TOOL_CRC32_H

#include "port.h"

/* Continues gzip's CRC-32, which starts at 0. */
u32 crc32_update(u32 crc, const u8 *data, size_t length);

#endif /* TOOL_CRC32_H */
