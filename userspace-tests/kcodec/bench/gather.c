// SPDX-License-Identifier: GPL-2.0-only
/* Turns what the command line names into the benchmark's sample. */
#include <dirent.h>
#include <stdlib.h>
#include <unistd.h>

#include "bench/gather.h"
#include "bench/pages.h"
#include "fail.h"
#include "file_names.h"
#include "output.h"

struct gathering {
	const struct options *options;
	struct sample *sample;
	struct output saved;	/* for --save */
};

static void add_file(struct gathering *gathering, const char *path)
{
	const char *chart = gathering->options->svg;
	struct input input;

	exit_on_failure(input_open(&input, path));
	if (chart)
		exit_on_failure(refuse_same_file(chart, &input.status));
	sample_add(gathering->sample, &input);
	input_close(&input);
}

static int is_child(const struct dirent *entry)
{
	return strcmp(entry->d_name, ".") && strcmp(entry->d_name, "..");
}

/* Links lead to files, but not into directories, where they could form a loop. */
static void add_directory(struct gathering *gathering, const char *directory)
{
	const char *separator = has_suffix(directory, "/") ? "" : "/";
	struct dirent **entries;
	int count = scandir(directory, &entries, is_child, alphasort);

	if (count < 0)
		die("%s: %m", directory);
	for (int i = 0; i < count; i++) {
		char *path = format_string("%s%s%s", directory, separator, entries[i]->d_name);
		struct stat status;

		if (lstat(path, &status))
			die("%s: %m", path);
		if (S_ISDIR(status.st_mode))
			add_directory(gathering, path);
		else if (!stat(path, &status) && S_ISREG(status.st_mode))
			add_file(gathering, path);
		free(path);
		free(entries[i]);
	}
	free(entries);
}

static void save_pages(struct output *output, const struct pages *pages)
{
	for (size_t i = 0; i < pages->count; i++) {
		const u8 *page = pages->data + i * pages->size;

		if (!is_same_filled(page, pages->size) &&
		    !fwrite(page, pages->size, 1, output->file))
			exit_on_failure(output_fail(output, errno));
	}
}

static void add_pages(struct gathering *gathering, struct pages pages)
{
	struct input input = { fmemopen(pages.data, pages.count * pages.size, "r"), pages.origin };

	if (!input.file)
		die("%s: %m", pages.origin);
	if (gathering->saved.file)
		save_pages(&gathering->saved, &pages);
	sample_add(gathering->sample, &input);
	input_close(&input);
	free(pages.origin);
	free(pages.data);
}

/* An operand names processes only if it cannot be a file. */
static bool may_name_process(const char *operand)
{
	struct stat status;

	return *operand && !is_standard_stream(operand) && !strchr(operand, '/') &&
	       lstat(operand, &status) && errno == ENOENT;
}

static void add_operand(struct gathering *gathering, const char *operand, size_t page_limit)
{
	struct stat status;

	if (may_name_process(operand) && !any_process_is_named(operand))
		die("%s: %s, and no process has that name", operand, strerror(ENOENT));
	if (may_name_process(operand))
		add_pages(gathering, draw_from_processes(operand, page_limit));
	else if (!is_standard_stream(operand) && !stat(operand, &status) && S_ISDIR(status.st_mode))
		add_directory(gathering, operand);
	else
		add_file(gathering, operand);
}

static bool reads_processes(const struct options *options)
{
	for (unsigned int i = 0; i < options->file_count; i++)
		if (may_name_process(options->files[i]) && any_process_is_named(options->files[i]))
			return true;
	return !options->file_count;
}

unsigned int choose_block_size(const struct options *options)
{
	return options->block ?: reads_processes(options) ? getpagesize() : DEFAULT_BLOCK;
}

void gather(struct sample *sample, const struct options *options)
{
	struct gathering gathering = { options, sample };
	size_t page_limit = options->pages ?: DEFAULT_PAGES;
	bool has_processes = reads_processes(options);

	if (!has_processes && (options->save || options->pages))
		misuse("--%s goes with --pid, --system or a process's name",
		       options->save ? "save" : "pages");
	/* A process's memory holds its secrets, so the file is private. */
	if (options->save)
		exit_on_failure(output_open(&gathering.saved, options->save,
					    options->force ? OUTPUT_REPLACE : 0, MODE_PRIVATE));

	if (options->pid)
		add_pages(&gathering, draw_from_process(options->pid, page_limit));
	if (options->process_name || options->system)
		add_pages(&gathering, draw_from_processes(options->process_name, page_limit));
	for (unsigned int i = 0; i < options->file_count; i++)
		add_operand(&gathering, options->files[i], page_limit);
	if (options->save)
		exit_on_failure(output_commit(&gathering.saved));
	output_close(&gathering.saved);

	if (!sample->whole.count && sample->whole.same_filled)
		die("nothing to measure: all %zu blocks are same-filled, so never compressed",
		    sample->whole.same_filled);
	if (!sample->whole.count)
		die("nothing to measure: the input is empty");
}
