/* SPDX-License-Identifier: GPL-2.0-only */
/* A file that appears under its name only once it is complete, or a stream. */
#ifndef TOOL_OUTPUT_H
#define TOOL_OUTPUT_H

#include "input.h"

#define MODE_PUBLIC	0666
#define MODE_PRIVATE	0600

#define OUTPUT_REPLACE		BIT(0)
/* A link, FIFO or device of that name counts as a file that is in the way. */
#define OUTPUT_NO_FOLLOW	BIT(1)

struct output {
	FILE *file;
	const char *name;	/* for messages */
	char *path;		/* where it will appear; NULL for a stream or device */
	char *draft;		/* its name until then, if it needs one */
	bool replace;
	mode_t old_mode;	/* of the file that it overwrites; all bits if there is none */
	u64 written_back;	/* the length at which writeback was last started */
};

/*
 * Those that return a number report a failure with fail(). An exit, a signal or
 * output_close() discards a file that was not committed.
 */
int output_open(struct output *output, const char *path, unsigned int flags, mode_t mode);
int output_flush(struct output *output);
int output_commit(struct output *output);
void output_close(struct output *output);

/* Waits until a committed file's name is on disk too. */
int output_sync_name(const struct output *output);

/* Lets the disk work while the first @length bytes are followed by more. */
void output_start_writeback(struct output *output, u64 length);

/* Reports the errno of a failed write. For standard output, this ends the program. */
int output_fail(const struct output *output, int error);
void flush_stdout(void);

/* Fails if writing to @path would change the input, whatever the two are called. */
int refuse_same_file(const char *path, const struct stat *input);

#endif /* TOOL_OUTPUT_H */
