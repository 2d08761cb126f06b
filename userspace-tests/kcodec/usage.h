/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TOOL_USAGE_H
#define TOOL_USAGE_H

/* These print to standard output, and succeed. */
_Noreturn void exit_with_help(void);
_Noreturn void exit_with_version(void);

/* This prints the help to standard error, as misuse. */
_Noreturn void exit_with_usage(void);

#endif /* TOOL_USAGE_H */
