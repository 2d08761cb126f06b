// SPDX-License-Identifier: GPL-2.0-only
/* The command list: our algorithms, and which engines can run each. */
#include <stdio.h>

#include "commands.h"
#include "fail.h"
#include "output.h"

void run_list(const struct options *options)
{
	const char *refusal = NULL;

	printf("%-12s %9s %9s  %s\n", "algorithm", "workspace", "tables", "engines");
	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++) {
		struct coder coder;
		int err = coder_open(&coder, (*codec)->name, ENGINE_KERNEL);

		if (err)
			refusal = kernel_refusal((*codec)->name, err);
		else
			coder_close(&coder);
		printf("%-12s %5zu KiB %5zu KiB  %s\n", (*codec)->name, KIB((*codec)->workspace_size),
		       KIB((*codec)->tables_size), err ? "native" : "kernel, native");
	}
	flush_stdout();
	if (refusal)
		warn("no kernel engine: %s", refusal);
}
