// SPDX-License-Identifier: GPL-2.0-only
/* Reads the benchmark's input into memory. */
#include <stdlib.h>

#include "bench/sample.h"
#include "fail.h"

#define MAX_SAMPLE_MIB 1024

/* This is the kernel's test: the block is one word, repeated. */
bool is_same_filled(const u8 *data, size_t length)
{
	return length > sizeof(long) && length % sizeof(long) == 0 &&
	       !memcmp(data, data + sizeof(long), length - sizeof(long));
}

/* Even a short block takes up block_size bytes of @data. */
static void make_room(struct sample *sample)
{
	if (sample->used < sample->capacity)
		return;
	sample->capacity = 2 * sample->capacity ?: sample->block_size;
	sample->data = resize(sample->data, sample->capacity, 1);
	sample->blocks = resize(sample->blocks, sample->capacity / sample->block_size,
				sizeof(*sample->blocks));
}

static bool read_block(struct sample *sample, struct sample_part *part, struct input *input)
{
	size_t length;

	make_room(sample);
	length = input_read(input, sample->data + sample->used, sample->block_size);
	if (!length)
		return false;
	if (sample->used >= (size_t)MAX_SAMPLE_MIB << 20)
		die("%s: a benchmark takes at most %d MiB", input->name, MAX_SAMPLE_MIB);

	if (length == sample->block_size && is_same_filled(sample->data + sample->used, length)) {
		part->same_filled++;
		return true;
	}
	sample->blocks[part->first + part->count++] = (struct sample_block){ sample->used, length };
	sample->used += sample->block_size;
	part->bytes += length;
	return true;
}

void sample_add(struct sample *sample, struct input *input)
{
	struct sample_part *part;

	sample->parts = resize(sample->parts, sample->part_count + 1, sizeof(*part));
	part = &sample->parts[sample->part_count++];
	*part = (struct sample_part){ format_string("%s", input->name), sample->whole.count };
	while (read_block(sample, part, input))
		;
	sample->whole.count += part->count;
	sample->whole.bytes += part->bytes;
	sample->whole.same_filled += part->same_filled;
}

void sample_free(struct sample *sample)
{
	for (size_t i = 0; i < sample->part_count; i++)
		free(sample->parts[i].name);
	free(sample->parts);
	free(sample->blocks);
	free(sample->data);
}
