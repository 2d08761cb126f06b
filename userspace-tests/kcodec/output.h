/* SPDX-License-Identifier: GPL-2.0-only */
/* A file that appears under its name only once it is complete, or a stream. */
#ifndef TOOL_OUTPUT_H
#define TOOL_OUTPUT_H

#include "input.h"

#define MODE_PUBLIC	0666
#define MODE_PRIVATE	0600

struct output {
	FILE *file;
	const char *name;	/* for messages */
	char *path;		/* where it will appear; NULL for a stream or device */
	char *draft;		/* its name until then, if it needs one */
	bool replace;
};

/* Each of these exits on failure, and an exit discards what was not committed. */
void output_open(struct output *output, const char *path, bool replace, mode_t mode);
void output_write(struct output *output, const void *data, size_t length);
void output_commit(struct output *output);
void flush_stdout(void);

/* Exits if writing to @path would change the input, whatever the two are called. */
void refuse_same_file(const char *path, const struct stat *input);

#endif /* TOOL_OUTPUT_H */
