// SPDX-License-Identifier: GPL-2.0-only
#include <stdlib.h>

#include "codecs/arith_max/lexicon.h"
#include "search/layout.h"
#include "lexicon.h"
#include "root.h"

#define CHARACTERS	BIT(LEXICON_CHAR_BITS)
#define CORPUS_PARTS	16
#define SCORE_BITS	4
/* When this many pages of one part agree, they get half of their weight. */
#define FEW_PAGES	3
/* This much of the sum of squared scores is set aside for unseen characters. */
#define UNSEEN		(200 << 2 * SCORE_BITS)

/*
 * A lexicon must serve other programs, and helps only with what a page cannot
 * teach by itself. So a character counts once for each page, and the weight of
 * each part of the corpus grows only with the square root of its count.
 */
struct tally {
	u32 last_page;
	u32 pages;
	u32 score;
};

static void tally_character(struct tally *tally, size_t page)
{
	tally->pages += tally->last_page != page + 1;
	tally->last_page = page + 1;
}

static void tally_page(struct tally (*pairs)[CHARACTERS], struct tally (*stems)[CHARACTERS],
		       const u8 *data, size_t page)
{
	unsigned int printable = 0, letters = 0;
	bool is_text = false;
	u64 history = 0;

	for (size_t at = 0; at < CORPUS_PAGE_SIZE; at++) {
		u8 byte = data[at];

		if (at % WORD_SIZE == 0)
			is_text = looks_like_text(load_word(data + at), is_text);
		if (is_text && printable >= 2 && byte < CHARACTERS) {
			tally_character(&pairs[pair_entry(history)][byte], page);
			tally_character(&stems[stem_entry(history, letters)][byte], page);
		}
		printable = is_text && byte >= ' ' && byte <= '~' ? printable + 1 : 0;
		letters = count_letter(letters, byte);
		history = history << BYTE_BITS | byte;
	}
}

static void close_part(struct tally *tallies, size_t count)
{
	for (struct tally *tally = tallies; tally < tallies + count; tally++) {
		u64 pages = tally->pages;

		if (!pages)
			continue;
		tally->score += root_of(pages << 2 * SCORE_BITS) * pages / (pages + FEW_PAGES);
		tally->pages = 0;
	}
}

static u16 lexicon_entry(const struct tally *tallies)
{
	unsigned int first = 0, second = 1;
	u64 total = UNSEEN, share;

	for (unsigned int c = 0; c < CHARACTERS; c++) {
		total += (u64)tallies[c].score * tallies[c].score;
		if (tallies[c].score > tallies[first].score) {
			second = first;
			first = c;
		} else if (c != first && tallies[c].score > tallies[second].score) {
			second = c;
		}
	}
	if (!tallies[first].score)
		return 0;
	share = 4ULL * tallies[first].score * tallies[first].score / total;
	return pack_lexicon_entry(first, second, share);
}

void train_lexicons(const struct corpus *corpus, struct arith_max_tables *tables)
{
	const size_t pair_count = ARRAY_SIZE(tables->pair_lexicon);
	const size_t stem_count = ARRAY_SIZE(tables->stem_lexicon);
	struct tally (*pairs)[CHARACTERS] = allocate(pair_count + stem_count, sizeof(*pairs));
	struct tally (*stems)[CHARACTERS] = pairs + pair_count;
	size_t page = 0;

	for (size_t part = 1; part <= CORPUS_PARTS; part++) {
		for (; page < corpus->pages * part / CORPUS_PARTS; page++)
			tally_page(pairs, stems, corpus_page(corpus, page), page);
		close_part(pairs[0], (pair_count + stem_count) * CHARACTERS);
	}
	for (size_t i = 0; i < pair_count; i++)
		tables->pair_lexicon[i] = lexicon_entry(pairs[i]);
	for (size_t i = 0; i < stem_count; i++)
		tables->stem_lexicon[i] = lexicon_entry(stems[i]);
	free(pairs);
}
