// SPDX-License-Identifier: GPL-2.0-only
/*
 * Usage: slow-inputs [ALGORITHM BLOCK BYTES]
 *
 * Writes each slow input of the algorithm to a file in the current directory, as
 * BYTES bytes for calls of BLOCK bytes. The file "ordinary" gets as many bytes of
 * a made-up heap. Without arguments, it lists the algorithms.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "slow.h"

static void fill_heap(u8 *data, unsigned int size, unsigned int unused, u64 *random)
{
	sample_fill(SAMPLE_HEAP, random_word(random), data, size);
}

static void write_file(const struct slow_input *input, unsigned int block, unsigned long bytes)
{
	static u8 data[KCODEC_MAX_SIZE];
	FILE *file = fopen(input->name, "w");
	u64 random = 0;

	if (!file)
		err(1, "%s", input->name);
	for (unsigned long done = 0; done < bytes; done += block) {
		input->fill(data, block, input->parameter, &random);
		if (!fwrite(data, block, 1, file))
			err(1, "%s", input->name);
	}
	if (fclose(file))
		err(1, "%s", input->name);
}

int main(int argc, char **argv)
{
	static const struct slow_input ordinary = { "ordinary", fill_heap, 0 };
	const struct slow_input *input;
	const struct kcodec *codec;
	unsigned long block, bytes;

	if (argc == 1) {
		for (size_t i = 0; kcodec_list[i]; i++)
			puts(kcodec_list[i]->name);
		return 0;
	}
	if (argc != 4)
		errx(2, "usage: slow-inputs [ALGORITHM BLOCK BYTES]");
	codec = kcodec_find(argv[1]);
	if (!codec)
		errx(2, "unknown algorithm '%s'", argv[1]);
	block = strtoul(argv[2], NULL, 10);
	bytes = strtoul(argv[3], NULL, 10);
	if (!block || block > KCODEC_MAX_SIZE)
		errx(2, "a block has 1 to %d bytes", KCODEC_MAX_SIZE);
	input = slow_inputs_of(codec);
	if (!input)
		errx(1, "%s has no file in userspace-tests/slow/", codec->name);

	write_file(&ordinary, block, bytes);
	for (; input->name; input++)
		write_file(input, block, bytes);
	return 0;
}
