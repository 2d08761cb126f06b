// SPDX-License-Identifier: GPL-2.0-only
/* kcodec: compresses files, and measures algorithms, in the kernel or natively. */
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

#include "commands.h"
#include "fail.h"
#include "output.h"

static void (*const commands[])(const struct options *options) = {
	[COMMAND_LIST] = run_list,
	[COMMAND_COMPRESS] = run_convert,
	[COMMAND_DECOMPRESS] = run_convert,
	[COMMAND_BENCH] = run_bench,
};

/*
 * If a standard stream is closed, the next file that we open would take its place.
 * /dev/null takes it first, opened in the wrong direction so that using it still fails.
 */
static void reserve_standard_streams(void)
{
	for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
		if (fcntl(fd, F_GETFD) < 0 &&
		    open("/dev/null", fd == STDIN_FILENO ? O_WRONLY : O_RDONLY) != fd)
			exit(EXIT_FAILURE);
}

int main(int argc, char **argv)
{
	struct options options;

	reserve_standard_streams();
	/* A closed pipe and a file size limit arrive as write errors; see output_fail(). */
	signal(SIGPIPE, SIG_IGN);
	signal(SIGXFSZ, SIG_IGN);

	parse_options(&options, argc, argv);
	if (options.verbosity == QUIET)
		silence_warnings();
	commands[options.command](&options);
	flush_stdout();
	return EXIT_SUCCESS;
}
