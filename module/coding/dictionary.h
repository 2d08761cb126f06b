/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The dictionary holds words and phrases that many programs have in memory. A match of
 * rans or tans may copy the start of one entry, which helps where a page has a string
 * only once.
 */
#ifndef KCODEC_DICTIONARY_H
#define KCODEC_DICTIONARY_H

#include "coding/stream.h"

#define ENTRY_BITS		12
#define ENTRY_SIZE		16

/* Each entry has a tag of one byte. */
#define DICTIONARY_SIZE		((ENTRY_SIZE + 1) << ENTRY_BITS)

/* So many bytes after the last entry may be read, by a copy that runs over. */
#define DICTIONARY_SLACK	16

/**
 * struct dictionary - where the trained dictionary lies
 * @entries: BIT(ENTRY_BITS) times ENTRY_SIZE bytes, each a string and then zeros
 * @tags: for each entry, a hash that only encoders use
 */
struct dictionary {
	const u8 *entries;
	const u8 *tags;
};

extern const struct dictionary kcodec_dictionary;

/* A mode that copies from the dictionary names this among its borrowed tables. */
extern const struct stream_tables kcodec_dictionary_stream_tables;

#endif /* KCODEC_DICTIONARY_H */
