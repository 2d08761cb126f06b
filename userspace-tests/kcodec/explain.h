/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TOOL_EXPLAIN_H
#define TOOL_EXPLAIN_H

#include "options.h"
#include "transfer.h"

/* Says why the input @name could not be converted, and what would help. Returns -1. */
int explain(const char *name, enum status status, const struct transfer *transfer,
	    const struct options *options);

#endif /* TOOL_EXPLAIN_H */
