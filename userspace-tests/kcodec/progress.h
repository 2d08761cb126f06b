/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TOOL_PROGRESS_H
#define TOOL_PROGRESS_H

#include "input.h"
#include "transfer.h"

/* Shows how far a transfer has come, a few times a second. Short work shows nothing. */
void show_transfer_progress(const struct transfer *transfer, const struct input *input);

#endif /* TOOL_PROGRESS_H */
