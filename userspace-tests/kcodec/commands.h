/* SPDX-License-Identifier: GPL-2.0-only */
/* What the tool does. Each command returns on success and exits otherwise. */
#ifndef TOOL_COMMANDS_H
#define TOOL_COMMANDS_H

#include "options.h"

void run_list(const struct options *options);
void run_convert(const struct options *options);	/* compresses or decompresses */
void run_bench(const struct options *options);

#endif /* TOOL_COMMANDS_H */
