/* SPDX-License-Identifier: GPL-2.0-only */
/* The suffixes by which "kcodec FILE" and "kcodec -d FILE" name their outputs. */
#ifndef TOOL_FILE_NAMES_H
#define TOOL_FILE_NAMES_H

#include <stdbool.h>

bool has_suffix(const char *path, const char *suffix);

/* For the caller to free. Returns NULL if @path does not end as a compressed file's does. */
char *decompressed_name(const char *path);

#endif /* TOOL_FILE_NAMES_H */
