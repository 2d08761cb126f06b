// SPDX-License-Identifier: GPL-2.0-only
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/klog.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/utsname.h>
#include <unistd.h>

#include "lib/guest.h"

#define SYSLOG_ACTION_READ_ALL	3
#define SYSLOG_ACTION_CLEAR	5

static const char *kernel_release(void)
{
	static struct utsname system;

	uname(&system);
	return system.release;
}

int guest_read_module(const char *name, struct module_image *image)
{
	char path[PATH_MAX];
	int fd, err;

	snprintf(path, sizeof(path), "/lib/modules/%s/%s.ko", kernel_release(), name);
	fd = open(path, O_RDONLY);
	if (fd < 0)
		return -errno;
	image->size = lseek(fd, 0, SEEK_END);
	image->bytes = mmap(NULL, image->size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_POPULATE,
			    fd, 0);
	err = image->bytes == MAP_FAILED ? -errno : 0;
	close(fd);
	return err;
}

int guest_load_module(const struct module_image *image)
{
	return syscall(SYS_init_module, image->bytes, image->size, "") ? -errno : 0;
}

int guest_modprobe(const char *name)
{
	char command[128];

	snprintf(command, sizeof(command), "modprobe %s", name);
	return system(command) ? -ENOENT : 0;
}

bool guest_has_module(const char *name)
{
	char path[PATH_MAX];

	snprintf(path, sizeof(path), "/sys/module/%s/initstate", name);
	return !access(path, F_OK);
}

int guest_unload_module(const char *name)
{
	return syscall(SYS_delete_module, name, O_NONBLOCK) && errno != ENOENT ? -errno : 0;
}

int guest_unload_modules(void)
{
	return guest_unload_module("algif_compression") ?: guest_unload_module("kcodec");
}

bool guest_has_algorithm(const char *name, const char *type)
{
	FILE *file = fopen("/proc/crypto", "r");
	char line[256], current[128] = "", its_type[128];
	bool found = false;

	if (!file)
		abort();
	while (!found && fgets(line, sizeof(line), file)) {
		if (sscanf(line, "name : %127s", current) == 1)
			continue;
		found = sscanf(line, "type : %127s", its_type) == 1 &&
			!strcmp(current, name) && !strcmp(its_type, type);
	}
	fclose(file);
	return found;
}

bool guest_has_old_crypto_api(void)
{
	return strverscmp(kernel_release(), "6.15") < 0;
}

bool guest_has_debug_kernel(void)
{
	return strstr(kernel_release(), "-debug");
}

int guest_write(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY);
	int err;

	if (fd < 0)
		return -errno;
	err = write(fd, text, strlen(text)) < 0 ? -errno : 0;
	close(fd);
	return err;
}

long guest_read_number(const char *path)
{
	FILE *file = fopen(path, "r");
	long number;

	if (!file)
		return -errno;
	if (fscanf(file, "%ld", &number) != 1)
		number = -EINVAL;
	fclose(file);
	return number;
}

int guest_join_cgroup(void)
{
	if (mkdir(GUEST_CGROUP, 0755) && errno != EEXIST)
		return -errno;
	return guest_write(GUEST_CGROUP "../cgroup.subtree_control", "+memory") ?:
	       guest_write(GUEST_CGROUP "cgroup.procs", "0");
}

void guest_clear_log(void)
{
	klogctl(SYSLOG_ACTION_CLEAR, NULL, 0);
}

bool guest_log_has(const char *text)
{
	static char log[64 * 1024];
	int length = klogctl(SYSLOG_ACTION_READ_ALL, log, sizeof(log));

	return length > 0 && memmem(log, length, text, strlen(text));
}
