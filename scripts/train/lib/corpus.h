/* SPDX-License-Identifier: GPL-2.0-only */
/* The pages that a trainer learns from. */
#ifndef TRAIN_CORPUS_H
#define TRAIN_CORPUS_H

#include "port.h"

#define CORPUS_PAGE_SIZE 4096

/* Each file counts as one program. Program p has the pages from @starts[p] up to @starts[p + 1]. */
struct corpus {
	u8 *data;
	size_t pages;
	size_t programs;
	size_t *starts;
};

/* Reads DIR/NAME.pages in order of name, for each DIR on the command line, or exits. */
struct corpus corpus_load(int argc, char **argv);

static inline const u8 *corpus_page(const struct corpus *corpus, size_t index)
{
	return corpus->data + index * CORPUS_PAGE_SIZE;
}

/* Zeroed memory, or exits. */
void *allocate(size_t count, size_t size);

#endif /* TRAIN_CORPUS_H */
