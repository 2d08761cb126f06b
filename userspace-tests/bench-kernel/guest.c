// SPDX-License-Identifier: GPL-2.0-only
/* What a first process has to do for itself. The root is a folder of the host. */
#include <err.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <unistd.h>

#include "timing.h"

static void mount_on(const char *path, const char *type)
{
	mkdir(path, 0755);
	if (mount(type, path, type, 0, NULL))
		err(EXIT_FAILURE, "cannot mount %s", path);
}

static void load_module(const char *path)
{
	int fd = open(path, O_RDONLY);

	if (fd < 0 || syscall(SYS_finit_module, fd, "", 0))
		err(EXIT_FAILURE, "cannot load %s", path);
	close(fd);
}

void set_up_guest(void)
{
	/* Run by mistake on a real machine, this program would change its swap. */
	if (getpid() != 1)
		errx(EXIT_FAILURE, "this runs only in User-Mode Linux: use \"make bench-kernel\"");
	if (!freopen("/report", "w", stdout) || !freopen("/errors", "w", stderr))
		exit(EXIT_FAILURE);
	mount_on("/proc", "proc");
	mount_on("/sys", "sysfs");
	mount_on("/sys/kernel/debug", "debugfs");
	mount_on("/dev", "devtmpfs");
	load_module("/zram.ko");
	load_module("/kcodec.ko");
}

_Noreturn void leave_guest(void)
{
	fflush(NULL);
	sync();
	reboot(RB_POWER_OFF);
	_exit(EXIT_FAILURE);
}
