// SPDX-License-Identifier: GPL-2.0-only
/*
 * "streams write" prints the stream of every sample under every algorithm, and
 * "streams read" checks that such a list decodes to the samples. Run on two kinds
 * of CPU, they show that both speak the same formats.
 */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "../unit/lib/samples.h"
#include "kcodec.h"

#define SAMPLES 40	/* of each kind */

typedef void sample_fn(const struct kcodec *codec, unsigned int size, void *workspace);

static u8 data[KCODEC_MAX_SIZE], decoded[KCODEC_MAX_SIZE], stream[2 * KCODEC_MAX_SIZE];

static void write_stream(const struct kcodec *codec, unsigned int size, void *workspace)
{
	unsigned int length = sizeof(stream);
	u8 prefix[sizeof(u32)];

	if (codec->compress(data, size, stream, &length, workspace))
		errx(1, "%s cannot compress %u bytes", codec->name, size);
	put_unaligned_le32(length, prefix);
	if (!fwrite(prefix, sizeof(prefix), 1, stdout) || !fwrite(stream, length, 1, stdout))
		err(1, "writing");
}

static void read_stream(const struct kcodec *codec, unsigned int size, void *workspace)
{
	unsigned int length, capacity = size;
	u8 prefix[sizeof(u32)];

	length = fread(prefix, sizeof(prefix), 1, stdin) ? get_unaligned_le32(prefix) : 0;
	if (length > sizeof(stream) || !fread(stream, length, 1, stdin))
		errx(1, "the list of streams is damaged");
	if (codec->decompress(stream, length, decoded, &capacity, workspace) ||
	    capacity != size || memcmp(decoded, data, size))
		errx(1, "%s misreads a stream of %u bytes", codec->name, size);
}

/* The page sizes, the limit, and any lengths from tiny ones up. */
static unsigned int sample_size(unsigned int index, u64 *random)
{
	static const unsigned int fixed[] = { KCODEC_MAX_SIZE, 65536, 16384, 1 };

	if (index < ARRAY_SIZE(fixed))
		return fixed[index];
	return index % 2 ? 4096 : 1 + random_below(random, 16 * index * index);
}

static void visit_samples(const struct kcodec *codec, sample_fn *visit)
{
	u64 random = 0;
	void *workspace;

	if (posix_memalign(&workspace, KCODEC_WORKSPACE_ALIGN, codec->workspace_size))
		errx(1, "out of memory");
	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (unsigned int index = 0; index < SAMPLES; index++) {
			unsigned int size = sample_size(index, &random);

			sample_fill(kind, index, data, size);
			visit(codec, size, workspace);
		}
	}
	free(workspace);
}

int main(int argc, char **argv)
{
	bool writes = argc == 2 && !strcmp(argv[1], "write");

	if (!writes && (argc != 2 || strcmp(argv[1], "read")))
		errx(2, "usage: streams write|read");
	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++)
		visit_samples(*codec, writes ? write_stream : read_stream);
	if (fflush(stdout))
		err(1, "writing");
	return 0;
}
