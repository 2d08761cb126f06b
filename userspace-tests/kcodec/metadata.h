/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TOOL_METADATA_H
#define TOOL_METADATA_H

#include "output.h"

/*
 * Gives a finished and flushed output file the input's group, permissions and times.
 * It never becomes open to anyone whom the input kept out. A failure is only a
 * warning, since some file systems have no such things.
 */
void copy_metadata(const struct output *output, const struct input *input, bool with_owner);

#endif /* TOOL_METADATA_H */
