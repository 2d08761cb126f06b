/* SPDX-License-Identifier: GPL-2.0-only */
/* Choosing the strings of the dictionary. */
#ifndef TRAIN_RANS_DICTIONARY_H
#define TRAIN_RANS_DICTIONARY_H

#include "../lib/corpus.h"
#include "codecs/rans/tables.h"

void train_dictionary(const struct corpus *corpus, u8 (*dictionary)[ENTRY_SIZE]);

#endif /* TRAIN_RANS_DICTIONARY_H */
