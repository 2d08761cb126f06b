// SPDX-License-Identifier: GPL-2.0-only
/* The line that a terminal shows during a long conversion. */
#include <time.h>

#include "fail.h"
#include "progress.h"

#define INTERVAL_SECONDS	0.25
#define MIB			(1024.0 * 1024)

/* One clock serves all the files, so that many short ones count as long work. */
static bool is_due(void)
{
	static double last;
	struct timespec time;
	double now;

	clock_gettime(CLOCK_MONOTONIC, &time);
	now = time.tv_sec + time.tv_nsec / 1e9;
	if (!last)
		last = now;
	if (now - last < INTERVAL_SECONDS)
		return false;
	last = now;
	return true;
}

void show_transfer_progress(const struct transfer *transfer, const struct input *input)
{
	u64 size = S_ISREG(input->status.st_mode) ? input->status.st_size : 0;
	char share[sizeof("100%  ")] = "";

	if (!is_due())
		return;
	/* A pipe has no size, and a file may have grown. */
	if (size && transfer->bytes_in <= size)
		snprintf(share, sizeof(share), "%3.0f%%  ", 100.0 * transfer->bytes_in / size);
	show_progress_line("%s%.1f MiB -> %.1f MiB  %s", share, transfer->bytes_in / MIB,
			   transfer->bytes_out / MIB, input->name);
}
