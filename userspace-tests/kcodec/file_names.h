/* SPDX-License-Identifier: GPL-2.0-only */
/* The suffixes by which "kcodec FILE" and "kcodec -d FILE" name their outputs. */
#ifndef TOOL_FILE_NAMES_H
#define TOOL_FILE_NAMES_H

#include "options.h"

bool has_suffix(const char *path, const char *suffix);

/* For the caller to free. Returns NULL if @path does not end as a compressed file's does. */
char *decompressed_name(const struct options *options, const char *path);

bool writes_z_file(const struct options *options);

/* What compression appends to a name. */
const char *output_suffix(const struct options *options);

/* Whether the output of @path is a file that is named after it. */
bool derives_name(const struct options *options, const char *path);

/* That name, for the caller to free. Returns NULL where decompressed_name() does. */
char *output_name(const struct options *options, const char *path);

#endif /* TOOL_FILE_NAMES_H */
