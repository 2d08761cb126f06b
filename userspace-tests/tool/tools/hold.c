// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: hold [HOW FILE]...
 *
 * A process for "kcodec bench --pid". It keeps each file in memory, prints a line
 * and waits. HOW is one of:
 *
 *   private	in anonymous pages
 *   shared	in shared anonymous pages
 *   memfd	likewise, but through memfd_create()
 *   mapped	in the file's own pages
 *   swapped	in anonymous pages that are out in swap
 *   secret	like private, and only CAP_SYS_PTRACE may look at the process
 *   forked	no file: a child shares all that is held so far, until this process ends
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/prctl.h>
#include <unistd.h>

static void hold(const char *how, const char *path)
{
	int flags = MAP_ANONYMOUS | (strcmp(how, "shared") ? MAP_PRIVATE : MAP_SHARED);
	int fd = open(path, O_RDONLY), backing = -1;
	off_t size = lseek(fd, 0, SEEK_END);
	void *memory;

	if (!strcmp(how, "mapped")) {
		if (mmap(NULL, size, PROT_READ, MAP_PRIVATE | MAP_POPULATE, fd, 0) == MAP_FAILED)
			err(1, "%s", path);
		return;
	}
	if (!strcmp(how, "memfd")) {
		backing = memfd_create("held", 0);
		flags = MAP_SHARED;
		if (ftruncate(backing, size))
			err(1, "memfd");
	}
	memory = mmap(NULL, size, PROT_READ | PROT_WRITE, flags, backing, 0);
	if (memory == MAP_FAILED || pread(fd, memory, size, 0) != size)
		err(1, "%s", path);
	if (!strcmp(how, "swapped") && madvise(memory, size, MADV_PAGEOUT))
		err(1, "madvise");
	if (!strcmp(how, "secret") && prctl(PR_SET_DUMPABLE, 0))
		err(1, "prctl");
}

static void allow_tracing(void)
{
	/* Yama lets only ancestors look, unless told otherwise. Without Yama this fails. */
	prctl(PR_SET_PTRACER, PR_SET_PTRACER_ANY);
}

/* Returns once the child has set itself up, and has closed its end of the pipe to say so. */
static void fork_child(void)
{
	int ready[2];
	pid_t child;
	char byte;

	child = pipe(ready) ? -1 : fork();
	if (child < 0)
		err(1, "fork");
	if (!child) {
		prctl(PR_SET_PDEATHSIG, SIGTERM);
		allow_tracing();
		close(ready[1]);
		_exit(pause());
	}
	close(ready[1]);
	if (read(ready[0], &byte, 1))
		err(1, "read");
}

int main(int argc, char **argv)
{
	allow_tracing();
	for (int i = 1; i + 1 < argc; i += 2) {
		if (!strcmp(argv[i], "forked"))
			fork_child();
		else
			hold(argv[i], argv[i + 1]);
	}
	puts("ready");
	fflush(stdout);
	return pause();
}
