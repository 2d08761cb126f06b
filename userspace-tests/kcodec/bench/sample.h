/* SPDX-License-Identifier: GPL-2.0-only */
/* The data that a benchmark runs on, cut into blocks. */
#ifndef BENCH_SAMPLE_H
#define BENCH_SAMPLE_H

#include "input.h"

struct sample_block {
	size_t offset;
	unsigned int length;
};

/* A run of blocks: those of one file or process, or all of them. */
struct sample_part {
	char *name;
	size_t first;
	size_t count;
	size_t bytes;
	size_t same_filled;	/* blocks left out, as zram and zswap never compress them */
};

struct sample {
	unsigned int block_size;
	u8 *data;
	size_t used;
	size_t capacity;
	struct sample_block *blocks;
	struct sample_part *parts;
	size_t part_count;
	struct sample_part whole;
};

bool is_same_filled(const u8 *data, size_t length);

/* Adds a part. Its last block may be short. */
void sample_add(struct sample *sample, struct input *input);
void sample_free(struct sample *sample);

#endif /* BENCH_SAMPLE_H */
