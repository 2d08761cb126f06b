/* SPDX-License-Identifier: GPL-2.0-only */
/* A file to read, or standard input. */
#ifndef TOOL_INPUT_H
#define TOOL_INPUT_H

#include <stdio.h>
#include <sys/stat.h>

#include "port.h"

struct input {
	FILE *file;
	const char *name;	/* for messages */
	struct stat status;
};

static inline bool is_standard_stream(const char *path)
{
	return !path || !strcmp(path, "-");
}

/* Each of these exits on failure. */
void input_open(struct input *input, const char *path);
size_t input_read(struct input *input, void *buffer, size_t size);
void input_close(struct input *input);

#endif /* TOOL_INPUT_H */
