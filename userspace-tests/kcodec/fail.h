/* SPDX-License-Identifier: GPL-2.0-only */
/* All that the tool writes to standard error: one line for each message. */
#ifndef TOOL_FAIL_H
#define TOOL_FAIL_H

#include <stdbool.h>
#include <stddef.h>

#define EXIT_MISUSE 2

#define __printf(string, first)	__attribute__((__format__(printf, string, first)))

/* After this, warn() prints nothing. */
void silence_warnings(void);
__printf(1, 2) void warn(const char *format, ...);

/* Returns -1, so that the caller can give up on one file and go on with the next. */
__printf(1, 2) int fail(const char *format, ...);

__printf(1, 2) _Noreturn void die(const char *format, ...);
__printf(1, 2) _Noreturn void misuse(const char *format, ...);

/* Exits if @result comes from fail(), which has already printed the cause. */
void exit_on_failure(int result);

/* A line on the terminal that the next one, or any message, replaces. */
__printf(1, 2) void show_progress_line(const char *format, ...);
void clear_progress_line(void);

/* These exit rather than return NULL. */
void *allocate(size_t count, size_t size);	/* zeroed, and aligned to a page */
void *resize(void *array, size_t count, size_t size);
__printf(1, 2) char *format_string(const char *format, ...);

/* Appends @item to *@list, which starts as NULL, with a comma between two items. */
void append_item(char **list, const char *item);

#endif /* TOOL_FAIL_H */
