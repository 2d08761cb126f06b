// SPDX-License-Identifier: GPL-2.0-only
/* The tables of the format that are not trained. */
#include "codecs/rans/format.h"

const u8 kcodec_rans_state_after[256] = {
	[0 ... ' ' - 1]		= AFTER_BINARY,
	[' ' ... '0' - 1]	= AFTER_SIGN,
	['0' ... '9']		= AFTER_UPPER,
	['9' + 1 ... 'A' - 1]	= AFTER_SIGN,
	['A' ... 'Z']		= AFTER_UPPER,
	['Z' + 1 ... 'a' - 1]	= AFTER_SIGN,
	['a' ... 'z']		= AFTER_LOWER,
	['z' + 1 ... '~']	= AFTER_SIGN,
	['~' + 1 ... 255]	= AFTER_BINARY,
};
