// SPDX-License-Identifier: GPL-2.0-only
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>
#if defined(__x86_64__) || defined(__i386__)
#include <cpuid.h>
#endif

#include "bench/machine.h"
#include "fail.h"

#define HYPERVISOR_LEAF	0x40000000
#define MIN_L2_SIZE	(1024 * 1024)

/* The value of a field of /proc/cpuinfo, for the caller to free, or NULL. */
static char *cpu_info(const char *field)
{
	FILE *file = fopen("/proc/cpuinfo", "r");
	char *value = NULL;
	char line[256];

	if (!file)
		return NULL;
	while (!value && fgets(line, sizeof(line), file)) {
		const char *colon = strstr(line, ": ");

		if (colon && !strncmp(line, field, strlen(field)))
			value = format_string("%.*s", (int)strcspn(colon + 2, "\n"), colon + 2);
	}
	fclose(file);
	return value;
}

char *cpu_model(void)
{
	return cpu_info("model name") ?: format_string("unknown CPU");
}

#if defined(__x86_64__) || defined(__i386__)

bool is_emulated(void)
{
	unsigned int highest_leaf, vendor[3];

	__cpuid(HYPERVISOR_LEAF, highest_leaf, vendor[0], vendor[1], vendor[2]);
	return !memcmp(vendor, "TCGTCGTCGTCG", sizeof(vendor));
}

#else

/*
 * Arm reserves implementer 0 for software, and QEMU's "max" CPU uses it. QEMU's
 * user mode shows the host's cpuinfo, where a "cpu family" gives an x86 away.
 */
bool is_emulated(void)
{
	char *implementer = cpu_info("CPU implementer");
	char *family = cpu_info("cpu family");
	bool emulated = family || (implementer && !strcmp(implementer, "0x00"));

	free(family);
	free(implementer);
	return emulated;
}

#endif

size_t eviction_size(void)
{
	long size = 0;

#ifdef _SC_LEVEL2_CACHE_SIZE	/* glibc's */
	size = sysconf(_SC_LEVEL2_CACHE_SIZE);
#endif
	/* Several times over, since a cache does not always evict its oldest line. */
	return 4 * max_t(long, size, MIN_L2_SIZE);
}
