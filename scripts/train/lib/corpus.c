// SPDX-License-Identifier: GPL-2.0-only
#define _GNU_SOURCE
#include <dirent.h>
#include <err.h>
#include <fnmatch.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "corpus.h"

void *allocate(size_t count, size_t size)
{
	void *memory = calloc(count ? count : 1, size);

	if (!memory)
		err(1, "calloc");
	return memory;
}

static int is_pages_file(const struct dirent *entry)
{
	return !fnmatch("*.pages", entry->d_name, 0);
}

static void append_file(struct corpus *corpus, const char *path)
{
	FILE *file = fopen(path, "rb");
	struct stat status;
	size_t pages;

	if (!file || fstat(fileno(file), &status))
		err(1, "%s", path);
	if (!status.st_size || status.st_size % CORPUS_PAGE_SIZE)
		errx(1, "%s: not a run of %d-byte pages", path, CORPUS_PAGE_SIZE);
	pages = status.st_size / CORPUS_PAGE_SIZE;

	corpus->data = reallocarray(corpus->data, corpus->pages + pages, CORPUS_PAGE_SIZE);
	if (!corpus->data)
		err(1, "%s", path);
	if (fread(corpus->data + corpus->pages * CORPUS_PAGE_SIZE, CORPUS_PAGE_SIZE, pages,
		  file) != pages)
		errx(1, "%s: cannot read all of it", path);
	corpus->pages += pages;
	fclose(file);
}

struct corpus corpus_load(int argc, char **argv)
{
	struct corpus corpus = { 0 };
	struct dirent **entries;
	int count;

	if (argc != 2)
		errx(2, "usage: %s DIR", argv[0]);
	/* No trainer sets a locale, so alphasort() compares bytes. */
	count = scandir(argv[1], &entries, is_pages_file, alphasort);
	if (count < 0)
		err(1, "%s", argv[1]);
	if (!count)
		errx(1, "%s: no *.pages files; \"kcodec bench --pid PID --save FILE\" makes one",
		     argv[1]);

	for (int i = 0; i < count; i++) {
		char *path;

		if (asprintf(&path, "%s/%s", argv[1], entries[i]->d_name) < 0)
			err(1, "asprintf");
		append_file(&corpus, path);
		free(path);
		free(entries[i]);
	}
	free(entries);
	return corpus;
}
