// SPDX-License-Identifier: GPL-2.0-only
/* The trainer runs this part of the encoder, which needs no tables. */
#include "modes/lanes/parse_greedy.c"
