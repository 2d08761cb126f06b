/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The encoder's dictionary: a hash table with chains, from a phrase and a byte to
 * the code of the longer phrase.
 *
 * The bucket of "prefix, then byte" is the prefix's code combined with keys[byte].
 * The bucket and the byte together imply the prefix, so a node does not hold it.
 * The keys are drawn at random for each dictionary (tabulation hashing), so that
 * nobody can choose an input whose phrases share buckets. They decide where a code
 * is kept, but never which code it is: the stream does not depend on them.
 */
#ifndef KCODEC_LZW_DICTIONARY_H
#define KCODEC_LZW_DICTIONARY_H

#include "codecs/lzw/lzw.h"
#include "coding/word.h"

/*
 * Keys are below a power of two, their range. It grows with the input, so that a page
 * clears and touches little memory.
 *
 * A small table adds key and prefix, which costs nothing in an address, and so needs
 * range + codes buckets. A large one has no room for that and uses XOR. It needs only
 * range buckets, given that codes <= range.
 */
#define RANGE_PER_BYTE	4
#define MIN_RANGE	256
#define LARGE_RANGE	LZW_MAX_CODES
#define MAX_RANGE	(2 * LZW_MAX_CODES)
static_assert(LZW_MAX_CODES <= LARGE_RANGE);

#define BUCKETS(codes, range)	((range) < LARGE_RANGE ? (range) + (codes) : (range))

/* A link is a little-endian code, at any alignment. Code 0 ends a chain. */
struct link {
	u8 code[sizeof(u16)];
};

struct node {
	u8 byte;
	struct link next;
};

struct dictionary {
	u32 keys[256];
	struct node nodes[];	/* indexed by code; the buckets follow them */
};

/* init_node() writes one byte past its node, so the last code needs one more node after it. */
#define NODES_SIZE(codes)	(DIV_ROUND_UP(((codes) + 1) * sizeof(struct node), 64) * 64)
static_assert(sizeof(u32) <= 2 * sizeof(struct node));

#define DICTIONARY_SIZE(codes, range) \
	(sizeof(struct dictionary) + NODES_SIZE(codes) + \
	 BUCKETS(codes, range) * sizeof(struct link))

static __always_inline unsigned int link_code(const struct link *link)
{
	return get_unaligned_le16(link);
}

static __always_inline void set_link(struct link *link, unsigned int code)
{
	put_unaligned_le16(code, link);
}

/* Sets the byte and ends the chain, in one store. */
static __always_inline void init_node(struct dictionary *dictionary, size_t code, u8 byte)
{
	put_unaligned_le32(byte, (u8 *)dictionary->nodes + code * sizeof(struct node));
}

/* Expands one random word with the SplitMix64 generator, two keys at a time. */
static inline void draw_keys(u32 *keys, unsigned int range)
{
	u64 state = get_random_u64(), mask = (range - 1) * (BIT_ULL(32) + 1);

	for (unsigned int byte = 0; byte < 256; byte += 2) {
		u64 word = state += 0x9e3779b97f4a7c15ULL;

		word = (word ^ word >> 30) * 0xbf58476d1ce4e5b9ULL;
		word = (word ^ word >> 27) * 0x94d049bb133111ebULL;
		word = (word ^ word >> 31) & mask;
		keys[byte] = word;
		keys[byte + 1] = word >> 32;
	}
}

/*
 * Replaces the keys' second bytes with a random permutation (Fisher-Yates). After
 * that, no two phrases of two bytes share a bucket, and noise consists of little else.
 */
static inline void separate_pairs(u32 *keys)
{
	for (unsigned int i = 0; i < 256; i++) {
		unsigned int other = (u16)keys[i] * (i + 1) >> 16;
		u32 key = (keys[i] & ~0xff00) | i << 8;

		keys[i] = keys[other];
		keys[other] = key;
	}
}

static inline unsigned int key_range(unsigned int input_size)
{
	unsigned int range = MIN_RANGE;

	while (range < MAX_RANGE && range / RANGE_PER_BYTE < input_size)
		range *= 2;
	return range;
}

/* Empties the dictionary, and returns its buckets. Each byte of input adds at most one code. */
static inline struct link *clear_dictionary(struct dictionary *dictionary, unsigned int input_size)
{
	unsigned int codes = min_t(unsigned int, LZW_FIRST_PHRASE + input_size, LZW_MAX_CODES);
	unsigned int range = key_range(input_size);

	draw_keys(dictionary->keys, range);
	if (range >= LARGE_RANGE)
		separate_pairs(dictionary->keys);
	else	/* Many phrases end in a zero. At the table's end, they meet fewer others. */
		dictionary->keys[0] = range;
	init_node(dictionary, 0, 0);
	return memset((u8 *)dictionary->nodes + NODES_SIZE(codes), 0,
		      BUCKETS(codes, range) * sizeof(struct link));
}

static __always_inline struct link *find_bucket(const struct dictionary *dictionary,
						struct link *buckets, size_t prefix, size_t byte,
						bool is_large)
{
	struct link *row = buckets + dictionary->keys[byte];

	if (is_large)
		return buckets + (dictionary->keys[byte] ^ prefix);
	/* Hide @row, so that GCC leaves the prefix, which arrives late, to the last addition. */
	OPTIMIZER_HIDE_VAR(row);
	return row + prefix;
}

/* Follows a chain to the link that holds the phrase ending in @byte, or else to its end. */
static __always_inline struct link *find_link(struct dictionary *dictionary, struct link *link,
					      size_t byte)
{
	while (link_code(link) && dictionary->nodes[link_code(link)].byte != byte)
		link = &dictionary->nodes[link_code(link)].next;
	return link;
}

#endif /* KCODEC_LZW_DICTIONARY_H */
