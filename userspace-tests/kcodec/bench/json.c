// SPDX-License-Identifier: GPL-2.0-only
/* The figures, for programs. Documentation/tool.rst lists the members. */
#include <math.h>
#include <stdlib.h>

#include "bench/machine.h"
#include "bench/report.h"

/* The length of the UTF-8 sequence at @s, or 0 if it is not valid. */
static int sequence_length(const u8 *s)
{
	static const u32 least[] = { [2] = 0x80, [3] = 0x800, [4] = 0x10000 };
	int length = *s >= 0xf8 ? 0 : *s >= 0xf0 ? 4 : *s >= 0xe0 ? 3 : *s >= 0xc0 ? 2 : 0;
	u32 code = *s & 0x7f >> length;

	if (!length)
		return *s < 0x80;
	for (int i = 1; i < length; i++) {
		if ((s[i] & 0xc0) != 0x80)
			return 0;
		code = code << 6 | (s[i] & 0x3f);
	}
	if (code < least[length] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff))
		return 0;
	return length;
}

/* A file's name can hold any bytes, and JSON cannot. */
static void print_string(const char *name, const char *value)
{
	printf("\"%s\": \"", name);
	for (const u8 *s = (const u8 *)value; *s;) {
		int length = sequence_length(s);

		if (!length)
			fputs("\\ufffd", stdout);
		else if (*s < ' ' || *s == '"' || *s == '\\')
			printf("\\u%04x", *s);
		else
			fwrite(s, 1, length, stdout);
		s += length ?: 1;
	}
	putchar('"');
}

static const char *boolean(bool value)
{
	return value ? "true" : "false";
}

/* JSON has no NAN. */
static void print_share(const char *name, double share)
{
	if (isnan(share))
		printf(", \"%s\": null", name);
	else
		printf(", \"%s\": %.4f", name, share);
}

static void print_timing(const char *name, const struct timing *timing)
{
	printf(", \"%s\": {\"mean\": %.3f, \"p99\": %.3f, \"worst\": %.3f", name, timing->mean,
	       timing->p99, timing->worst);
	print_share("spread", timing->spread);
	putchar('}');
}

static void print_multiples(const struct bench *bench, const struct entrant *entrant,
			    const struct sample_part *part)
{
	struct multiples multiples = compare(bench, entrant, entrant->peer, part);

	fputs(", \"peer\": {", stdout);
	print_string("name", entrant->peer->label);
	printf(", \"ratio\": %.4f, \"compress_speed\": %.4f, \"decompress_speed\": %.4f",
	       multiples.ratio, multiples.speed[ALG_OP_COMPRESS],
	       multiples.speed[ALG_OP_DECOMPRESS]);
	print_share("compress_spread", multiples.spread[ALG_OP_COMPRESS]);
	print_share("decompress_spread", multiples.spread[ALG_OP_DECOMPRESS]);
	putchar('}');
}

static void print_entrant(const struct bench *bench, const struct entrant *entrant,
			  const struct sample_part *part)
{
	struct figures figures = sum_up(bench, entrant, part);

	putchar('{');
	print_string("name", entrant->label);
	printf(", \"ratio\": %.4f, \"compressed_bytes\": %zu, \"unshrunk_blocks\": %zu",
	       figures.ratio, figures.compressed_bytes, figures.unshrunk_blocks);
	if (figures.memory_bytes)
		printf(", \"zsmalloc_bytes\": %.0f", figures.memory_bytes);
	print_timing("compress_us", &figures.time[ALG_OP_COMPRESS]);
	print_timing("decompress_us", &figures.time[ALG_OP_DECOMPRESS]);
	if (entrant->is_ours)
		printf(", \"workspace_bytes\": %zu, \"tables_bytes\": %zu",
		       entrant->coder.codec->workspace_size, entrant->coder.codec->tables_size);
	if (entrant->peer)
		print_multiples(bench, entrant, part);
	putchar('}');
}

static void print_part(const struct bench *bench, const struct sample_part *part, int indent)
{
	printf("\"blocks\": %zu, \"bytes\": %zu, \"same_filled_blocks\": %zu, \"algorithms\": [",
	       part->count, part->bytes, part->same_filled);
	for (size_t i = 0; part->count && i < bench->count; i++) {
		printf("%s\n%*s", i ? "," : "", indent + 2, "");
		print_entrant(bench, &bench->entrants[i], part);
	}
	printf("\n%*s]", indent, "");
}

static void print_warnings(const struct doubts *doubts)
{
	const char *separator = "";

	fputs("\"warnings\": [", stdout);
	for (enum doubt doubt = 0; doubt < DOUBTS; doubt++) {
		if (!doubts->text[doubt])
			continue;
		printf("%s\n    {\"kind\": \"%s\", ", separator, doubt_kind(doubt));
		print_string("text", doubts->text[doubt]);
		putchar('}');
		separator = ",";
	}
	fputs("\n  ]", stdout);
}

void print_json(const struct bench *bench, const struct doubts *doubts)
{
	const struct sample *sample = &bench->sample;
	char *advice = recommend(bench), *cpu = cpu_model();

	fputs("{\n  ", stdout);
	print_string("cpu", cpu);
	printf(", \"emulated\": %s, \"engine\": \"%s\",\n", boolean(bench->emulated),
	       engine_name(bench->engine));
	printf("  \"cold\": %s, \"passes\": %u, \"block_size\": %u", boolean(bench->cold),
	       bench->passes, sample->block_size);
	print_share("cpu_share", bench->cpu_seconds / bench->wall_seconds);
	print_share("other_load", bench->other_load);
	fputs(",\n  ", stdout);
	print_part(bench, &sample->whole, 2);

	fputs(",\n  \"files\": [", stdout);
	for (size_t i = 0; i < sample->part_count; i++) {
		printf("%s\n    {", i ? "," : "");
		print_string("name", sample->parts[i].name);
		fputs(", ", stdout);
		print_part(bench, &sample->parts[i], 4);
		putchar('}');
	}
	fputs("\n  ],\n  ", stdout);
	print_warnings(doubts);
	fputs(",\n  ", stdout);
	print_string("recommendation", advice);
	puts("\n}");
	free(cpu);
	free(advice);
}
