// SPDX-License-Identifier: GPL-2.0-only
/*
 * Output goes to a file without a name (O_TMPFILE), which the kernel discards no matter
 * how the tool ends. Once the file is on disk, it is linked in place. Where the file
 * system has no such files, output goes to a hidden draft that is removed on exit and
 * on signals.
 */
#include <fcntl.h>
#include <libgen.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/random.h>
#include <unistd.h>

#include "fail.h"
#include "output.h"

#define OWN_FILES	"/proc/self/fd"
#define WRITEBACK_STEP	(4 << 20)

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
	static bool is_set_up;

	if (is_set_up)
		return;
	is_set_up = true;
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
	output->draft = NULL;
}

static int create_unseen(struct output *output, mode_t mode)
{
	char *directory = beside(output->path, ".");
	int fd = access(OWN_FILES, F_OK) ? -1 : open(directory, O_TMPFILE | O_WRONLY, mode);

	free(directory);
	if (fd >= 0)
		return fd;
	name_draft(output);
	fd = open(output->draft, O_CREAT | O_EXCL | O_WRONLY, mode);
	if (fd < 0)
		forget_draft(output);
	return fd;
}

static bool is_stdout(const char *path)
{
	return is_standard_stream(path) || !strcmp(path, "/dev/stdout");
}

/* Returns a file descriptor, or -1 with errno set. */
static int open_path(struct output *output, const char *path, bool follow, mode_t mode)
{
	struct stat old;
	bool exists = !lstat(path, &old);
	bool is_followed = exists && follow && !stat(path, &old);

	if (!exists && errno != ENOENT)
		return -1;
	if (is_followed && !S_ISREG(old.st_mode) && (!S_ISBLK(old.st_mode) || output->replace))
		return open(path, O_WRONLY | O_NOCTTY);
	if (exists && (S_ISDIR(old.st_mode) || !output->replace)) {
		errno = S_ISDIR(old.st_mode) ? EISDIR : EEXIST;
		return -1;
	}

	/* Replace the file that a link points to, and keep out whoever it kept out. */
	if (is_followed)
		output->old_mode = old.st_mode;
	output->path = is_followed ? realpath(path, NULL) : format_string("%s", path);
	return output->path ? create_unseen(output, mode & output->old_mode) : -1;
}

int output_fail(const struct output *output, int error)
{
	if (output->file != stdout && error == EEXIST)
		return fail("%s: already exists; -f replaces it", output->name);
	if (output->file != stdout)
		return fail("%s: %s", output->name, strerror(error));
	if (error != EPIPE)
		die("%s: %s", output->name, strerror(error));

	/* The reader has had enough, as head does. Like any filter, end by the signal. */
	clear_progress_line();
	remove_drafts_and_end(SIGPIPE);
	_exit(128 + SIGPIPE);	/* the signal is blocked */
}

int output_open(struct output *output, const char *path, unsigned int flags, mode_t mode)
{
	int fd;

	*output = (struct output){ .replace = flags & OUTPUT_REPLACE, .old_mode = ACCESSPERMS };
	if (is_stdout(path)) {
		output->file = stdout;
		output->name = "standard output";
		return 0;
	}

	output->name = path;
	fd = open_path(output, path, !(flags & OUTPUT_NO_FOLLOW), mode);
	output->file = fd < 0 ? NULL : fdopen(fd, "wb");
	return output->file ? 0 : output_fail(output, errno);
}

/* This is only a hint. If it fails, output_commit() has more to wait for, and reports errors. */
void output_start_writeback(struct output *output, u64 length)
{
	if (!output->path || length - output->written_back < WRITEBACK_STEP)
		return;
	sync_file_range(fileno(output->file), output->written_back, length - output->written_back,
			SYNC_FILE_RANGE_WRITE);
	output->written_back = length;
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
	/* NFS lacks RENAME_NOREPLACE, but link() also refuses a name that exists. */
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

int output_flush(struct output *output)
{
	return fflush(output->file) || ferror(output->file) ? output_fail(output, errno) : 0;
}

int output_commit(struct output *output)
{
	FILE *file = output->file;

	if (output_flush(output))
		return -1;
	if (output->path && (fsync(fileno(file)) || put_in_place(output)))
		return output_fail(output, errno);
	output->file = NULL;
	return file != stdout && fclose(file) ? output_fail(output, errno) : 0;
}

int output_sync_name(const struct output *output)
{
	char *directory = beside(output->path, ".");
	int fd = open(directory, O_RDONLY | O_DIRECTORY), result = 0;

	/* Some file systems cannot sync a directory, and a drop box cannot be opened. */
	if (fd >= 0 && fsync(fd) && errno != EINVAL)
		result = output_fail(output, errno);
	if (fd >= 0)
		close(fd);
	free(directory);
	return result;
}

void output_close(struct output *output)
{
	if (output->file && output->file != stdout)
		fclose(output->file);
	if (output->draft) {
		unlink(output->draft);
		forget_draft(output);
	}
	free(output->path);
}

void flush_stdout(void)
{
	struct output output = { .file = stdout, .name = "standard output" };

	output_flush(&output);
}

int refuse_same_file(const char *path, const struct stat *input)
{
	struct stat output;

	if (is_stdout(path) ? fstat(STDOUT_FILENO, &output) : stat(path, &output))
		return 0;
	/* A terminal or a socket may well be both the input and the output. */
	if ((!S_ISREG(output.st_mode) && !S_ISBLK(output.st_mode)) || !is_same_file(&output, input))
		return 0;
	return fail("%s: the output is the same file as the input",
		    is_stdout(path) ? "standard output" : path);
}
