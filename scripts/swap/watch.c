// SPDX-License-Identifier: GPL-2.0-only
/*
 * kcodec-watch start|undo
 *
 * zswap charges its compressed pages to their control group, and a swap device charges
 * nothing. A group with a memory limit therefore has less room once zswap is on, and may
 * be killed. "start" sets memory.zswap.max to 0 in each such group, so that its pages go
 * straight to the device, and stays in the background for the groups that come later.
 * "undo" takes the settings back. kcodec-swap runs both.
 */
#include <ctype.h>
#include <err.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/queue.h>
#include <sys/xattr.h>
#include <syslog.h>
#include <unistd.h>

#define GROUPS		"/sys/fs/cgroup"
#define ZSWAP_MAX	"memory.zswap.max"
/* This attribute marks the groups that we have changed, so a 0 of someone else's stays. */
#define MARK		"trusted.kcodec-watch"
/* How the kernel's "max", and a file that is missing, are read. */
#define UNLIMITED	ULLONG_MAX
#define OPEN_FOLDERS	16

struct group {
	LIST_ENTRY(group) link;
	int watch;
	char path[];
};

static LIST_HEAD(, group) groups;
static int events;

static unsigned long long read_limit(int folder, const char *name)
{
	int file = openat(folder, name, O_RDONLY);
	char text[32] = "";
	bool is_number;

	if (file < 0)
		return UNLIMITED;
	is_number = read(file, text, sizeof(text) - 1) > 0 && isdigit(text[0]);
	close(file);
	return is_number ? strtoull(text, NULL, 10) : UNLIMITED;
}

static bool write_zswap_max(int folder, const char *text)
{
	int file = openat(folder, ZSWAP_MAX, O_WRONLY);
	bool written;

	if (file < 0)
		return false;
	written = write(file, text, strlen(text)) > 0;
	close(file);
	return written;
}

/* A limit that is no smaller than the RAM is never reached. */
static bool is_limited(int folder)
{
	unsigned long long ram = 1ULL * sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);

	return read_limit(folder, "memory.max") < ram || read_limit(folder, "memory.high") < ram;
}

/* A group in which someone has chosen a memory.zswap.max keeps it. */
static void exempt(int folder, const char *path)
{
	if (read_limit(folder, ZSWAP_MAX) != UNLIMITED)
		return;
	if (fsetxattr(folder, MARK, "", 0, 0) || !write_zswap_max(folder, "0"))
		syslog(LOG_WARNING, "cannot keep %s out of zswap: %m", path);
}

static void restore(int folder)
{
	if (!fremovexattr(folder, MARK) && read_limit(folder, ZSWAP_MAX) == 0)
		write_zswap_max(folder, "max");
}

static void adjust(const char *path, bool undoing)
{
	int folder = open(path, O_RDONLY | O_DIRECTORY);

	/* The group may be gone already. */
	if (folder < 0)
		return;
	if (!undoing && is_limited(folder))
		exempt(folder, path);
	else
		restore(folder);
	close(folder);
}

static struct group *find_group(int watch)
{
	struct group *group;

	for (group = LIST_FIRST(&groups); group; group = LIST_NEXT(group, link)) {
		if (group->watch == watch)
			break;
	}
	return group;
}

/* The watch comes before the reading of the limits, so that no change falls between them. */
static int add_group(const char *path, const struct stat *unused, int type, struct FTW *where)
{
	struct group *group;
	int watch;

	if (type != FTW_D)
		return 0;
	watch = inotify_add_watch(events, path, IN_CREATE | IN_DELETE | IN_MODIFY);
	if (watch < 0 && errno != ENOENT)
		syslog(LOG_WARNING, "cannot watch %s: %m", path);
	if (watch >= 0 && !find_group(watch)) {
		group = malloc(sizeof(*group) + strlen(path) + 1);
		if (!group)
			err(1, "cannot watch %s", path);
		group->watch = watch;
		memcpy(group->path, path, strlen(path) + 1);
		LIST_INSERT_HEAD(&groups, group, link);
	}
	adjust(path, false);
	return 0;
}

static int undo_group(const char *path, const struct stat *unused, int type, struct FTW *where)
{
	if (type == FTW_D)
		adjust(path, true);
	return 0;
}

/* The kernel would keep the watch of a group that has been removed. */
static void forget_group(const char *path)
{
	struct group *group;

	for (group = LIST_FIRST(&groups); group; group = LIST_NEXT(group, link)) {
		if (strcmp(group->path, path))
			continue;
		inotify_rm_watch(events, group->watch);
		LIST_REMOVE(group, link);
		free(group);
		return;
	}
}

static void add_groups(const char *top)
{
	nftw(top, add_group, OPEN_FOLDERS, FTW_PHYS | FTW_MOUNT);
}

/* systemd writes memory.zswap.max again whenever it applies a unit's limits. */
static bool is_about_a_limit(const struct inotify_event *event)
{
	return !strcmp(event->name, "memory.max") || !strcmp(event->name, "memory.high") ||
	       !strcmp(event->name, ZSWAP_MAX);
}

static void handle(const struct inotify_event *event)
{
	bool is_about_a_group = event->mask & IN_ISDIR;
	const struct group *parent;
	char path[PATH_MAX];

	if (event->mask & IN_Q_OVERFLOW) {
		add_groups(GROUPS);
		return;
	}
	if (!event->len || !(is_about_a_group || is_about_a_limit(event)))
		return;
	parent = find_group(event->wd);
	if (!parent ||
	    snprintf(path, sizeof(path), "%s/%s", parent->path, event->name) >= sizeof(path))
		return;

	if (!is_about_a_group)
		adjust(parent->path, false);
	else if (event->mask & IN_DELETE)
		forget_group(path);
	else
		add_groups(path);
}

/* The groups that exist are adjusted by the time that the first process exits. */
static int start(void)
{
	/* The union aligns the buffer. */
	static union {
		struct inotify_event first;
		char bytes[4096];
	} buffer;
	const struct inotify_event *event;
	ssize_t size;

	events = inotify_init();
	if (events < 0)
		err(1, "cannot watch %s", GROUPS);
	add_groups(GROUPS);
	if (LIST_EMPTY(&groups))
		errx(1, "cannot watch %s", GROUPS);
	if (daemon(0, 0))
		err(1, "cannot go into the background");

	while ((size = read(events, &buffer, sizeof(buffer))) > 0) {
		for (ssize_t at = 0; at < size; at += sizeof(*event) + event->len) {
			event = (const void *)(buffer.bytes + at);
			handle(event);
		}
	}
	syslog(LOG_ERR, "cannot watch %s any longer: %m", GROUPS);
	return 1;
}

int main(int argc, char **argv)
{
	if (argc == 2 && !strcmp(argv[1], "start"))
		return start();
	if (argc == 2 && !strcmp(argv[1], "undo"))
		return nftw(GROUPS, undo_group, OPEN_FOLDERS, FTW_PHYS | FTW_MOUNT) != 0;
	errx(2, "say start or undo; kcodec-swap(8) does that");
}
