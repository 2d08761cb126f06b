// SPDX-License-Identifier: GPL-2.0-only
/* The command bench: gathers the data, measures, and reports. */
#include <stdlib.h>

#include "bench/chart.h"
#include "bench/dictionary.h"
#include "bench/entrants.h"
#include "bench/gather.h"
#include "bench/machine.h"
#include "bench/measure.h"
#include "bench/report.h"
#include "commands.h"
#include "fail.h"
#include "output.h"

static void draw_bench(const struct bench *bench, const struct doubts *doubts, FILE *svg)
{
	struct chart_entry entries[bench->count];
	char *cpu = cpu_model();
	char *method = format_string("%zu blocks of %u bytes, %s engine, %s caches, %s",
				     bench->sample.whole.count, bench->sample.block_size,
				     engine_name(bench->engine), bench->cold ? "cold" : "warm",
				     cpu);
	struct chart chart = {
		.method = method,
		.time_unit = bench->emulated ? "emulated microseconds a call" :
					       "microseconds a call",
		.entries = entries,
		.count = bench->count,
		.is_in_doubt = has_doubts(doubts),
	};

	for (size_t i = 0; i < bench->count; i++) {
		const struct entrant *entrant = &bench->entrants[i];
		struct figures figures = sum_up(bench, entrant, &bench->sample.whole);

		entries[i] = (struct chart_entry){
			.label = entrant->label,
			.is_ours = entrant->is_ours,
			.ratio = figures.ratio,
			.compress_us = figures.time[ALG_OP_COMPRESS].mean,
			.decompress_us = figures.time[ALG_OP_DECOMPRESS].mean,
		};
	}
	draw_chart(&chart, svg);
	free(method);
	free(cpu);
}

void run_bench(const struct options *options)
{
	struct bench bench = { .cold = options->cold, .emulated = is_emulated() };
	struct doubts doubts;
	struct output chart;

	bench.passes = options->passes ?: bench.emulated ? 1 : DEFAULT_PASSES;
	choose_entrants(&bench, options);
	/* The chart is opened first, so that a bad path does not waste the run. */
	if (options->svg)
		exit_on_failure(output_open(&chart, options->svg,
					    options->force ? OUTPUT_REPLACE : 0, MODE_PUBLIC));
	bench.sample.block_size = choose_block_size(options);
	if (options->zstd_dict)
		load_zstd_dictionary(options, bench.sample.block_size);
	gather(&bench.sample, options);

	measure(&bench);
	doubts = judge(&bench, options->per_file);

	if (options->json)
		print_json(&bench, &doubts);
	else
		print_tables(&bench, &doubts, options->per_file);
	if (options->svg) {
		draw_bench(&bench, &doubts, chart.file);
		exit_on_failure(output_commit(&chart));
		output_close(&chart);
	}
	free_doubts(&doubts);
	release_entrants(&bench);
	sample_free(&bench.sample);
}
