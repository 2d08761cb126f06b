/* SPDX-License-Identifier: GPL-2.0-only */
/* Every tables/lzhuff_lanes.c, released or retrained, includes the lanes mode by this path. */
#include "modes/lanes/format.h"
