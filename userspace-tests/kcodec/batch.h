/* SPDX-License-Identifier: GPL-2.0-only */
/* Which files a command line stands for. */
#ifndef TOOL_BATCH_H
#define TOOL_BATCH_H

#include "options.h"

typedef int convert_function(const struct options *options, const char *path);

/* Calls @convert for each file that needs it. Returns -1 if any of them has failed. */
int convert_batch(const struct options *options, convert_function *convert);

#endif /* TOOL_BATCH_H */
