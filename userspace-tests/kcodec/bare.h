/* SPDX-License-Identifier: GPL-2.0-only */
/* Bare streams: one call of an algorithm, with nothing around its result. */
#ifndef TOOL_BARE_H
#define TOOL_BARE_H

#include "coder.h"
#include "transfer.h"

enum status bare_write(struct transfer *transfer, struct coder *coder);
enum status bare_read(struct transfer *transfer, struct coder *coder);

/* Finds out what the input is, given that it is neither a frame nor a .Z file. */
enum status diagnose_other_format(struct transfer *transfer);

#endif /* TOOL_BARE_H */
