// SPDX-License-Identifier: GPL-2.0-only
/* Who takes part in a benchmark. All use one engine, so that their times compare. */
#include <stdlib.h>

#include "bench/entrants.h"
#include "fail.h"
#include "peers/peers.h"

#define MAX_NAMES	64
/* The library's build of an algorithm and Kbuild's, each with its portable path. */
#define MAX_BUILDS	4

/* The module's own objects, which only "make bench-kbuild" links in. */
extern const struct kcodec *const kbuild_kcodec_list[] __weak;

/* This peer takes part only with --zstd-dict, and then everyone is compared with it. */
#define DICTIONARY_PEER "zstd-dict"

static const struct peer {
	const char *name;
	const char *kernel_name;	/* NULL if the kernel has no equal */
	const char *package;
	const struct kcodec *codec;
} peers[] = {
	{ "lz4",	"lz4",		"liblz4-dev",	&peer_lz4 },
	{ "lzo",	"lzo",		"liblzo2-dev",	&peer_lzo },
	{ "deflate",	"deflate",	"zlib1g-dev",	&peer_deflate },
	{ "zstd-3",	"zstd",		"libzstd-dev",	&peer_zstd_3 },
	{ "zstd-19",	NULL,		"libzstd-dev",	&peer_zstd_19 },
	{ "huff0",	NULL,		"the static libzstd 1.5.4 to 1.5.x", &peer_huff0 },
};

/* Whom each algorithm sets out to beat. Any other is held against what swap mostly uses. */
#define DEFAULT_RIVAL "zstd-3"
static const struct {
	const char *name;
	const char *rival;
} rivals[] = {
	{ "canhuff",	"lz4" },
	{ "arith",	"zstd-19" },
	{ "arith-max",	"zstd-19" },
	{ "lzw",	"lzo" },
};

struct names {
	const char *name[MAX_NAMES];
	size_t count;
};

static const struct peer *find_peer(const char *name)
{
	for (const struct peer *peer = peers; peer < peers + ARRAY_SIZE(peers); peer++)
		if (!strcmp(name, peer->name) || !strcmp(name, peer->kernel_name ?: peer->name))
			return peer;
	return NULL;
}

static void add_name(struct names *names, const char *name)
{
	for (size_t i = 0; i < names->count; i++)
		if (!strcmp(names->name[i], name))
			return;
	if (names->count == MAX_NAMES)
		misuse("bench takes at most %d algorithms", MAX_NAMES);
	names->name[names->count++] = name;
}

static void split_names(struct names *names, char *list)
{
	while (list) {
		const char *name = strsep(&list, ",");

		if (!*name)
			misuse("-a takes names with single commas between them");
		add_name(names, name);
	}
}

static bool kernel_has(const char *name)
{
	return !coder_probe(name, ENGINE_KERNEL);
}

static enum engine choose_engine(const struct options *options, const struct names *names)
{
	enum engine engine = ENGINE_KERNEL;

	if (options->engine)
		return options->engine;
	for (size_t i = 0; i < names->count && engine == ENGINE_KERNEL; i++)
		if (options->portable || options->zstd_dict || !kernel_has(names->name[i]))
			engine = ENGINE_NATIVE;
	return engine;
}

static struct entrant *add_build(struct bench *bench, const struct entrant *original,
				 const struct kcodec *codec, const char *build)
{
	struct entrant *entrant = &bench->entrants[bench->count++];

	entrant->label = format_string("%s/%s", original->label, build);
	entrant->is_ours = true;
	entrant->original = original;
	coder_open_native(&entrant->coder, codec);
	return entrant;
}

static void add_other_builds(struct bench *bench, const struct entrant *library, bool portable)
{
	if (portable)
		add_build(bench, library, library->coder.codec->portable, "portable");

	for (const struct kcodec *const *codec = kbuild_kcodec_list; codec && *codec; codec++) {
		const struct entrant *kbuild;

		if (strcmp((*codec)->name, library->label))
			continue;
		kbuild = add_build(bench, library, *codec, "kbuild");
		if (portable)
			add_build(bench, kbuild, (*codec)->portable, "portable");
	}
}

static char *list_peers(enum engine engine)
{
	char *list = NULL;

	for (const struct peer *peer = peers; peer < peers + ARRAY_SIZE(peers); peer++) {
		if (engine == ENGINE_NATIVE && peer->codec)
			append_item(&list, peer->name);
		if (engine == ENGINE_KERNEL && peer->kernel_name)
			append_item(&list, peer->kernel_name);
	}
	return list;
}

