/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef TRAIN_SHORTEST_FORM_H
#define TRAIN_SHORTEST_FORM_H

#include "coding/forms.h"

/* Returns the first of the forms with the fewest digits that has one for each bit of @mask. */
static inline size_t shortest_form(size_t mask)
{
	size_t best = 0, fewest = WORD_SIZE + 1;

	for (size_t f = 0; f < FORMS; f++) {
		const struct form *form = &kcodec_forms[f];

		if (!(mask & ~nonzero_mask(form->bytes)) && form->digits < fewest) {
			fewest = form->digits;
			best = f;
		}
	}
	return best;
}

#endif /* TRAIN_SHORTEST_FORM_H */
