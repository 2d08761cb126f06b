/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * The dictionary holds words and phrases that many programs have in memory. A match of
 * rans or tans may copy the start of one entry, which helps where a page has a string
 * only once.
 */
#ifndef KCODEC_DICTIONARY_H
#define KCODEC_DICTIONARY_H

#define ENTRY_BITS		12
#define ENTRY_SIZE		16

/* Each entry has a tag of one byte. */
#define DICTIONARY_SIZE		((ENTRY_SIZE + 1) << ENTRY_BITS)

/* So many bytes after the last entry may be read, by a copy that runs over. */
#define DICTIONARY_SLACK	16

#endif /* KCODEC_DICTIONARY_H */
