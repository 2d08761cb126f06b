// SPDX-License-Identifier: GPL-2.0-only
/*
 * Streams that were written once must decode for ever. golden/ALGORITHM/NAME,
 * with or without a suffix, holds the file golden/data/NAME.
 */
#include <glob.h>
#include <limits.h>
#include <stdio.h>

#include "codecs/lzw/lzw.h"
#include "coding/stream.h"
#include "lib/unit.h"

#define GOLDEN		"userspace-tests/golden"
#define STORED		0
#define RELEASED_TABLES	0x20

static u8 data[KCODEC_MAX_SIZE], stream[MAX_STREAM];

static unsigned int load(const char *path, u8 *buffer, size_t capacity)
{
	FILE *file = fopen(path, "r");
	size_t size;

	assert_that(file, "cannot open %s", path);
	size = fread(buffer, 1, capacity, file);
	fclose(file);
	return size;
}

static glob_t list_streams(const struct kcodec *codec)
{
	char pattern[PATH_MAX];
	glob_t found;

	snprintf(pattern, sizeof(pattern), GOLDEN "/%s/*", codec->name);
	assert_that(!glob(pattern, 0, NULL, &found), "no %s; see \"make golden\"", pattern);
	return found;
}

static void golden_streams_decode(void **state)
{
	const struct kcodec *codec = *state;
	glob_t found = list_streams(codec);

	for (char **path = found.gl_pathv; *path; path++) {
		unsigned int length = load(*path, stream, sizeof(stream));
		const char *name = strrchr(*path, '/') + 1;
		char source[PATH_MAX];

		assert_that(!codec->is_foreign || !codec->is_foreign(stream, length),
			    "%s needs the released tables, and this build has others", *path);
		snprintf(source, sizeof(source), GOLDEN "/data/%.*s",
			 (int)strcspn(name, "."), name);
		assert_decodes_to(codec, stream, length, data, load(source, data, sizeof(data)));
	}
	globfree(&found);
}

/* Stored data has the bit after the coded modes'. lzw's modes are with and without blocks. */
static unsigned int mode_bit(const struct kcodec *codec, const u8 *header)
{
	if (codec == &kcodec_lzw)
		return BIT(!!(header[2] & LZW_BLOCK_MODE));
	return BIT(header[0] == STORED ? STREAM_MAX_MODES : header[0] % STREAM_MAX_MODES);
}

static unsigned int all_modes(const struct kcodec *codec)
{
	unsigned int modes = BIT(STREAM_MAX_MODES);

	if (codec == &kcodec_lzw)
		return BIT(0) | BIT(1);
	for (u8 header = RELEASED_TABLES; header < RELEASED_TABLES + STREAM_MAX_MODES; header++)
		if (!codec->is_foreign(&header, 1))
			modes |= mode_bit(codec, &header);
	return modes;
}

static void every_mode_has_a_golden_stream(void **state)
{
	glob_t found = list_streams(*state);
	unsigned int modes = 0;

	for (char **path = found.gl_pathv; *path; path++) {
		load(*path, stream, sizeof(stream));
		modes |= mode_bit(*state, stream);
	}
	globfree(&found);
	assert_int_equal(modes, all_modes(*state));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(golden_streams_decode),
		cmocka_unit_test(every_mode_has_a_golden_stream),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
