// SPDX-License-Identifier: GPL-2.0-only
/*
 * Goes through the named files, and with -r through folders. As with gzip, a second run over
 * a folder changes nothing. Since we keep our inputs, that run meets each file together with
 * its output, and has to leave both alone.
 */
#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "batch.h"
#include "fail.h"
#include "file_names.h"
#include "input.h"

struct batch {
	const struct options *options;
	convert_function *convert;
	const char **sorted_files;
};

static int compare_names(const void *a, const void *b)
{
	return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool is_named(const struct batch *batch, const char *path)
{
	return path && bsearch(&path, batch->sorted_files, batch->options->file_count,
			       sizeof(path), compare_names);
}

/* An output gets its input's time, so an equal time shows that neither has changed since. */
static bool is_up_to_date(const struct options *options, const char *path, const char *output)
{
	struct stat from, to;

	return !options->force && !options->remove_input && derives_name(options, path) &&
	       !stat(path, &from) && !lstat(output, &to) && S_ISREG(to.st_mode) &&
	       from.st_mtim.tv_sec == to.st_mtim.tv_sec &&
	       from.st_mtim.tv_nsec == to.st_mtim.tv_nsec;
}

/* For a file that was found in a folder. */
static int convert_found(const struct batch *batch, const char *path)
{
	const struct options *options = batch->options;
	char *output = output_name(options, path);
	bool is_done = !output || is_up_to_date(options, path, output) ||
		       (compresses(options) && has_suffix(path, output_suffix(options)));

	free(output);
	return is_done ? 0 : batch->convert(options, path);
}

static int is_child(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

/* The list is taken first, so it has none of the new outputs. Links and devices are left out. */
static int convert_folder(const struct batch *batch, const char *folder)
{
	const char *separator = has_suffix(folder, "/") ? "" : "/";
	struct dirent **entries;
	int count = scandir(folder, &entries, is_child, alphasort);
	int result = 0;

	if (count < 0)
		return fail("%s: %m", folder);
	for (int i = 0; i < count; i++) {
		char *path = format_string("%s%s%s", folder, separator, entries[i]->d_name);
		struct stat status;

		if (lstat(path, &status))
			result = fail("%s: %m", path);
		else if (S_ISDIR(status.st_mode))
			result |= convert_folder(batch, path);
		else if (S_ISREG(status.st_mode))
			result |= convert_found(batch, path);
		free(path);
		free(entries[i]);
	}
	free(entries);
	return result;
}

/* Whether @path is one half of a finished pair, of which a wildcard has named both. */
static bool is_half_of_pair(const struct batch *batch, const char *path)
{
	const struct options *options = batch->options;
	char *output = output_name(options, path);
	char *source = compresses(options) ? decompressed_name(options, path) :
		       format_string("%s%s", path, output_suffix(options));
	bool is_output = is_named(batch, source) &&
			 (compresses(options) ? has_suffix(path, output_suffix(options)) : !output);
	bool is_done = is_named(batch, output) && is_up_to_date(options, path, output);

	free(output);
	free(source);
	return is_output || is_done;
}

/* "kcodec -d FILE" takes FILE.kc if there is no FILE. */
static int convert_with_suffix(const struct batch *batch, const char *path)
{
	char *longer = format_string("%s%s", path, output_suffix(batch->options));
	struct stat status;
	int result = batch->convert(batch->options, lstat(longer, &status) ? path : longer);

	free(longer);
	return result;
}

static int convert_named(const struct batch *batch, const char *path)
{
	const struct options *options = batch->options;
	struct stat status;

	if (!options->like_gzip || is_standard_stream(path))
		return batch->convert(options, path);
	if (stat(path, &status))
		return errno == ENOENT && !compresses(options) ? convert_with_suffix(batch, path) :
								 batch->convert(options, path);
	if (options->recursive && S_ISDIR(status.st_mode))
		return convert_folder(batch, path);
	if (!derives_name(options, path) || !S_ISREG(status.st_mode))
		return batch->convert(options, path);
	if (is_half_of_pair(batch, path))
		return 0;
	if (compresses(options) && !options->force && has_suffix(path, output_suffix(options))) {
		warn("%s: already has the suffix %s, so it is left alone; -f compresses it again",
		     path, output_suffix(options));
		return 0;
	}
	return batch->convert(options, path);
}

int convert_batch(const struct options *options, convert_function *convert)
{
	struct batch batch = { options, convert };
	unsigned int count = options->file_count;
	int result = 0;

	if (!count)
		return convert(options, NULL);
	batch.sorted_files = allocate(count, sizeof(char *));
	memcpy(batch.sorted_files, options->files, count * sizeof(char *));
	qsort(batch.sorted_files, count, sizeof(char *), compare_names);
	for (unsigned int i = 0; i < count; i++)
		result |= convert_named(&batch, options->files[i]);
	free(batch.sorted_files);
	return result;
}
