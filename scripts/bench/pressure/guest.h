/* SPDX-License-Identifier: GPL-2.0-only */
/* What the parts of the pressure benchmark's first process share. */
#ifndef PRESSURE_GUEST_H
#define PRESSURE_GUEST_H

#include <stdbool.h>

/* Every program of a workload runs in this control group, and nothing else does. */
#define WORK_GROUP "/sys/fs/cgroup/work"

/* The members that count events do so from boot. */
struct counters {
	long held_kib;		/* the programs' anonymous memory, in RAM or in swap */
	long swap_kib;
	long swap_free_kib;
	long available_kib;	/* free, or holding a file's pages */
	long swap_ins;
	long swap_outs;
	long reads_again;	/* the swap-ins, and the pages of files that were read again */
	long oom_kills;
	long codec_ns;
};

struct outcome {
	int programs;		/* how many were alive at the last step that succeeded */
	struct counters last;	/* at that step */
	const char *end;	/* what ended the workload */
	long pages_to_end;	/* the pages read again after that step */
};

void read_counters(struct counters *counters);

void open_programs(struct outcome *outcome);
void leak_beside_a_program(struct outcome *outcome);

#endif /* PRESSURE_GUEST_H */
