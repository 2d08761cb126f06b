// SPDX-License-Identifier: GPL-2.0-only
/* Reads the command line, and refuses what makes no sense. */
#include <ctype.h>
#include <getopt.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <strings.h>
#include <unistd.h>

#include "fail.h"
#include "level.h"
#include "options.h"
#include "usage.h"

#define MAX_PAGES	(256 * 1024)
#define MAX_PASSES	1000

static const char *const command_names[] = {
	[COMMAND_LIST] = "list",
	[COMMAND_COMPRESS] = "compress",
	[COMMAND_DECOMPRESS] = "decompress",
	[COMMAND_BENCH] = "bench",
};

/* The forms of command line: one for each command, and one without. */
#define IN_LIST		BIT(COMMAND_LIST)
#define IN_BENCH	BIT(COMMAND_BENCH)
#define IN_GZIP		BIT(ARRAY_SIZE(command_names))
#define IN_CONVERT	(BIT(COMMAND_COMPRESS) | BIT(COMMAND_DECOMPRESS) | IN_GZIP)
#define IN_ALL		(IN_LIST | IN_BENCH | IN_CONVERT)

/* An option with a short form is known by that letter. */
enum {
	OPT_BEST = UCHAR_MAX + 1,
	OPT_BLOCK,
	OPT_COLD,
	OPT_ENGINE,
	OPT_FAST,
	OPT_JSON,
	OPT_PAGES,
	OPT_PASSES,
	OPT_PER_FILE,
	OPT_PID,
	OPT_PORTABLE,
	OPT_RAW,
	OPT_RM,
	OPT_RSYNCABLE,
	OPT_SAVE,
	OPT_SVG,
	OPT_SYNCHRONOUS,
	OPT_SYSTEM,
	OPT_ZSTD_DICT,
};

static const struct known_option {
	const char *name;
	int id;
	int has_arg;
	unsigned int forms;
} known_options[] = {
	{ "algorithm",	'a',		required_argument,	IN_CONVERT | IN_BENCH },
	{ "best",	OPT_BEST,	no_argument,		IN_CONVERT },
	{ "block",	OPT_BLOCK,	required_argument,	IN_BENCH },
	{ "cold",	OPT_COLD,	no_argument,		IN_BENCH },
	{ "compress",	'z',		no_argument,		IN_GZIP },
	{ "decompress",	'd',		no_argument,		IN_GZIP },
	{ "engine",	OPT_ENGINE,	required_argument,	IN_ALL },
	{ "fast",	OPT_FAST,	no_argument,		IN_CONVERT },
	{ "force",	'f',		no_argument,		IN_CONVERT | IN_BENCH },
	{ "help",	'h',		no_argument,		IN_ALL },
	{ "json",	OPT_JSON,	no_argument,		IN_BENCH },
	{ "keep",	'k',		no_argument,		IN_CONVERT },
	{ "list",	'l',		no_argument,		IN_GZIP },
	{ "name",	'N',		no_argument,		IN_GZIP },
	{ "no-name",	'n',		no_argument,		IN_GZIP },
	{ "output",	'o',		required_argument,	IN_CONVERT },
	{ "pages",	OPT_PAGES,	required_argument,	IN_BENCH },
	{ "passes",	OPT_PASSES,	required_argument,	IN_BENCH },
	{ "per-file",	OPT_PER_FILE,	no_argument,		IN_BENCH },
	{ "pid",	OPT_PID,	required_argument,	IN_BENCH },
	{ "portable",	OPT_PORTABLE,	no_argument,		IN_BENCH },
	{ "quiet",	'q',		no_argument,		IN_CONVERT },
	{ "raw",	OPT_RAW,	no_argument,		IN_CONVERT },
	{ "recursive",	'r',		no_argument,		IN_GZIP },
	{ "rm",		OPT_RM,		no_argument,		IN_GZIP },
	{ "rsyncable",	OPT_RSYNCABLE,	no_argument,		IN_GZIP },
	{ "save",	OPT_SAVE,	required_argument,	IN_BENCH },
	{ "stdout",	'c',		no_argument,		IN_CONVERT },
	{ "suffix",	'S',		required_argument,	IN_GZIP },
	{ "svg",	OPT_SVG,	required_argument,	IN_BENCH },
	{ "synchronous", OPT_SYNCHRONOUS, no_argument,		IN_GZIP },
	{ "system",	OPT_SYSTEM,	no_argument,		IN_BENCH },
	{ "test",	't',		no_argument,		IN_GZIP | BIT(COMMAND_DECOMPRESS) },
	{ "threads",	'T',		required_argument,	IN_GZIP },
	{ "to-stdout",	'c',		no_argument,		IN_GZIP },
	{ "uncompress",	'd',		no_argument,		IN_GZIP },
	{ "verbose",	'v',		no_argument,		IN_CONVERT },
	{ "version",	'V',		no_argument,		IN_ALL },
	{ "zstd-dict",	OPT_ZSTD_DICT,	required_argument,	IN_BENCH },
};

