// SPDX-License-Identifier: GPL-2.0-only
/* Reads the command line, and refuses what makes no sense. */
#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>

#include "fail.h"
#include "options.h"
#include "output.h"

#define MAX_PAGES	(256 * 1024)
#define MAX_PASSES	1000

static const char usage[] =
"Usage: kcodec list       [--engine ENGINE]\n"
"       kcodec compress   [-a NAME] [--raw] [--engine ENGINE] [-f] [-o OUT] [FILE]\n"
"       kcodec decompress [-a NAME] [--raw] [--engine ENGINE] [-f] [-o OUT] [FILE]\n"
"       kcodec bench      [-a NAME,...] [--engine ENGINE] [OPTION...] --pid PID | FILE...\n"
"\n"
"Without FILE, input is standard input; without -o, output is standard output.\n"
"\n"
"  -a, --algorithm NAME  one from 'kcodec list' (default: " DEFAULT_ALGORITHM "; for bench, all)\n"
"      --engine ENGINE   kernel or native (default: the kernel where it is usable)\n"
"      --raw             one bare stream of up to 128 KiB of data, not a frame\n"
"  -o, --output OUT      write to OUT, which appears only once it is complete\n"
"  -f, --force           replace an existing file, or compress to a terminal\n"
"  -h, --help            this text\n"
"  -V, --version         the version\n"
"\n"
"bench measures size and time, beside lz4, lzo, deflate, zstd and huff0:\n"
"      --pid PID         sample the resident anonymous pages of a running process\n"
"      --pages N         at most N of them (default: 4096)\n"
"      --save FILE       keep the sampled pages, to measure again or to train on\n"
"      --block BYTES     bytes a call, up to 131072 or 128K (default: 4096)\n"
"      --passes N        time each block N times and keep the best (default: 5)\n"
"      --cold            empty the near caches before each call\n"
"      --portable        also time the code for CPUs without BMI2\n"
"      --per-file        print figures for each file too\n"
"      --json            print JSON, not tables\n"
"      --svg FILE        draw size against time\n"
"\n"
"Exit status: 0 on success, 1 on failure, 2 on misuse.\n";

static const char *const command_names[] = {
	[COMMAND_LIST] = "list",
	[COMMAND_COMPRESS] = "compress",
	[COMMAND_DECOMPRESS] = "decompress",
	[COMMAND_BENCH] = "bench",
};

enum {
	OPT_ENGINE = UCHAR_MAX + 1,
	OPT_RAW,
	/* From here on, bench's alone. */
	OPT_BLOCK,
	OPT_COLD,
	OPT_JSON,
	OPT_PAGES,
	OPT_PASSES,
	OPT_PER_FILE,
	OPT_PID,
	OPT_PORTABLE,
	OPT_SAVE,
	OPT_SVG,
};

static const struct option long_options[] = {
	{ "algorithm",	required_argument,	NULL, 'a' },
	{ "block",	required_argument,	NULL, OPT_BLOCK },
	{ "cold",	no_argument,		NULL, OPT_COLD },
	{ "engine",	required_argument,	NULL, OPT_ENGINE },
	{ "force",	no_argument,		NULL, 'f' },
	{ "help",	no_argument,		NULL, 'h' },
	{ "json",	no_argument,		NULL, OPT_JSON },
	{ "output",	required_argument,	NULL, 'o' },
	{ "pages",	required_argument,	NULL, OPT_PAGES },
	{ "passes",	required_argument,	NULL, OPT_PASSES },
	{ "per-file",	no_argument,		NULL, OPT_PER_FILE },
	{ "pid",	required_argument,	NULL, OPT_PID },
	{ "portable",	no_argument,		NULL, OPT_PORTABLE },
	{ "raw",	no_argument,		NULL, OPT_RAW },
	{ "save",	required_argument,	NULL, OPT_SAVE },
	{ "svg",	required_argument,	NULL, OPT_SVG },
	{ "version",	no_argument,		NULL, 'V' },
	{}
};

static _Noreturn void print_and_exit(const char *text)
{
	fputs(text, stdout);
	flush_stdout();
	exit(EXIT_SUCCESS);
}

static const char *long_name(int id)
{
	const struct option *option = long_options;

	while (option->val != id)
		option++;
	return option->name;
}

static bool belongs_to(int id, enum command command)
{
	if (command == COMMAND_BENCH)
		return id != 'o' && id != OPT_RAW;
	return command == COMMAND_LIST ? id == OPT_ENGINE : id < OPT_BLOCK;
}

