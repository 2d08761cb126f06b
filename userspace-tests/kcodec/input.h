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

static inline bool is_same_file(const struct stat *a, const struct stat *b)
{
	return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

/* Reports a failure with fail(). The input is to be closed in either case. */
int input_open(struct input *input, const char *path);
void input_close(struct input *input);

/* Exits on failure. */
size_t input_read(struct input *input, void *buffer, size_t size);

/* Removes a regular file, unless it has changed since it was opened. Reports with fail(). */
int input_remove(const struct input *input);

#endif /* TOOL_INPUT_H */
