/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the dictionary may hold. It is published, and the pages are somebody's
 * memory, so it gets only ordinary words that several programs share.
 */
#ifndef TRAIN_RANS_VOCABULARY_H
#define TRAIN_RANS_VOCABULARY_H

#include "../lib/corpus.h"

#define LEAST_PROGRAMS 4

/*
 * Returns a copy of the corpus's pages, for the caller to free, in which
 * WITHHELD stands for each byte but zeros and those that may be published.
 */
#define WITHHELD '#'
u8 *publishable_text(const struct corpus *corpus);

#endif /* TRAIN_RANS_VOCABULARY_H */
