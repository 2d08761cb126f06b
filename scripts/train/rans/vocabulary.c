// SPDX-License-Identifier: GPL-2.0-only
/*
 * Three things are withheld:
 *
 * - a string without spaces that may be a path, a mail address or a host's name
 * - every byte but letters, spaces and underscores, which rules out numbers and keys
 * - a capitalised word that programs do not also use in small letters, as it may be a name
 */
#include <ctype.h>
#include <stdlib.h>

#include "vocabulary.h"

#define VOCABULARY_BITS 22

/* The words in small letters, by hash. A word that finds its place taken is not counted. */
struct known_word {
	u64 hash;
	u32 programs, last_program;
};

static bool is_address(const u8 *string, size_t length)
{
	static const char *const marks[] = { "/", "\\", "@", ".com", ".org", ".net", ".local" };

	for (size_t at = 0; at < length; at++)
		for (size_t i = 0; !isalpha(string[at]) && i < ARRAY_SIZE(marks); i++)
			if (strlen(marks[i]) <= length - at &&
			    !memcmp(string + at, marks[i], strlen(marks[i])))
				return true;
	return false;
}

static void withhold_addresses_and_signs(u8 *text, size_t size)
{
	for (size_t at = 0, end; at < size; at = end + 1) {
		for (end = at; end < size && isgraph(text[end]);)
			end++;
		if (end - at > 1 && is_address(text + at, end - at))
			memset(text + at, WITHHELD, end - at);
	}
	for (size_t at = 0; at < size; at++)
		if (text[at] && !isalpha(text[at]) && text[at] != '_' && text[at] != ' ')
			text[at] = WITHHELD;
}

/* A word is a letter and the small letters after it. Returns its end, and its hash in any case. */
static size_t read_word(const u8 *text, size_t at, size_t size, u64 *hash)
{
	*hash = 0;
	do {
		*hash = (*hash + tolower(text[at++])) * 0x9e3779b97f4a7c15ULL;
	} while (at < size && islower(text[at]));
	return at;
}

static void learn_words(struct known_word *words, const u8 *text, size_t size, u32 program)
{
	for (size_t at = 0, end; at < size; at = end) {
		struct known_word *word;
		u64 hash;

		end = at + 1;
		if (!isalpha(text[at]))
			continue;
		end = read_word(text, at, size, &hash);
		word = &words[hash >> (64 - VOCABULARY_BITS)];
		if (isupper(text[at]) ||
		    (word->programs && (word->hash != hash || word->last_program == program)))
			continue;
		*word = (struct known_word){ hash, word->programs + 1, program };
	}
}

static void withhold_names(const struct known_word *words, u8 *text, size_t size)
{
	for (size_t at = 0, end; at < size; at = end) {
		const struct known_word *word;
		u64 hash;

		end = at + 1;
		if (!isupper(text[at]))
			continue;
		end = read_word(text, at, size, &hash);
		word = &words[hash >> (64 - VOCABULARY_BITS)];
		if (end - at > 1 && (word->hash != hash || word->programs < LEAST_PROGRAMS))
			memset(text + at, WITHHELD, end - at);
	}
}

u8 *publishable_text(const struct corpus *corpus)
{
	struct known_word *words = allocate(BIT(VOCABULARY_BITS), sizeof(*words));
	size_t size = corpus->pages * CORPUS_PAGE_SIZE;
	u8 *text = memcpy(allocate(size, 1), corpus->data, size);

	withhold_addresses_and_signs(text, size);
	for (size_t p = 0; p < corpus->programs; p++)
		learn_words(words, text + corpus->starts[p] * CORPUS_PAGE_SIZE,
			    (corpus->starts[p + 1] - corpus->starts[p]) * CORPUS_PAGE_SIZE, p);
	withhold_names(words, text, size);
	free(words);
	return text;
}
