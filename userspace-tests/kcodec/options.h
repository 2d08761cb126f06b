/* SPDX-License-Identifier: GPL-2.0-only */
/* The command line. */
#ifndef TOOL_OPTIONS_H
#define TOOL_OPTIONS_H

#include "coder.h"

#define DEFAULT_ALGORITHM	"lzhuff"
#define DEFAULT_BLOCK		4096
#define DEFAULT_PAGES		4096
#define DEFAULT_PASSES		5

enum command {
	COMMAND_LIST,
	COMMAND_COMPRESS,
	COMMAND_DECOMPRESS,
	COMMAND_BENCH,
};

enum verbosity {
	QUIET = -1,
	NORMAL,
	VERBOSE,
};

/* What was not given is 0. */
struct options {
	enum command command;
	bool like_gzip;		/* no command was named: the options imply it */
	enum verbosity verbosity;
	enum engine engine;
	const char *algorithm;	/* for bench, a list with commas */
	const char *output;
	const char *suffix;
	bool force;
	bool list_sizes;
	bool raw;
	bool recursive;
	bool remove_input;
	bool test;
	bool to_stdout;
	char **files;
	unsigned int file_count;

	/* bench */
	const char *process_name;
	const char *save;
	const char *svg;
	const char *zstd_dict;
	unsigned int block;
	unsigned int pages;
	unsigned int passes;
	unsigned int pid;
	bool cold;
	bool json;
	bool per_file;
	bool portable;
	bool system;
};

static inline bool compresses(const struct options *options)
{
	return options->command == COMMAND_COMPRESS;
}

/* Exits on misuse, and after --help or --version. */
void parse_options(struct options *options, int argc, char **argv);

#endif /* TOOL_OPTIONS_H */
