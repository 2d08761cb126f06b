// SPDX-License-Identifier: GPL-2.0-only
/*
 * "streams write" prints the stream of every sample under every algorithm, and
 * "streams read" checks that such a list decodes to the samples. Run on two kinds
 * of CPU, they show that both speak the same formats.
 *
 * "streams damage" spoils those streams, decodes them between guard pages, and
 * prints each result. A bounds check that relies on the width of a pointer fails there.
 */
#include <err.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "../unit/lib/calls.h"
#include "../unit/lib/samples.h"

#define SAMPLES 40	/* of each kind */
/* A stream of up to a page is damaged this often. The arith codecs are too slow for that. */
#define DAMAGES 32
#define SLOW_DAMAGES 1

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

static unsigned int next_stream(void)
{
	u8 prefix[sizeof(u32)];
	unsigned int length;

	length = fread(prefix, sizeof(prefix), 1, stdin) ? get_unaligned_le32(prefix) : 0;
	if (length > sizeof(stream) || !fread(stream, length, 1, stdin))
		errx(1, "the list of streams is damaged");
	return length;
}

static void read_stream(const struct kcodec *codec, unsigned int size, void *workspace)
{
	unsigned int length = next_stream(), capacity = size;

	if (codec->decompress(stream, length, decoded, &capacity, workspace) ||
	    capacity != size || memcmp(decoded, data, size))
		errx(1, "%s misreads a stream of %u bytes", codec->name, size);
}

void fail_because(const char *file, int line, const char *condition, const char *format, ...)
{
	va_list arguments;

	va_start(arguments, format);
	verrx(1, format, arguments);
}

static void damage_stream(const struct kcodec *codec, unsigned int size, void *workspace)
{
	unsigned int damages = strncmp(codec->name, "arith", 5) ? DAMAGES : SLOW_DAMAGES;
	unsigned int length = next_stream();
	u64 random = length;

	for (unsigned int i = 0; size <= PAGE && i < damages; i++) {
		/* Half of the damage goes to the first bytes, where sizes and offsets are. */
		unsigned int at = random_below(&random, i % 2 ? length : 1 + length / 8);
		u8 original = stream[at], sum = 0;
		int result;

		stream[at] = random_word(&random);
		result = try_decompress(codec, stream, length, decoded, size);
		for (int k = 0; k < result; k++)
			sum = 3 * sum + decoded[k];
		/* The numbers of the errors are the same on the CPUs that are compared. */
		printf("%s %d %u\n", codec->name, result, sum);
		stream[at] = original;
	}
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
	sample_fn *visit;

	if (argc == 2 && !strcmp(argv[1], "write"))
		visit = write_stream;
	else if (argc == 2 && !strcmp(argv[1], "read"))
		visit = read_stream;
	else if (argc == 2 && !strcmp(argv[1], "damage"))
		visit = damage_stream;
	else
		errx(2, "usage: streams write|read|damage");
	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++)
		visit_samples(*codec, visit);
	if (fflush(stdout))
		err(1, "writing");
	return 0;
}
