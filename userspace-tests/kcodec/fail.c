// SPDX-License-Identifier: GPL-2.0-only
/* Messages, exit codes, and allocation that cannot fail. */
#include <ctype.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "fail.h"

#define ERASE_LINE "\r\033[K"

static bool is_quiet, shows_progress_line;

/* A file's name may hold newlines and escape sequences, which must not reach a terminal. */
static __printf(3, 0) void format_line(char *line, size_t size, const char *format,
				       va_list arguments)
{
	vsnprintf(line, size, format, arguments);
	for (char *c = line; *c; c++)
		if (iscntrl((unsigned char)*c))
			*c = '?';
}

static __printf(1, 0) void print_line(const char *format, va_list arguments)
{
	char line[2 * PATH_MAX];

	format_line(line, sizeof(line), format, arguments);
	clear_progress_line();
	fprintf(stderr, "kcodec: %s\n", line);
}

void show_progress_line(const char *format, ...)
{
	struct winsize terminal;
	va_list arguments;
	char line[80];
	size_t size = sizeof(line);

	/* A line that wraps could not be erased. */
	if (!ioctl(STDERR_FILENO, TIOCGWINSZ, &terminal) && terminal.ws_col &&
	    terminal.ws_col < size)
		size = terminal.ws_col;
	va_start(arguments, format);
	format_line(line, size, format, arguments);
	va_end(arguments);
	fprintf(stderr, ERASE_LINE "%s\r", line);
	shows_progress_line = true;
}

void clear_progress_line(void)
{
	if (shows_progress_line)
		fputs(ERASE_LINE, stderr);
	shows_progress_line = false;
}

void silence_warnings(void)
{
	is_quiet = true;
}

void warn(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	if (!is_quiet)
		print_line(format, arguments);
	va_end(arguments);
}

int fail(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
	return -1;
}

void exit_on_failure(int result)
{
	if (result)
		exit(EXIT_FAILURE);
}

void die(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
	exit(EXIT_FAILURE);
}

void misuse(const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	print_line(format, arguments);
	va_end(arguments);
	exit(EXIT_MISUSE);
}

void *allocate(size_t count, size_t size)
{
	void *memory;
	size_t bytes;

	if (__builtin_mul_overflow(count, size, &bytes) ||
	    posix_memalign(&memory, getpagesize(), bytes ?: 1))
		die("out of memory");
	return memset(memory, 0, bytes);
}

void *resize(void *array, size_t count, size_t size)
{
	array = reallocarray(array, count, size);
	if (!array)
		die("out of memory");
	return array;
}

char *format_string(const char *format, ...)
{
	va_list arguments;
	char *string;
	int length;

	va_start(arguments, format);
	length = vasprintf(&string, format, arguments);
	va_end(arguments);
	if (length < 0)
		die("out of memory");
	return string;
}

void append_item(char **list, const char *item)
{
	char *longer = format_string("%s%s%s", *list ?: "", *list ? ", " : "", item);

	free(*list);
	*list = longer;
}
