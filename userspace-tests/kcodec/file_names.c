// SPDX-License-Identifier: GPL-2.0-only
#include "fail.h"
#include "file_names.h"
#include "frame.h"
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

char *decompressed_name(const char *path)
{
	for (size_t i = 0; i < ARRAY_SIZE(suffixes); i++) {
		int stem = strlen(path) - strlen(suffixes[i].compressed);

		if (has_suffix(path, suffixes[i].compressed) && stem && path[stem - 1] != '/')
			return format_string("%.*s%s", stem, path, suffixes[i].decompressed);
	}
	return NULL;
}