#define for_each_option(option) \
	for (const struct known_option *option = known_options; \
	     option < known_options + ARRAY_SIZE(known_options); option++)

/* The options of one form, as getopt_long() takes them. */
struct getopt_tables {
	char letters[sizeof(LEVEL_DIGITS) + 2 * ARRAY_SIZE(known_options) + 1];
	struct option names[ARRAY_SIZE(known_options) + 1];
};

static bool is_allowed(const struct known_option *option, const struct options *options)
{
	return option->forms & (options->like_gzip ? IN_GZIP : BIT(options->command));
}

/* Returns the first of an option's names, or NULL. */
static const struct known_option *find_option(int id)
{
	for_each_option(option)
		if (option->id == id)
			return option;
	return NULL;
}

static void fill_tables(struct getopt_tables *tables, const struct options *options)
{
	struct option *name = tables->names;
	char *letter = tables->letters;

	*letter++ = ':';
	if (is_allowed(find_option(OPT_FAST), options))
		letter = stpcpy(letter, LEVEL_DIGITS);
	for_each_option(option) {
		if (!is_allowed(option, options))
			continue;
		*name++ = (struct option){ option->name, option->has_arg, NULL, option->id };
		if (option->id <= UCHAR_MAX)
			*letter++ = option->id;
		if (option->id <= UCHAR_MAX && option->has_arg)
			*letter++ = ':';
	}
}

static char *list_options(const struct options *options)
{
	char *list = NULL;

	for_each_option(option) {
		char item[32];

		if (!is_allowed(option, options) || find_option(option->id) != option)
			continue;
		if (option->id <= UCHAR_MAX)
			snprintf(item, sizeof(item), "-%c/--%s", option->id, option->name);
		else
			snprintf(item, sizeof(item), "--%s", option->name);
		append_item(&list, item);
	}
	return list;
}

/* getopt_long() has set optopt to the option's letter or id, or to 0 for an unknown long one. */
static _Noreturn void refuse_option(const struct options *options, int result, const char *argument)
{
	const char *form = options->like_gzip ? "kcodec" : command_names[options->command];
	const struct known_option *known = find_option(optopt);
	char *list = list_options(options);

	if (known && is_allowed(known, options))
		misuse("--%s %s", known->name, result == ':' ? "needs a value" : "takes no value");
	for_each_option(option)
		if (!optopt && !strcmp(argument + 2, option->name))
			known = option;
	if (known)
		misuse("%s has no option --%s; it takes %s", form, known->name, list);
	if (optopt)
		misuse("unknown option '-%c' (a file of that name goes after '--'); %s takes %s",
		       optopt, form, list);
	misuse("unknown option '%s'; %s takes %s", argument, form, list);
}

