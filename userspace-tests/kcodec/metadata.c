// SPDX-License-Identifier: GPL-2.0-only
/* What carries over from an input file to its output, besides the data. */
#include <linux/limits.h>
#include <sys/xattr.h>
#include <unistd.h>

#include "fail.h"
#include "metadata.h"

#define ACL_NAME "system.posix_acl_access"

/* The three classes of a mode. */
#define OWNER	0700
#define GROUP	0070
#define OTHERS	0007

/* With another group, anyone may fall in either class, so each gets only what both had. */
static mode_t without_group(mode_t mode)
{
	mode_t common = mode >> 3 & mode & OTHERS;

	return (mode & OWNER) | common << 3 | common;
}

/* A file that replaces another stays closed to a class that the old one was closed to. */
static mode_t within_old_mode(mode_t mode, mode_t old)
{
	if (!(old & GROUP))
		mode &= ~GROUP;
	if (!(old & OTHERS))
		mode &= ~OTHERS;
	return mode;
}

/*
 * Where a file has an access control list, its mode alone says too little about who may
 * read it. Returns the mode to set, which is private if the list could not be copied.
 */
static mode_t copy_acl(int to, const struct input *input, mode_t mode, bool has_group)
{
	char acl[XATTR_SIZE_MAX];
	ssize_t size = fgetxattr(fileno(input->file), ACL_NAME, acl, sizeof(acl));

	/* The output may have inherited a list from its directory. */
	fremovexattr(to, ACL_NAME);
	if (size <= 0)
		return mode;
	if (has_group && mode == (input->status.st_mode & ACCESSPERMS) &&
	    !fsetxattr(to, ACL_NAME, acl, size, 0))
		return mode;
	return mode & OWNER;
}

void copy_metadata(const struct output *output, const struct input *input, bool with_owner)
{
	const struct stat *source = &input->status;
	const struct timespec times[] = { source->st_atim, source->st_mtim };
	mode_t mode = within_old_mode(source->st_mode & ACCESSPERMS, output->old_mode);
	int fd = fileno(output->file);
	bool has_group = !fchown(fd, -1, source->st_gid);

	if (!has_group && mode != without_group(mode)) {
		warn("%s: cannot have the group of %s, so it gets fewer permissions: %m",
		     output->name, input->name);
		mode = without_group(mode);
	}
	if (fchmod(fd, copy_acl(fd, input, mode, has_group)) || futimens(fd, times))
		warn("%s: cannot have the permissions and times of %s: %m", output->name,
		     input->name);
	/* Only root may give a file away, and nobody else expects to. */
	if (with_owner && fchown(fd, source->st_uid, -1) && !geteuid())
		warn("%s: cannot have the owner of %s: %m", output->name, input->name);
}
