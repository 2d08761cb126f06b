/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * tans predicts each word from an earlier one, as rans does, with codes that are quicker
 * to read and write. Documentation/formats/tans.rst has the format.
 */
#ifndef KCODEC_TANS_H
#define KCODEC_TANS_H

enum tans_mode {
	TANS_LANES,
	TANS_WORDS,
	TANS_ARRAYS,
};

#endif /* KCODEC_TANS_H */
