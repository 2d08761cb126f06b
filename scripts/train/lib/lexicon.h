/* SPDX-License-Identifier: GPL-2.0-only */
/* The two lexicons of arith-max are trained by counting which characters follow which. */
#ifndef TRAIN_LEXICON_H
#define TRAIN_LEXICON_H

#include "codecs/arith_max/tables.h"
#include "corpus.h"

void train_lexicons(const struct corpus *corpus, struct arith_max_tables *tables);

#endif /* TRAIN_LEXICON_H */
