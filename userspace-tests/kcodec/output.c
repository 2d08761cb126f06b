// SPDX-License-Identifier: GPL-2.0-only
/*
 * Output goes to a file without a name, which the kernel discards however we
 * end, and is linked in place when it is on disk. Where the file system has no
 * such files, it goes to a hidden draft that is removed on exit and on signals.
 */
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

#include "fail.h"
#include "output.h"

#define OWN_FILES "/proc/self/fd"

/* bench has two outputs open at once. */
static const char *volatile drafts[2];

static void remove_drafts(void)
{
	for (size_t i = 0; i < ARRAY_SIZE(drafts); i++)
		if (drafts[i])
			unlink(drafts[i]);
}

static void remove_drafts_and_end(int number)
{
	remove_drafts();
	signal(number, SIG_DFL);
	raise(number);
}

static void remove_drafts_at_end(void)
{
	static const int signals[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGXCPU };

	atexit(remove_drafts);
	for (size_t i = 0; i < ARRAY_SIZE(signals); i++)
		if (signal(signals[i], remove_drafts_and_end) == SIG_IGN)
			signal(signals[i], SIG_IGN);
}

static char *beside(const char *path, const char *name)
{
	char *copy = format_string("%s", path);
	char *result = format_string("%s/%s", dirname(copy), name);

	free(copy);
	return result;
}

static void name_draft(struct output *output)
{
	unsigned int unique = 0;
	char *name;

	if (getrandom(&unique, sizeof(unique), GRND_NONBLOCK) < 0)
		unique = getpid();
	name = format_string(".kcodec-%08x", unique);
	output->draft = beside(output->path, name);
	free(name);
	drafts[!!drafts[0]] = output->draft;
	remove_drafts_at_end();
}

static void forget_draft(struct output *output)
{
	drafts[drafts[0] != output->draft] = NULL;
	free(output->draft);
}

static int create_unseen(struct output *output, mode_t mode)
{
	char *directory = beside(output->path, ".");
	int fd = access(OWN_FILES, F_OK) ? -1 : open(directory, O_TMPFILE | O_WRONLY, mode);

	free(directory);
	if (fd >= 0)
		return fd;
	name_draft(output);
	return open(output->draft, O_CREAT | O_EXCL | O_WRONLY, mode);
}

static bool is_stdout(const char *path)
{
	return is_standard_stream(path) || !strcmp(path, "/dev/stdout");
}

static _Noreturn void die_exists(const struct output *output)
{
	die("%s: already exists; -f replaces it", output->name);
}

static int open_path(struct output *output, const char *path, mode_t mode)
{
	struct stat old;

	if (stat(path, &old)) {
		if (errno != ENOENT)
			return -1;
		if (!lstat(path, &old) && !output->replace)	/* a dangling link */
			die_exists(output);
		output->path = format_string("%s", path);
		return create_unseen(output, mode);
	}

	if ((S_ISREG(old.st_mode) || S_ISBLK(old.st_mode)) && !output->replace)
		die_exists(output);
	if (!S_ISREG(old.st_mode))
		return open(path, O_WRONLY | O_NOCTTY);
	/* Replace the file that a link points to, and open it to nobody new. */
	output->path = realpath(path, NULL);
	return output->path ? create_unseen(output, mode & old.st_mode) : -1;
}

void output_open(struct output *output, const char *path, bool replace, mode_t mode)
{
	int fd;

	*output = (struct output){ .file = stdout, .name = "standard output", .replace = replace };
	if (is_stdout(path))
		return;

	output->name = path;
	fd = open_path(output, path, mode);
	output->file = fd < 0 ? NULL : fdopen(fd, "wb");
	if (!output->file)
		die("%s: %m", path);
}

void output_write(struct output *output, const void *data, size_t length)
{
	if (fwrite(data, 1, length, output->file) != length)
		die("%s: %m", output->name);
}

static int link_unnamed(const struct output *output, const char *path)
{
	char self[sizeof(OWN_FILES "/2147483647")];

	snprintf(self, sizeof(self), OWN_FILES "/%d", fileno(output->file));
	return linkat(AT_FDCWD, self, AT_FDCWD, path, AT_SYMLINK_FOLLOW);
}

static int rename_draft(const struct output *output)
{
	if (output->replace)
		return rename(output->draft, output->path);
	if (!renameat2(AT_FDCWD, output->draft, AT_FDCWD, output->path, RENAME_NOREPLACE))
		return 0;
	/* NFS has no such rename, but has links. */
	if (errno != EINVAL || link(output->draft, output->path))
		return -1;
	return unlink(output->draft);
}

static int put_in_place(struct output *output)
{
	if (!output->draft) {
		if (!link_unnamed(output, output->path))
			return 0;
		if (errno != EEXIST || !output->replace)
			return -1;
		/* Only a rename replaces a file in one step. */
		name_draft(output);
		if (link_unnamed(output, output->draft))
			return -1;
	}
	if (rename_draft(output))
		return -1;
	forget_draft(output);
	return 0;
}

void output_commit(struct output *output)
{
	if (fflush(output->file) || ferror(output->file))
		die("%s: %m", output->name);
	if (output->path && (fsync(fileno(output->file)) || put_in_place(output))) {
		if (errno == EEXIST)
			die_exists(output);
		die("%s: %m", output->name);
	}
	if (output->file != stdout && fclose(output->file))
		die("%s: %m", output->name);
	free(output->path);
}

void flush_stdout(void)
{
	if (fflush(stdout) || ferror(stdout))
		die("standard output: %m");
}

void refuse_same_file(const char *path, const struct stat *input)
{
	struct stat output;

	if (is_stdout(path) ? fstat(STDOUT_FILENO, &output) : stat(path, &output))
		return;
	/* A terminal or a socket can well be both. */
	if (!S_ISREG(output.st_mode) && !S_ISBLK(output.st_mode))
		return;
	if (output.st_dev == input->st_dev && output.st_ino == input->st_ino)
		die("%s: the output is the same file as the input",
		    is_stdout(path) ? "standard output" : path);
}
