/* SPDX-License-Identifier: GPL-2.0-only */
/* A byte's class is a small context for text. Bytes of one class have similar successors. */
#ifndef KCODEC_BYTE_CLASS_H
#define KCODEC_BYTE_CLASS_H

#include "port.h"

#define BYTE_CLASSES 16

extern const u8 kcodec_byte_classes[256];

#endif /* KCODEC_BYTE_CLASS_H */