/* Returns the factor that @text stands for, or 0. */
static unsigned int parse_unit(const char *text)
{
	static const char *const kibibytes[] = { "K", "Ki", "KiB", "KB" };

	for (size_t i = 0; i < ARRAY_SIZE(kibibytes); i++)
		if (!strcasecmp(text, kibibytes[i]))
			return 1024;
	return !*text || !strcmp(text, "B");
}

static unsigned int parse_number(int id, const char *text, unsigned int max)
{
	char *end;
	unsigned long long value = strtoull(text, &end, 10);
	unsigned int unit = id == OPT_BLOCK ? parse_unit(end) : !*end;

	if (!isdigit((unsigned char)*text) || !unit || !value || value > max / unit)
		misuse("--%s takes a number from 1 to %u%s, not '%s'", find_option(id)->name, max,
		       id == OPT_BLOCK ? ", or one of KiB such as 4KiB" : "", text);
	return value * unit;
}

static enum engine parse_engine(const char *text)
{
	if (!strcmp(text, engine_name(ENGINE_KERNEL)))
		return ENGINE_KERNEL;
	if (!strcmp(text, engine_name(ENGINE_NATIVE)))
		return ENGINE_NATIVE;
	misuse("--engine takes kernel or native, not '%s'", text);
}

static void parse_process(struct options *options, const char *text)
{
	bool is_number = !text[strspn(text, "-0123456789")];

	options->pid = is_number ? parse_number(OPT_PID, text, INT_MAX) : 0;
	options->process_name = is_number ? NULL : text;
}

static void set_bench_option(struct options *options, int id, const char *value)
{
	switch (id) {
	case OPT_BLOCK:
		options->block = parse_number(id, value, KCODEC_MAX_SIZE);
		break;
	case OPT_COLD:
		options->cold = true;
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
		parse_process(options, value);
		break;
	case OPT_PORTABLE:
		options->portable = true;
		break;
	case OPT_SAVE:
		options->save = value;
		break;
	case OPT_SVG:
		options->svg = value;
		break;
	case OPT_SYSTEM:
		options->system = true;
		break;
	case OPT_ZSTD_DICT:
		options->zstd_dict = value;
		break;
	}
}

static void set_option(struct options *options, int id, const char *value)
{
	if (value && !*value)
		misuse("--%s needs a value", find_option(id)->name);

	switch (id) {
	case 'a':
		options->algorithm = value;
		break;
	case 'c':
		options->to_stdout = true;
		break;
	case 'd':
		options->command = COMMAND_DECOMPRESS;
		break;
	case 'f':
		options->force = true;
		break;
	case 'h':
		exit_with_help();
	case 'k':
	case OPT_RM:
		options->remove_input = id == OPT_RM;
		break;
	case 'l':
		options->list_sizes = true;
		break;
	/* A frame has no name or time, its blocks stand alone, and outputs are always synced. */
	case 'n':
	case 'N':
	case OPT_RSYNCABLE:
	case OPT_SYNCHRONOUS:
		break;
	case 'o':
		options->output = value;
		break;
	case 'q':
	case 'v':
		options->verbosity = id == 'q' ? QUIET : VERBOSE;
		break;
	case 'r':
		options->recursive = true;
		break;
	case 'S':
		options->suffix = value;
		break;
	case 't':
	case 'z':
		options->test = id == 't';
		options->command = id == 't' ? COMMAND_DECOMPRESS : COMMAND_COMPRESS;
		break;
	case 'T':
		if (value[strspn(value, "0123456789")])
			misuse("--threads takes a number, not '%s'", value);
		break;
	case 'V':
		exit_with_version();
	case OPT_ENGINE:
		options->engine = parse_engine(value);
		break;
	case OPT_RAW:
		options->raw = true;
		break;
	default:
		set_bench_option(options, id, value);
	}
}