static void open_entrant(struct coder *coder, const char *name, enum engine engine)
{
	const struct peer *peer = engine == ENGINE_NATIVE ? find_peer(name) : NULL;
	int err;

	if (peer && !peer->codec)
		die("%s is missing: this kcodec was built without %s", name, peer->package);
	if (peer) {
		coder_open_native(coder, peer->codec);
		return;
	}
	err = coder_open(coder, name, engine);
	if (err)
		die_unavailable_among(name, engine, err, list_peers(engine));
}

static void add_entrant(struct bench *bench, const char *name, bool portable)
{
	struct entrant *entrant = &bench->entrants[bench->count++];
	const struct peer *peer = find_peer(name);

	open_entrant(&entrant->coder, name, bench->engine);
	entrant->label = format_string("%s", name);
	entrant->is_ours = kcodec_find(name);
	entrant->is_for_swap = !peer || peer->kernel_name;
	if (entrant->is_ours && bench->engine == ENGINE_NATIVE)
		add_other_builds(bench, entrant, portable);
}

static void add_peers(struct bench *bench)
{
	bool native = bench->engine == ENGINE_NATIVE;

	for (const struct peer *peer = peers; peer < peers + ARRAY_SIZE(peers); peer++) {
		if (native && peer->codec)
			add_entrant(bench, peer->name, false);
		else if (native)
			warn("%s is left out: this kcodec was built without %s", peer->name,
			     peer->package);
		else if (peer->kernel_name && kernel_has(peer->kernel_name))
			add_entrant(bench, peer->kernel_name, false);
		else if (peer->kernel_name)
			warn("%s is left out: the kernel does not offer it", peer->kernel_name);
	}
}

static const struct entrant *add_dictionary_peer(struct bench *bench)
{
	struct entrant *entrant = &bench->entrants[bench->count++];

	if (!&peer_zstd_dict)
		die(DICTIONARY_PEER " is missing: this kcodec was built without libzstd-dev");
	coder_open_native(&entrant->coder, &peer_zstd_dict.codec);
	entrant->label = format_string(DICTIONARY_PEER);
	entrant->is_for_swap = true;
	return entrant;
}

static const struct entrant *find_rival(const struct bench *bench, const char *name)
{
	const struct peer *rival = find_peer(DEFAULT_RIVAL);

	for (size_t i = 0; i < ARRAY_SIZE(rivals); i++)
		if (!strcmp(name, rivals[i].name))
			rival = find_peer(rivals[i].rival);
	if (bench->engine == ENGINE_KERNEL && !rival->kernel_name)
		rival = find_peer(DEFAULT_RIVAL);

	for_each_entrant(entrant, bench)
		if (find_peer(entrant->label) == rival)
			return entrant;
	return NULL;
}

void choose_entrants(struct bench *bench, const struct options *options)
{
	char *list = options->algorithm ? format_string("%s", options->algorithm) : NULL;
	const struct entrant *common_peer = NULL;
	struct names names = {};

	split_names(&names, list);
	for (const struct kcodec *const *codec = kcodec_list; !list && *codec; codec++)
		add_name(&names, (*codec)->name);
	bench->engine = choose_engine(options, &names);

	bench->entrants = allocate(names.count * MAX_BUILDS + ARRAY_SIZE(peers) + 1,
				   sizeof(*bench->entrants));
	for (size_t i = 0; i < names.count; i++) {
		if (strcmp(names.name[i], DICTIONARY_PEER))
			add_entrant(bench, names.name[i], options->portable);
		else if (!options->zstd_dict)
			misuse(DICTIONARY_PEER " needs --zstd-dict FILE");
	}
	if (!list)
		add_peers(bench);
	if (options->zstd_dict)
		common_peer = add_dictionary_peer(bench);
	for_each_entrant(entrant, bench)
		if (entrant->is_ours)
			entrant->peer = common_peer ?: find_rival(bench, entrant->coder.name);
	free(list);
}

void release_entrants(struct bench *bench)
{
	for_each_entrant(entrant, bench) {
		coder_close(&entrant->coder);
		free(entrant->label);
		free(entrant->results);
	}
	free(bench->entrants);
}
