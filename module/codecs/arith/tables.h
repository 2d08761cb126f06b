/* SPDX-License-Identifier: GPL-2.0-only */
/* These are the trained counts of arith, with a set for each value of each context. */
#ifndef KCODEC_ARITH_TABLES_H
#define KCODEC_ARITH_TABLES_H

#include "codecs/arith/counts.h"
#include "coding/byte_class.h"
#include "coding/word.h"

/* The released file of tables never changes, so its symbols get their prefix here. */
#define arith_tables		kcodec_arith_tables
#define arith_tables_id		kcodec_arith_tables_id

/* A kind tells how a word is coded. A kind below KIND_LIKE is the index of a right guess. */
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
/* Places count within a 32-bit half, so that numbers of both sizes train together. */
#define PLACES		4
/* A digit went down by one, stayed equal, went up by one, or did anything else. */
#define CHANGES		4
/* The length of a run of zeros, or of a match, falls into one of these buckets. */
#define LENGTH_BUCKETS		4
/* A match has 0, 1 or 2 bytes, or it is longer and known to end at this byte. */
#define MATCH_STATES		4
#define TEXT_LOW_BITS	9

/* These counts never change, and give every symbol at least 1. */
struct fixed_counts {
	union counts kind[KINDS][8];
	union counts kind_in_match[LENGTH_BUCKETS];
	union counts kind_after_zeros[4];
	union counts zeros[LENGTH_BUCKETS];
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

/* These counts adapt. They start from the trained values for each input. */
struct primed_counts {
	union counts kind[KINDS + 1][KINDS];
	union counts zeros[LENGTH_BUCKETS];
	union counts recent_high;
	union counts recent_low[2];
	union counts mask[BASES + 1][SYMBOLS];
	union counts mask_high[SYMBOLS];
	union counts mask_low[SYMBOLS];
	union counts number_high[PLACES][2][SYMBOLS + 1];
	union counts number_low[PLACES][2 * SYMBOLS];
	union counts text_high[MATCH_STATES][SYMBOLS];
	union counts text_low[(MATCH_STATES + 1) * SYMBOLS];
	union counts run[WORD_SIZE][LENGTH_BUCKETS];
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
