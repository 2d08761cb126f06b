// SPDX-License-Identifier: GPL-2.0-only
#include "search/byte_chain.h"

unsigned int kcodec_clear_heads(struct chain_heads *heads, size_t size)
{
	unsigned int bits = size > BIT(PAGE_CHAIN_BITS) ? LARGE_CHAIN_BITS : PAGE_CHAIN_BITS;

	memset(heads->heads, 0, sizeof(heads->heads[0]) << bits);
	return bits;
}

/* A batch starts within the data, and each of its hashes loads a word. */
static_assert(LINK_BATCH + WORD_SIZE <= MATCH_SLACK && MATCH_LINK_SPAN % LINK_BATCH == 0);

static __always_inline void link_bytes(u32 *heads, unsigned int bits, u64 multiplier,
				       const u8 *data, size_t at, size_t end, u16 *link)
{
	for (; at < end; at += LINK_BATCH, link += LINK_BATCH) {
		size_t found[LINK_BATCH];

		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			found[i] = load_word(data + at + i) * multiplier >> (64 - bits);
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++) {
			u32 *head = &heads[found[i]];

			found[i] = *head;
			*head = at + i;
		}
		unroll_by(LINK_BATCH)
		for (size_t i = 0; i < LINK_BATCH; i++)
			link[i] = found[i];
	}
}

void kcodec_link_bytes(struct chain_heads *heads, unsigned int bits, size_t key_size,
		       const u8 *data, size_t start, size_t size, struct byte_chain *chain)
{
	u64 multiplier = key_multiplier(key_size);

	if (bits == PAGE_CHAIN_BITS)
		link_bytes(heads->heads, PAGE_CHAIN_BITS, multiplier, data, start, start + size,
			   chain->earlier);
	else
		link_bytes(heads->heads, LARGE_CHAIN_BITS, multiplier, data, start, start + size,
			   chain->earlier);
}
