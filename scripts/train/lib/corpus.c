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
	fclose(file);

	corpus->starts = reallocarray(corpus->starts, corpus->programs + 2, sizeof(size_t));
	if (!corpus->starts)
		err(1, "%s", path);
	corpus->starts[corpus->programs++] = corpus->pages;
	corpus->pages += pages;
	corpus->starts[corpus->programs] = corpus->pages;
}

static void append_folder(struct corpus *corpus, const char *folder)
{
	struct dirent **entries;
	/* No trainer sets a locale, so alphasort() compares bytes. */
	int count = scandir(folder, &entries, is_pages_file, alphasort);

	if (count < 0)
		err(1, "%s", folder);
	if (!count)
		errx(1, "%s: no *.pages files; \"kcodec bench --pid PID --save FILE\" makes one",
		     folder);

	for (int i = 0; i < count; i++) {
		char *path;

		if (asprintf(&path, "%s/%s", folder, entries[i]->d_name) < 0)
			err(1, "asprintf");
		append_file(corpus, path);
		free(path);
		free(entries[i]);
	}
	free(entries);
}

struct corpus corpus_load(int argc, char **argv)
{
	struct corpus corpus = { 0 };

	if (argc < 2)
		errx(2, "usage: %s DIR...", argv[0]);
	for (int i = 1; i < argc; i++)
		append_folder(&corpus, argv[i]);
	return corpus;
}
