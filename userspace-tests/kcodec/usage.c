// SPDX-License-Identifier: GPL-2.0-only
/* The texts of --help and --version. */
#include <stdlib.h>

#include "fail.h"
#include "level.h"
#include "options.h"
#include "output.h"
#include "usage.h"

static const char usage[] =
"Usage: kcodec [-d | -t] [-c] [-r] [-1...-9] [-a NAME] [OPTION...] [FILE...]\n"
"       kcodec compress   [-a NAME] [--raw] [OPTION...] [-o OUT] [FILE]\n"
"       kcodec decompress [-a NAME] [--raw] [OPTION...] [-o OUT] [FILE]\n"
"       kcodec list       [--engine ENGINE]\n"
"       kcodec bench      [-a NAME,...] [OPTION...] --pid PID | --system | FILE...\n"
"\n"
"The first form compresses each FILE to FILE.kc and keeps it. compress and\n"
"decompress write to standard output. Without FILE, or for -, each is a filter.\n"
"A file that is named like a command goes after --.\n"
"\n"
"  -d, --decompress      turn FILE.kc or FILE.Z back into FILE\n"
"  -z, --compress        compress (the default)\n"
"  -t, --test            check compressed files, and write nothing\n"
"  -l, --list            print the sizes of compressed files\n"
"  -r, --recursive       take the files in folders, except those that are done\n"
"  -S, --suffix SUFFIX   in place of .kc\n"
"  -c, --stdout          write to standard output\n"
"  -o, --output OUT      write to OUT; with -a lzw, OUT.Z becomes a real .Z file\n"
"  -k, --keep            keep the input (the default)\n"
"      --rm              remove the input once its output file is on disk\n"
"  -f, --force           replace an existing file, or compress to a terminal\n"
"  -a, --algorithm NAME  one from 'kcodec list' (default: " DEFAULT_ALGORITHM "; for bench, all)\n"
"  -1...-9               without -a: -1, -2 and --fast take " FAST_ALGORITHM ",\n"
"                        and -7 and up and --best take " BEST_ALGORITHM "\n"
"      --raw             a bare stream of up to 128 KiB of data, not a frame;\n"
"                        with lzw, a .Z file of any size\n"
"      --engine ENGINE   kernel or native (default: native for our algorithms;\n"
"                        for bench, the kernel where it is usable)\n"
"  -v, --verbose         print each file's sizes\n"
"  -q, --quiet           print no warnings and no progress\n"
"  -h, --help            this text\n"
"  -V, --version         the version\n"
"\n"
"bench measures size and time on files, directories or processes, beside lz4,\n"
"lzo, deflate, zstd and huff0:\n"
"      --pid PID | NAME  sample the resident anonymous pages of running processes\n"
"      --system          sample all the processes that you may read, by size\n"
"      --pages N         take at most N pages (default: 4096)\n"
"      --save FILE       keep the sampled pages, to measure again or to train on\n"
"      --block BYTES     bytes a call, up to 131072 or 128KiB (default: 4096)\n"
"      --passes N        time each block N times and keep the best (default: 5)\n"
"      --cold            empty the L1 and L2 caches before each call\n"
"      --portable        also time the code for CPUs without BMI2\n"
"      --zstd-dict FILE  compare with zstd and this trained dictionary\n"
"      --per-file        print figures for each file too\n"
"      --json            print JSON, not tables\n"
"      --svg FILE        draw size against time\n"
"\n"
"Exit status: 0 on success, 1 on failure, 2 on misuse.\n";

static _Noreturn void print_and_exit(const char *text)
{
	fputs(text, stdout);
	flush_stdout();
	exit(EXIT_SUCCESS);
}

void exit_with_help(void)
{
	print_and_exit(usage);
}

void exit_with_version(void)
{
	print_and_exit("kcodec " KCODEC_VERSION "\n");
}

void exit_with_usage(void)
{
	fputs(usage, stderr);
	exit(EXIT_MISUSE);
}
