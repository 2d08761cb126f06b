/* SPDX-License-Identifier: GPL-2.0-only */
/* The trained counts of arith: a set for each value of each context. */
#ifndef KCODEC_ARITH_TABLES_H
#define KCODEC_ARITH_TABLES_H

#include "codecs/arith/counts.h"
#include "coding/byte_class.h"
#include "coding/word.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define arith_tables		kcodec_arith_tables
#define arith_tables_id		kcodec_arith_tables_id

/* How a word is coded. Up to KIND_LIKE, it equals the guess of that number. */
enum word_kind {
	KIND_ZERO,
	KIND_FOLLOWED,	/* the word that follow() picks */
	KIND_STRIDE,	/* the word one record back */
	KIND_TREND,	/* that, plus what it added to the record before */
	KIND_SHIFTED,	/* the followed word, changed as much as the word before it */
	KIND_MOVED,	/* the followed word, if it points near itself */
	KIND_MATCH,	/* the next bytes of the match */
	KIND_LIKE,	/* and the next six: one of the BASES, with some bytes replaced */
	KIND_RECENT = 14,
	KIND_TEXT,
	KINDS
};

#define BASES		(KIND_RECENT - KIND_LIKE)
/* A byte's place in a 32-bit half, so that both sizes of number train together. */
#define PLACES		4
/* Down by one, equal, up by one, or anything else. */
#define CHANGES		4
/* How long something has gone on: zeros, or a match. */
#define AGES		4
/* A match of 0, 1 or 2 bytes, or a longer one that is known to end here. */
#define TRUSTS		4
#define TEXT_LOW_BITS	9

/* These never change, and give every symbol a count of at least 1. */
struct fixed_counts {
	union counts kind[KINDS][8];
	union counts kind_in_match[AGES];
	union counts kind_after_zeros[4];
	union counts zeros[AGES];
	union counts recent_high[SYMBOLS];
	union counts recent_low[SYMBOLS];
	union counts mask[BASES][SYMBOLS];
	union counts mask_high[SYMBOLS];
	union counts mask_low[2][SYMBOLS];
	union counts number_high[PLACES][CHANGES][SYMBOLS];
	union counts number_low[PLACES][CHANGES][SYMBOLS];
	union counts text_high[256];
	union counts text_low[1 << TEXT_LOW_BITS];
	union counts run[WORD_SIZE][BYTE_CLASSES];
};

/* These are where the counts start, for each input anew. */
struct primed_counts {
	union counts kind[KINDS + 1][KINDS];
	union counts zeros[AGES];
	union counts recent_high;
	union counts recent_low[2];
	union counts mask[BASES + 1][SYMBOLS];
	union counts mask_high[SYMBOLS];
	union counts mask_low[SYMBOLS];
	union counts number_high[PLACES][2][SYMBOLS + 1];
	union counts number_low[PLACES][2 * SYMBOLS];
	union counts text_high[TRUSTS][SYMBOLS];
	union counts text_low[(TRUSTS + 1) * SYMBOLS];
	union counts run[WORD_SIZE][AGES];
};

#define FIXED_SETS	(sizeof(struct fixed_counts) / sizeof(union counts))
#define PRIMED_SETS	(sizeof(struct primed_counts) / sizeof(union counts))

struct arith_tables {
	union {
		struct {
			struct fixed_counts fixed;
			struct primed_counts primed;
		};
		union counts sets[FIXED_SETS + PRIMED_SETS];
	};
} __aligned(sizeof(union counts));

extern const struct arith_tables arith_tables;
extern const u32 arith_tables_id;

#endif /* KCODEC_ARITH_TABLES_H */
