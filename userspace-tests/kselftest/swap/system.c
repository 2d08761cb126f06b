// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/guest.h"
#include "system.h"

#define LINE_BYTES	2048

void shell(const char *format, ...)
{
	char command[LINE_BYTES];
	va_list args;

	va_start(args, format);
	vsnprintf(command, sizeof(command), format, args);
	va_end(args);
	if (system(command))
		errx(EXIT_FAILURE, "failed: %s", command);
}

static long checked(long result, const char *path)
{
	if (result < 0)
		errx(EXIT_FAILURE, "%s: %s", path, strerror(-result));
	return result;
}

static FILE *must_open(const char *path)
{
	FILE *file = fopen(path, "r");

	if (!file)
		err(EXIT_FAILURE, "%s", path);
	return file;
}

void put(const char *path, const char *text)
{
	checked(guest_write(path, text), path);
}

bool exists(const char *path)
{
	return !access(path, F_OK);
}

const char *get(const char *path)
{
	FILE *file = must_open(path);
	static char line[LINE_BYTES];

	if (!fgets(line, sizeof(line), file))
		errx(EXIT_FAILURE, "cannot read %s", path);
	fclose(file);
	line[strcspn(line, "\n")] = '\0';
	return line;
}

long get_number(const char *path)
{
	return checked(guest_read_number(path), path);
}

long vm_counter(const char *name)
{
	FILE *file = must_open("/proc/vmstat");
	char key[64];
	long value;

	while (fscanf(file, "%63s %ld", key, &value) == 2) {
		if (!strcmp(key, name)) {
			fclose(file);
			return value;
		}
	}
	errx(EXIT_FAILURE, "no %s in /proc/vmstat", name);
}

bool is_same_filled(const char *page)
{
	return !memcmp(page, page + sizeof(long), PAGE_BYTES - sizeof(long));
}
