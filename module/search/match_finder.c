// SPDX-License-Identifier: GPL-2.0-only
#include "search/match_finder.h"

void kcodec_match_finder_init(struct match_finder *finder, u8 *window, const u8 *src, size_t size)
{
	u8 *data = window + MATCH_PREFIX;

	memset(finder, 0, sizeof(*finder));
	memset(window, 0, MATCH_PREFIX);
	if (src != data)
		memcpy(data, src, size);
	memset(data + size, 0, MATCH_SLACK);
}

/* A hash takes a word at most: last byte read < end of the data + WORD_SIZE. */
static_assert(MATCH_SLACK >= WORD_SIZE);

/* This pass sees the words inside matches too, and none of its steps waits for another. */
static __always_inline void link_words(struct match_finder *finder, const u8 *data, size_t start,
				       size_t words, struct word_links *links)
{
	unroll_by(8)
	for (size_t i = 0, at = start; i < words; i++, at += WORD_SIZE) {
		u16 *slot = &finder->by_word[hash_word(load_word(data + at), WORD_HASH_BITS)];

		/* After the first span, the sign bit makes a link of over 32 KiB a shorter one. */
		links->shifts[i] = (*slot - at) | (start ? 0x8000 : 0);
		*slot = at;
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

void kcodec_link_bytes(struct match_finder *finder, const u8 *data, size_t start, size_t size,
		       struct hash_chain *chain)
{
	unroll_by(8)
	for (size_t i = 0, at = start; i < size; i++, at++)
		chain->earlier[i] = push_position(slot_of_bytes(finder, data + at, HASH_FOUR_BYTES),
						  at);
}
