/* SPDX-License-Identifier: GPL-2.0-only */
/* Counting which characters follow which, for the two lexicons of arith-max. */
#ifndef TRAIN_LEXICON_H
#define TRAIN_LEXICON_H

#include "codecs/arith_max/tables.h"
#include "corpus.h"

void train_lexicons(const struct corpus *corpus, struct arith_max_tables *tables);

#endif /* TRAIN_LEXICON_H */
