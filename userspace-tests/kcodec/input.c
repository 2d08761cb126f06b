// SPDX-License-Identifier: GPL-2.0-only
/* Opening, reading and removing an input, with every error reported. */
#include <unistd.h>

#include "fail.h"
#include "input.h"

int input_open(struct input *input, const char *path)
{
	input->name = is_standard_stream(path) ? "standard input" : path;
	input->file = is_standard_stream(path) ? stdin : fopen(path, "rb");
	if (!input->file || fstat(fileno(input->file), &input->status))
		return fail("%s: %m", input->name);
	if (S_ISDIR(input->status.st_mode))
		return fail("%s: %s", input->name, strerror(EISDIR));
	return 0;
}

size_t input_read(struct input *input, void *buffer, size_t size)
{
	size_t length = fread(buffer, 1, size, input->file);

	if (ferror(input->file))
		die("%s: %m", input->name);
	return length;
}

int input_remove(const struct input *input)
{
	const struct stat *then = &input->status;
	struct stat now;

	if (!S_ISREG(then->st_mode))
		return fail("%s: not removed, since it is not a regular file", input->name);
	if (stat(input->name, &now))
		return fail("%s: not removed: %m", input->name);
	if (!is_same_file(&now, then) || now.st_size != then->st_size ||
	    memcmp(&now.st_mtim, &then->st_mtim, sizeof(now.st_mtim)))
		return fail("%s: not removed, since it changed while it was read", input->name);
	return unlink(input->name) ? fail("%s: not removed: %m", input->name) : 0;
}

void input_close(struct input *input)
{
	if (input->file && input->file != stdin)
		fclose(input->file);
}
