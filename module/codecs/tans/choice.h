/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef KCODEC_TANS_CHOICE_H
#define KCODEC_TANS_CHOICE_H

#include "port.h"

bool kcodec_tans_words_suit(const u8 *data, size_t size);

#endif /* KCODEC_TANS_CHOICE_H */
