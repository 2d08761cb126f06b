/* SPDX-License-Identifier: GPL-2.0-only */
/* Telling the user what went wrong: one line on standard error. */
#ifndef TOOL_FAIL_H
#define TOOL_FAIL_H

#include <stddef.h>

#define EXIT_MISUSE 2

#define __printf(string, first)	__attribute__((__format__(printf, string, first)))

__printf(1, 2) void warn(const char *format, ...);
__printf(1, 2) _Noreturn void die(const char *format, ...);
__printf(1, 2) _Noreturn void misuse(const char *format, ...);

/* These exit rather than return NULL. */
void *allocate(size_t count, size_t size);	/* zeroed, and aligned to a page */
void *resize(void *array, size_t count, size_t size);
__printf(1, 2) char *format_string(const char *format, ...);

#endif /* TOOL_FAIL_H */
