/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * An algorithm that takes the array mode is called its host. Those 4 KiB blocks of the
 * data that are arrays of numbers are coded as such. The others are put together and
 * given to the host. Documentation/formats/arrays.rst has the format.
 */
#ifndef KCODEC_ARRAYS_ARRAYS_H
#define KCODEC_ARRAYS_ARRAYS_H

#include "modes/arrays/choice.h"
#include "modes/arrays/format.h"

/* The mode works at the start of the host's workspace, which must have room for this. */
struct array_scratch {
	struct array_choice choices[ARRAY_MAX_BLOCKS];
	union {
		struct repeat_scratch repeats;
		struct array_encoder encoder;
	};
};

/* The decoder takes the same memory for its own state. */
static_assert(sizeof(struct array_decoder) <= sizeof(struct array_scratch));

#endif /* KCODEC_ARRAYS_ARRAYS_H */
