// SPDX-License-Identifier: GPL-2.0-only
/*
 * libFuzzer's entry points. The environment names the algorithm in FUZZ_CODEC
 * (unset: print all the names) and may ask for seeds in the directory FUZZ_SEEDS.
 */
#include <err.h>
#include <limits.h>
#include <stdarg.h>
#include <stdlib.h>
#include <time.h>

#include "fuzz.h"

#define JUNK_SIZE	(16 * PAGE)

/*
 * An input is slow if, time after time, it takes this many times as long as
 * ordinary pages of as many bytes. The allowance covers fixed costs and the
 * sanitizers' own.
 */
#define SLOW_FACTOR	25
#define SLOW_ALLOWANCE	0.01
#define SLOW_TRIES	3

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const u8 *input, size_t size);

static const struct kcodec *fuzzed;
static double seconds_a_byte;
static u8 junk[JUNK_SIZE + PAGE];

void fail_because(const char *file, int line, const char *condition, const char *format, ...)
{
	va_list arguments;

	fprintf(stderr, "%s:%d: expected %s: ", file, line, condition);
	va_start(arguments, format);
	vfprintf(stderr, format, arguments);
	va_end(arguments);
	fprintf(stderr, "\n");
	abort();
}

u64 hash_input(const u8 *input, size_t size)
{
	u64 hash = size;

	for (size_t i = 0; i < size; i += 1 + i / 64)
		hash = hash * 257 + input[i];
	return hash;
}

void spoil_workspace(const struct kcodec *codec, u64 *random)
{
	const u8 *from = junk + random_below(random, PAGE);
	u8 *workspace = workspace_of(codec);

	if (!random_below(random, 4)) {
		memset(workspace, random_below(random, 2) ? 0xff : 0, codec->workspace_size);
		return;
	}
	for (size_t at = 0; at < codec->workspace_size; at += JUNK_SIZE)
		memcpy(workspace + at, from, min_t(size_t, JUNK_SIZE, codec->workspace_size - at));
}

static double cpu_seconds(void)
{
	struct timespec now;

	clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static void measure_ordinary_pages(void)
{
	double start = cpu_seconds();

	for (size_t at = 0; at < JUNK_SIZE; at += PAGE)
		assert_round_trip(fuzzed, junk + at, PAGE);
	seconds_a_byte = (cpu_seconds() - start) / JUNK_SIZE;
}

static void write_seeds(const char *directory, unsigned int max_size)
{
	static const unsigned int sizes[] = {
		5, 40, 300, 560, 1500, PAGE, 20000, KCODEC_MAX_SIZE
	};
	static u8 data[KCODEC_MAX_SIZE];
	char path[PATH_MAX];

	for (int kind = 0; kind < SAMPLE_KINDS; kind++) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes) && sizes[i] <= max_size; i++) {
			FILE *file;

			snprintf(path, sizeof(path), "%s/%s-%u", directory, sample_name(kind),
				 sizes[i]);
			file = fopen(path, "w");
			if (!file)
				err(1, "%s", path);
			sample_fill(kind, i, data, sizes[i]);
			write_seed(fuzzed, data, sizes[i], file);
			if (fclose(file))
				err(1, "%s", path);
		}
	}
}

/* Seeds beyond libFuzzer's -max_len would only be cut short. */
static unsigned int max_length(char **arguments)
{
	unsigned int length = UINT_MAX;

	while (*arguments && sscanf(*arguments, "-max_len=%u", &length) != 1)
		arguments++;
	return length;
}

int LLVMFuzzerInitialize(int *argc, char ***argv)
{
	const char *name = getenv("FUZZ_CODEC"), *seeds = getenv("FUZZ_SEEDS");

	if (!name) {
		for (const struct kcodec *const *codec = kcodec_list; *codec; codec++)
			puts((*codec)->name);
		exit(0);
	}
	fuzzed = kcodec_find(name);
	if (!fuzzed)
		errx(1, "unknown algorithm '%s'", name);

	sample_fill(SAMPLE_MIXED, 0, junk, sizeof(junk));
	measure_ordinary_pages();
	if (seeds)
		write_seeds(seeds, max_length(*argv));
	return 0;
}

int LLVMFuzzerTestOneInput(const u8 *input, size_t size)
{
	for (int tries = 1;; tries++) {
		double start = cpu_seconds();
		size_t bytes = try_input(fuzzed, input, size);
		double taken = cpu_seconds() - start;

		if (taken < SLOW_ALLOWANCE + SLOW_FACTOR * seconds_a_byte * bytes)
			return 0;
		assert_that(tries < SLOW_TRIES, "slow input: %.3f s for %zu bytes", taken, bytes);
	}
}
