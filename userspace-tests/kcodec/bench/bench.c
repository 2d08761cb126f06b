// SPDX-License-Identifier: GPL-2.0-only
/* The command bench: gathers the data, measures, and reports. */
#include "bench/entrants.h"
#include "bench/gather.h"
#include "bench/machine.h"
#include "bench/measure.h"
#include "bench/report.h"
#include "commands.h"
#include "fail.h"
#include "output.h"

void run_bench(const struct options *options)
{
	struct bench bench = { .cold = options->cold, .emulated = is_emulated() };
	struct output chart;

	bench.passes = options->passes ?: bench.emulated ? 1 : DEFAULT_PASSES;
	choose_entrants(&bench, options);
	/* The chart is opened first, so that a bad path does not waste the run. */
	if (options->svg)
		exit_on_failure(output_open(&chart, options->svg,
					    options->force ? OUTPUT_REPLACE : 0, MODE_PUBLIC));
	gather(&bench.sample, options);

	measure(&bench);

	if (options->json)
		print_json(&bench);
	else
		print_tables(&bench, options->per_file);
	if (options->svg) {
		draw_chart(&bench, chart.file);
		exit_on_failure(output_commit(&chart));
		output_close(&chart);
	}
	release_entrants(&bench);
	sample_free(&bench.sample);
}
