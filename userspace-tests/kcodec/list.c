// SPDX-License-Identifier: GPL-2.0-only
/* The command list: our algorithms, and which engines can run each. */
#include "commands.h"
#include "fail.h"
#include "output.h"

static const char *usable_engines(enum engine asked, int kernel_error)
{
	if (asked == ENGINE_DEFAULT)
		return kernel_error ? "native" : "kernel, native";
	return engine_name(asked);
}

void run_list(const struct options *options)
{
	const char *refusal = NULL;

	printf("%-12s %9s %9s  %s\n", "algorithm", "workspace", "tables", "engines");
	for (size_t i = 0; kcodec_list[i]; i++) {
		const struct kcodec *codec = kcodec_list[i];
		int err = coder_probe(codec->name, options->engine ?: ENGINE_KERNEL);

		if (err && options->engine)
			die_unavailable(codec->name, options->engine, err);
		if (err)
			refusal = kernel_refusal(codec->name, err);
		printf("%-12s %5zu KiB %5zu KiB  %s\n", codec->name, KIB(codec->workspace_size),
		       KIB(codec->tables_size), usable_engines(options->engine, err));
	}
	flush_stdout();
	if (refusal)
		warn("no kernel engine: %s", refusal);
}
