// SPDX-License-Identifier: GPL-2.0-only
/*
 * The pressure benchmark's first process. It runs /set-up, and then the workload that its
 * argument names, and writes one line of figures to /result. A shell could not do this:
 * it would wait for its own pages while the guest thrashes.
 */
#include <err.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/mount.h>
#include <sys/reboot.h>
#include <unistd.h>

#include "guest.h"

/* Returns the number that follows @name in @text, or 0 if the name is missing. */
static long number_after(const char *text, const char *name)
{
	const char *place = strstr(text, name);

	return place ? atol(place + strlen(name)) : 0;
}

/* The result lasts until the next call. */
static const char *read_text(const char *path)
{
	static char text[8192];
	int file = open(path, O_RDONLY);
	ssize_t size = 0, more;

	if (file < 0)
		err(1, "%s", path);
	while ((more = read(file, text + size, sizeof(text) - 1 - size)) > 0)
		size += more;
	close(file);
	text[size] = '\0';
	return text;
}

void read_counters(struct counters *counters)
{
	const char *text = read_text("/proc/meminfo");

	counters->swap_kib = number_after(text, "SwapTotal:");
	counters->swap_free_kib = number_after(text, "SwapFree:");
	counters->available_kib = number_after(text, "MemFree:") +
				  number_after(text, "\nActive(file):") +
				  number_after(text, "Inactive(file):");
	/* A page in the swap cache would count twice. */
	counters->held_kib = number_after(text, "\nAnonPages:") + counters->swap_kib -
			     counters->swap_free_kib - number_after(text, "SwapCached:");

	text = read_text("/proc/vmstat");
	counters->swap_ins = number_after(text, "\npswpin") + number_after(text, "\nzswpin");
	counters->swap_outs = number_after(text, "\npswpout") + number_after(text, "\nzswpout");
	counters->reads_again = counters->swap_ins + number_after(text, "workingset_refault_file");
	counters->oom_kills = number_after(text, "oom_kill");
	counters->codec_ns = atol(read_text("/sys/module/zswap/parameters/codec_ns"));
}

static void mount_at(const char *path, const char *type, unsigned long flags, const char *options)
{
	if (mount(type, path, type, flags, options))
		err(1, "cannot mount %s", path);
}

static void mount_all(void)
{
	mount_at("/usr", "hostfs", MS_RDONLY, "/usr");
	mount_at("/etc", "hostfs", MS_RDONLY, "/etc");
	mount_at("/dev", "devtmpfs", 0, NULL);
	mount_at("/proc", "proc", 0, NULL);
	mount_at("/run", "tmpfs", 0, NULL);
	mount_at("/sys", "sysfs", 0, NULL);
	mount_at("/sys/fs/cgroup", "cgroup2", 0, NULL);
}

/* Cached files would blur the figure, with what the kernel keeps about them. */
static long idle_available_kib(void)
{
	struct counters counters;

	if (system("echo 3 >/proc/sys/vm/drop_caches"))
		errx(1, "cannot drop the caches");
	read_counters(&counters);
	return counters.available_kib;
}

static void power_off(void)
{
	fflush(NULL);
	sync();
	reboot(RB_POWER_OFF);
}

int main(int argc, char **argv)
{
	struct outcome outcome = {};
	struct counters start;
	long idle_cost_kib;
	FILE *result;

	atexit(power_off);
	/* The guest has no console, so these become the three standard files. */
	for (int file = 0; file < 3; file++)
		open("/output", O_RDWR | O_CREAT | O_APPEND, 0644);
	setenv("PATH", "/usr/bin:/usr/sbin", 1);
	signal(SIGPIPE, SIG_IGN);
	mount_all();
	mlockall(MCL_CURRENT | MCL_ONFAULT);

	idle_cost_kib = idle_available_kib();
	if (system("sh /set-up </dev/null"))
		errx(1, "the set-up failed");
	idle_cost_kib -= idle_available_kib();

	read_counters(&start);
	if (!strcmp(argv[argc - 1], "none"))
		outcome.end = "nothing";
	else if (!strcmp(argv[argc - 1], "leak"))
		leak_beside_a_program(&outcome);
	else
		open_programs(&outcome);
	kill(-1, SIGKILL);

	result = fopen("/result", "w");
	if (!result)
		err(1, "/result");
	fprintf(result, "%ld %ld %ld %d %ld %ld %ld %ld %ld %ld %s\n",
		number_after(read_text("/proc/meminfo"), "MemTotal:"), start.swap_kib,
		idle_cost_kib, outcome.programs, outcome.last.held_kib,
		start.swap_kib - outcome.last.swap_free_kib, outcome.last.swap_ins - start.swap_ins,
		outcome.last.swap_outs - start.swap_outs, outcome.last.codec_ns - start.codec_ns,
		outcome.pages_to_end, outcome.end);
	return 0;
}
