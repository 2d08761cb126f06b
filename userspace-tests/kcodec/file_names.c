// SPDX-License-Identifier: GPL-2.0-only
#include "fail.h"
#include "file_names.h"
#include "frame.h"
#include "input.h"
#include "z_file.h"

static const struct {
	const char *compressed, *decompressed;
} suffixes[] = {
	{ FRAME_SUFFIX,	"" },
	{ Z_SUFFIX,	"" },
	{ ".z",		"" },
	{ ".taZ",	".tar" },
	{ ".taz",	".tar" },
};

bool has_suffix(const char *path, const char *suffix)
{
	size_t length = strlen(path);

	return length >= strlen(suffix) && !strcmp(path + length - strlen(suffix), suffix);
}

static char *replace_suffix(const char *path, const char *old, const char *new)
{
	int stem = strlen(path) - strlen(old);

	if (!has_suffix(path, old) || !stem || path[stem - 1] == '/')
		return NULL;
	return format_string("%.*s%s", stem, path, new);
}

char *decompressed_name(const struct options *options, const char *path)
{
	char *name = options->suffix ? replace_suffix(path, options->suffix, "") : NULL;

	for (size_t i = 0; !name && i < ARRAY_SIZE(suffixes); i++)
		name = replace_suffix(path, suffixes[i].compressed, suffixes[i].decompressed);
	return name;
}

bool writes_z_file(const struct options *options)
{
	return compresses(options) && !strcmp(options->algorithm ?: "", Z_ALGORITHM) &&
	       (options->raw || has_suffix(options->output ?: "", Z_SUFFIX));
}

const char *output_suffix(const struct options *options)
{
	return options->suffix ?: writes_z_file(options) ? Z_SUFFIX : FRAME_SUFFIX;
}

bool derives_name(const struct options *options, const char *path)
{
	return options->like_gzip && !is_standard_stream(path) && !options->output &&
	       !options->to_stdout && !options->test;
}

char *output_name(const struct options *options, const char *path)
{
	if (compresses(options))
		return format_string("%s%s", path, output_suffix(options));
	return decompressed_name(options, path);
}
