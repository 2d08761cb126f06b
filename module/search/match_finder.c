// SPDX-License-Identifier: GPL-2.0-only
#include "search/match_finder.h"

void kcodec_fill_window(u8 *window, const u8 *src, size_t size)
{
	u8 *data = window + MATCH_PREFIX;

	memset(window, 0, MATCH_PREFIX);
	if (src != data)
		memcpy(data, src, size);
	memset(data + size, 0, MATCH_SLACK);
}

/* A batch starts within the data: last byte read < end of the data + LINK_BATCH words. */
static_assert(LINK_BATCH * WORD_SIZE <= MATCH_SLACK);
static_assert(MATCH_LINK_SPAN % (LINK_BATCH * WORD_SIZE) == 0);

/* This pass sees the words inside matches too, and none of its steps waits for another. */
static __always_inline void link_words(struct match_finder *finder, const u8 *data, size_t start,
				       size_t words, struct word_links *links)
{
	for (size_t first = 0; first < words; first += LINK_BATCH) {
		size_t at = start + first * WORD_SIZE, found[LINK_BATCH];

		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			found[i] = hash_word(load_word(data + at + i * WORD_SIZE), WORD_HASH_BITS);
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			found[i] = push_position(&finder->by_word[found[i]], at + i * WORD_SIZE);
		/* After the first span, the sign bit makes a link of over 32 KiB a shorter one. */
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			links->shifts[first + i] = (found[i] - at - i * WORD_SIZE) |
						   (start ? 0x8000 : 0);
	}
}

static_assert(MATCH_LINK_SPAN <= 0x8000);

void kcodec_link_words(struct match_finder *finder, const u8 *data, size_t start, size_t size,
		       struct word_links *links)
{
	size_t words = DIV_ROUND_UP(size, WORD_SIZE);

	if (start) {
		link_words(finder, data, start, words, links);
	} else {
		link_words(finder, data, 0, words, links);
		/* The first word has found itself. */
		links->shifts[0] = -WORD_SIZE;
	}
	/* A parser may ask for the word after the last. */
	links->shifts[words] = -WORD_SIZE;
}