static unsigned int parse_number(int id, const char *text, unsigned int max)
{
	char *end;
	unsigned long long value = strtoull(text, &end, 10);

	if (id == OPT_BLOCK && toupper((unsigned char)*end) == 'K' && value <= max) {
		value *= 1024;
		end++;
	}
	if (!isdigit((unsigned char)*text) || *end || !value || value > max)
		misuse("--%s takes a number from 1 to %u, not '%s'", long_name(id), max, text);
	return value;
}

static enum engine parse_engine(const char *text)
{
	if (!strcmp(text, engine_name(ENGINE_KERNEL)))
		return ENGINE_KERNEL;
	if (!strcmp(text, engine_name(ENGINE_NATIVE)))
		return ENGINE_NATIVE;
	misuse("--engine takes kernel or native, not '%s'", text);
}

static enum command parse_command(const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(command_names); i++)
		if (!strcmp(text, command_names[i]))
			return i;
	if (!strcmp(text, "--help") || !strcmp(text, "-h") || !strcmp(text, "help"))
		print_and_exit(usage);
	if (!strcmp(text, "--version") || !strcmp(text, "-V"))
		print_and_exit("kcodec " KCODEC_VERSION "\n");
	misuse("unknown command '%s'; see 'kcodec --help'", text);
}

static void set_option(struct options *options, int id, const char *value)
{
	if (!belongs_to(id, options->command))
		misuse("%s has no option --%s", command_names[options->command], long_name(id));
	if (value && !*value)
		misuse("--%s needs a value", long_name(id));

	switch (id) {
	case 'a':
		options->algorithm = value;
		break;
	case 'f':
		options->force = true;
		break;
	case 'o':
		options->output = value;
		break;
	case OPT_BLOCK:
		options->block = parse_number(id, value, KCODEC_MAX_SIZE);
		break;
	case OPT_COLD:
		options->cold = true;
		break;
	case OPT_ENGINE:
		options->engine = parse_engine(value);
		break;
	case OPT_JSON:
		options->json = true;
		break;
	case OPT_PAGES:
		options->pages = parse_number(id, value, MAX_PAGES);
		break;
	case OPT_PASSES:
		options->passes = parse_number(id, value, MAX_PASSES);
		break;
	case OPT_PER_FILE:
		options->per_file = true;
		break;
	case OPT_PID:
		options->pid = parse_number(id, value, INT_MAX);
		break;
	case OPT_PORTABLE:
		options->portable = true;
		break;
	case OPT_RAW:
		options->raw = true;
		break;
	case OPT_SAVE:
		options->save = value;
		break;
	case OPT_SVG:
		options->svg = value;
		break;
	}
}

static void check_bench(const struct options *options)
{
	if (!options->pid == !options->file_count)
		misuse("bench takes either --pid PID or files; see 'kcodec --help'");
	if (!options->pid && (options->save || options->pages))
		misuse("--%s goes with --pid", options->save ? "save" : "pages");
	if (options->portable && options->engine == ENGINE_KERNEL)
		misuse("--portable goes with the native engine");
	if (is_standard_stream(options->save ?: "") || is_standard_stream(options->svg ?: ""))
		misuse("--save and --svg take a file, since the figures go to standard output");
}

static void check_operands(const struct options *options)
{
	if (options->command == COMMAND_BENCH)
		check_bench(options);
	else if (options->command == COMMAND_LIST && options->file_count)
		misuse("list takes no file");
	else if (options->file_count > 1)
		misuse("%s takes one file at most", command_names[options->command]);
}

static _Noreturn void refuse_option(int id, const char *argument)
{
	if (id == ':')
		misuse("--%s needs a value", long_name(optopt));
	if (optopt && strncmp(argument, "--", 2))
		misuse("unknown option '-%c' (a file that starts with a dash goes after '--')",
		       optopt);
	misuse("unknown option '%s'; see 'kcodec --help'", argument);
}

void parse_options(struct options *options, int argc, char **argv)
{
	int id;

	if (argc < 2) {
		fputs(usage, stderr);
		exit(EXIT_MISUSE);
	}
	*options = (struct options){ .command = parse_command(argv[1]) };
	argc--;
	argv++;

	while ((id = getopt_long(argc, argv, ":a:fho:V", long_options, NULL)) != -1) {
		if (id == 'h')
			print_and_exit(usage);
		if (id == 'V')
			print_and_exit("kcodec " KCODEC_VERSION "\n");
		if (id == '?' || id == ':')
			refuse_option(id, argv[optind - 1]);
		set_option(options, id, optarg);
	}
	options->files = argv + optind;
	options->file_count = argc - optind;
	check_operands(options);
}
