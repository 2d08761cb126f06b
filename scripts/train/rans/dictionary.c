// SPDX-License-Identifier: GPL-2.0-only
/* An entry starts where a word does, and goes on for as long as enough programs agree. */
#include <ctype.h>
#include <err.h>
#include <stdlib.h>

#include "../lib/square_root.h"
#include "dictionary.h"
#include "search/text_match.h"
#include "vocabulary.h"

/* A place where a word starts, with the bytes from there on that an entry may hold. */
struct sighting {
	u8 string[ENTRY_SIZE];
	u32 page;
	u16 program;
	u8 length;
	u8 shared;	/* the longest start of @string that enough programs hold */
	u32 worth;	/* of that start */
};

struct sightings {
	struct sighting *all;
	size_t count, room;
};

static bool starts_word(const u8 *at)
{
	return isalpha(at[0]) && (!isalpha(at[-1]) || (islower(at[-1]) && isupper(at[0])));
}

static void add_sighting(struct sightings *sightings, const u8 *at, size_t page, size_t program)
{
	struct sighting sighting = { .page = page, .program = program };
	size_t length = 0;

	while (length < ENTRY_SIZE && at[length] && at[length] != WITHHELD)
		length++;
	/* The zeros that fill an entry also match the end of a C string. */
	if (length < ENTRY_SIZE && !at[length])
		length++;
	if (length < ENTRY_KEY_SIZE)
		return;
	memcpy(sighting.string, at, length);
	sighting.length = length;

	if (sightings->count == sightings->room) {
		sightings->room = 2 * sightings->room + 1024;
		sightings->all = reallocarray(sightings->all, sightings->room, sizeof(sighting));
		if (!sightings->all)
			err(1, "reallocarray");
	}
	sightings->all[sightings->count++] = sighting;
}

static void find_sightings(struct sightings *sightings, const struct corpus *corpus)
{
	u8 *text = publishable_text(corpus);

	for (size_t p = 0; p < corpus->programs; p++) {
		for (size_t page = corpus->starts[p]; page < corpus->starts[p + 1]; page++) {
			const u8 *start = text + page * CORPUS_PAGE_SIZE;

			for (size_t at = 1; at + ENTRY_SIZE <= CORPUS_PAGE_SIZE; at++)
				if (starts_word(start + at))
					add_sighting(sightings, start + at, page, p);
		}
	}
	free(text);
}

static int by_string(const void *first, const void *second)
{
	const struct sighting *a = first, *b = second;

	return memcmp(a->string, b->string, ENTRY_SIZE) ?: b->length - a->length;
}

/*
 * Credits the sightings from @first up to @end, whose first @length bytes are
 * equal. A page counts once, since it can copy its own repeats. The square root
 * favours a string that many programs use over one that a few use much.
 */
static void credit(struct sighting *first, struct sighting *end, size_t length,
		   const struct corpus *corpus, const struct sighting **seen_on_page)
{
	u32 pages[corpus->programs], programs = 0, worth = 0;

	memset(pages, 0, sizeof(pages));
	for (const struct sighting *s = first; s < end; s++) {
		if (s->length >= length && seen_on_page[s->page] != first)
			pages[s->program]++;
		if (s->length >= length)
			seen_on_page[s->page] = first;
	}
	for (size_t p = 0; p < corpus->programs; p++) {
		programs += pages[p] != 0;
		worth += square_root(256 * pages[p]);
	}
	if (programs < LEAST_PROGRAMS)
		return;
	for (struct sighting *s = first; s < end; s++) {
		if (s->length >= length) {
			s->shared = length;
			s->worth += worth;
		}
	}
}

static void credit_shared_starts(struct sightings *sightings, size_t length,
				 const struct corpus *corpus)
{
	const struct sighting **seen_on_page = allocate(corpus->pages, sizeof(*seen_on_page));
	struct sighting *end = sightings->all + sightings->count, *first, *next;

	for (first = sightings->all; first < end; first = next) {
		for (next = first + 1; next < end && !memcmp(first->string, next->string, length);)
			next++;
		if (next - first >= LEAST_PROGRAMS)
			credit(first, next, length, corpus, seen_on_page);
	}
	free(seen_on_page);
}

void train_dictionary(const struct corpus *corpus, u8 (*dictionary)[ENTRY_SIZE])
{
	u32 best_worth[BIT(ENTRY_BITS)] = { 0 };
	struct sightings sightings = { 0 };

	find_sightings(&sightings, corpus);
	if (sightings.count)
		qsort(sightings.all, sightings.count, sizeof(*sightings.all), by_string);
	for (size_t length = ENTRY_KEY_SIZE; length <= ENTRY_SIZE; length++)
		credit_shared_starts(&sightings, length, corpus);

	memset(dictionary, 0, sizeof(*dictionary) << ENTRY_BITS);
	for (size_t i = 0; i < sightings.count; i++) {
		const struct sighting *s = &sightings.all[i];
		size_t entry = entry_for(load_word(s->string));

		if (s->worth <= best_worth[entry])
			continue;
		best_worth[entry] = s->worth;
		memset(dictionary[entry], 0, ENTRY_SIZE);
		memcpy(dictionary[entry], s->string, s->shared);
	}
	free(sightings.all);
}