static void check_bench(const struct options *options)
{
	if ((options->pid || options->process_name) + options->system + !!options->file_count != 1)
		misuse("bench takes either --pid PID or files or --system; see 'kcodec --help'");
	if (options->portable && options->engine == ENGINE_KERNEL)
		misuse("--portable goes with the native engine");
	if (options->zstd_dict && options->engine == ENGINE_KERNEL)
		misuse("--zstd-dict goes with the native engine");
	if (!strcmp(options->save ?: "", "-") || !strcmp(options->svg ?: "", "-"))
		misuse("--save and --svg take a file, since the figures go to standard output");
}

static void check_convert(const struct options *options)
{
	if (options->file_count > 1 && !options->like_gzip)
		misuse("%s takes one file at most; 'kcodec %sFILE...' takes several",
		       command_names[options->command],
		       options->command == COMMAND_DECOMPRESS ? "-d " : "");
	if (strchr(options->suffix ?: "", '/'))
		misuse("a suffix cannot have a '/'");
	if (options->output && (options->file_count > 1 || options->recursive))
		misuse("-o goes with one file; without it, each file gets an output of its own");
	if (options->output && (options->to_stdout || options->test))
		misuse("-o and -%c exclude each other", options->test ? 't' : 'c');
}

/* Only the first argument can be a command, so any option or "--" makes a file of such a name. */
static bool parse_command(struct options *options, const char *text)
{
	if (!strcmp(text, "help"))
		exit_with_help();
	for (size_t i = 0; i < ARRAY_SIZE(command_names); i++) {
		if (!strcmp(text, command_names[i])) {
			options->command = i;
			return true;
		}
	}
	return false;
}

/* A lone word that names no file is more likely a mistyped command. */
static void check_first_word(const char *word)
{
	char *list = NULL;

	if (!*word || strpbrk(word, "-./") || !access(word, F_OK) || errno != ENOENT)
		return;
	for (size_t i = 0; i < ARRAY_SIZE(command_names); i++)
		append_item(&list, command_names[i]);
	die("%s: %s, and an unknown command; the commands are %s", word, strerror(ENOENT), list);
}

/* Tells whether getopt_long() has just finished a word. @before is optind before that call. */
static bool finished_word(char **argv, int before)
{
	/* It also moves on when it passes over files. */
	return optind > before && argv[optind - 1][0] == '-' && argv[optind - 1][1];
}

static void read_options(struct options *options, int argc, char **argv)
{
	struct getopt_tables tables = {};
	struct level level = {};
	int before = optind, id;

	fill_tables(&tables, options);
	while ((id = getopt_long(argc, argv, tables.letters, tables.names, NULL)) != -1) {
		bool is_digit = id >= '0' && id <= '9';

		if (id == '?' || id == ':')
			refuse_option(options, id, argv[optind - 1]);
		if (is_digit)
			level_add_digit(&level, id - '0');
		else if (id == OPT_FAST || id == OPT_BEST)
			level.value = id == OPT_FAST ? LEVEL_FAST : LEVEL_BEST;
		else
			set_option(options, id, optarg);
		level.goes_on = is_digit && !finished_word(argv, before);
		before = optind;
	}
	if (options->list_sizes)
		set_option(options, 't', NULL);
	/* A bare stream does not name its algorithm, so "tar -I" needs the level both ways. */
	if (!options->algorithm && (compresses(options) || options->raw))
		options->algorithm = level_algorithm(&level);
}

void parse_options(struct options *options, int argc, char **argv)
{
	if (argc < 2 && isatty(STDIN_FILENO))
		exit_with_usage();
	*options = (struct options){ .command = COMMAND_COMPRESS };
	options->like_gzip = argc < 2 || !parse_command(options, argv[1]);
	if (options->like_gzip && argc == 2)
		check_first_word(argv[1]);
	if (!options->like_gzip) {
		argc--;
		argv++;
	}

	read_options(options, argc, argv);
	options->files = argv + optind;
	options->file_count = argc - optind;

	if (options->command == COMMAND_BENCH)
		check_bench(options);
	else if (options->command != COMMAND_LIST)
		check_convert(options);
	else if (options->file_count)
		misuse("list takes no file");
}
