/* SPDX-License-Identifier: GPL-2.0-only */
/* Well-known formats that the tool does not read, so that a message can name them. */
#ifndef TOOL_FILE_KIND_H
#define TOOL_FILE_KIND_H

#include "port.h"

struct file_kind {
	const char *name;	/* as it follows "this is" */
	const char *reader;	/* a command that unpacks it, or NULL */
	bool is_compressed;
};

/* Goes by a file's first bytes. Returns NULL if they match nothing. */
const struct file_kind *identify_file(const u8 *bytes, size_t length);

#endif /* TOOL_FILE_KIND_H */
