// SPDX-License-Identifier: GPL-2.0-only
/* Reading, with every error reported. */
#include "fail.h"
#include "input.h"

void input_open(struct input *input, const char *path)
{
	input->name = is_standard_stream(path) ? "standard input" : path;
	input->file = is_standard_stream(path) ? stdin : fopen(path, "rb");
	if (!input->file || fstat(fileno(input->file), &input->status))
		die("%s: %m", input->name);
	if (S_ISDIR(input->status.st_mode))
		die("%s: %s", input->name, strerror(EISDIR));
}

size_t input_read(struct input *input, void *buffer, size_t size)
{
	size_t length = fread(buffer, 1, size, input->file);

	if (ferror(input->file))
		die("%s: %m", input->name);
	return length;
}

void input_close(struct input *input)
{
	if (input->file != stdin)
		fclose(input->file);
}
