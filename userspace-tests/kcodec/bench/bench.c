// SPDX-License-Identifier: GPL-2.0-only
/* The command bench: gathers the data, measures, and reports. */
#include <stdlib.h>
#include <unistd.h>

#include "bench/entrants.h"
#include "bench/machine.h"
#include "bench/measure.h"
#include "bench/process.h"
#include "bench/report.h"
#include "commands.h"
#include "fail.h"
#include "output.h"

static void add_files(struct sample *sample, const struct options *options)
{
	for (unsigned int i = 0; i < options->file_count; i++) {
		struct input input;

		input_open(&input, options->files[i]);
		if (options->svg)
			refuse_same_file(options->svg, &input.status);
		sample_add(sample, &input);
		input_close(&input);
	}
}

/* A process's memory holds its secrets, so the file is private. */
static void save_pages(const struct pages *pages, const struct options *options)
{
	struct output output;

	output_open(&output, options->save, options->force, MODE_PRIVATE);
	for (size_t i = 0; i < pages->count; i++)
		if (!is_same_filled(pages->data + i * pages->size, pages->size))
			output_write(&output, pages->data + i * pages->size, pages->size);
	output_commit(&output);
}

static void add_process(struct sample *sample, const struct options *options)
{
	struct pages pages = sample_process(options->pid, options->pages ?: DEFAULT_PAGES);
	char *name = format_string("process %u", options->pid);
	struct input input = { fmemopen(pages.data, pages.count * pages.size, "r"), name };

	if (!input.file)
		die("%s: %m", name);
	if (options->save)
		save_pages(&pages, options);
	sample_add(sample, &input);
	input_close(&input);
	free(name);
	free(pages.data);
}

static void gather(struct sample *sample, const struct options *options)
{
	sample->block_size = options->block ?: options->pid ? getpagesize() : DEFAULT_BLOCK;
	if (options->pid)
		add_process(sample, options);
	else
		add_files(sample, options);

	if (!sample->whole.count && sample->whole.same_filled)
		die("nothing to measure: all %zu blocks are same-filled, so never compressed",
		    sample->whole.same_filled);
	if (!sample->whole.count)
		die("nothing to measure: the input is empty");
}

void run_bench(const struct options *options)
{
	struct bench bench = { .cold = options->cold, .emulated = is_emulated() };
	struct output chart;

	bench.passes = options->passes ?: bench.emulated ? 1 : DEFAULT_PASSES;
	choose_entrants(&bench, options);
	/* Now, so that a bad path does not waste the run. */
	if (options->svg)
		output_open(&chart, options->svg, options->force, MODE_PUBLIC);
	gather(&bench.sample, options);

	measure(&bench);

	if (options->json)
		print_json(&bench);
	else
		print_tables(&bench, options->per_file);
	if (options->svg) {
		draw_chart(&bench, chart.file);
		output_commit(&chart);
	}
	release_entrants(&bench);
	sample_free(&bench.sample);
}
