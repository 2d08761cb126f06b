/* SPDX-License-Identifier: GPL-2.0-only */
/* rans has the dictionary among its own tables. Other algorithms reach it through these names. */
#ifndef KCODEC_SHARED_DICTIONARY_H
#define KCODEC_SHARED_DICTIONARY_H

#include "coding/dictionary.h"
#include "coding/stream.h"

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

#endif /* KCODEC_SHARED_DICTIONARY_H */
