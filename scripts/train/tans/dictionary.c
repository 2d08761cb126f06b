// SPDX-License-Identifier: GPL-2.0-only
/* The dictionary lies among the tables of rans, whose header cannot share a file with tans's. */
#include "tables/shared_dictionary.c"
#include "tables/rans.c"
