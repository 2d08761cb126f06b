// SPDX-License-Identifier: GPL-2.0-only
/*
 * The dictionary was released as a part of rans.c in this folder, and users keep
 * retrained copies of that file. So it stays there, and this file, which no trainer
 * writes, gives it a name that belongs to no algorithm.
 */
#include "coding/shared_dictionary.h"
#include "codecs/rans/tables.h"

static_assert(offsetof(struct kcodec_rans_tables, dictionary) + (ENTRY_SIZE << ENTRY_BITS) +
	      DICTIONARY_SLACK <= sizeof(struct kcodec_rans_tables));

const struct dictionary kcodec_dictionary = {
	.entries = (const u8 *)&kcodec_rans_tables + offsetof(struct kcodec_rans_tables, dictionary),
	.tags = kcodec_rans_tables.entry_tags,
};

const struct stream_tables kcodec_dictionary_stream_tables = {
	.id = &kcodec_rans_tables_id,
	.released_id = RANS_RELEASED_ID,
};
