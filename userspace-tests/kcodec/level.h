/* SPDX-License-Identifier: GPL-2.0-only */
/* The levels of gzip and zstd. Our algorithms have none, so a level chooses among them. */
#ifndef TOOL_LEVEL_H
#define TOOL_LEVEL_H

#include <stdbool.h>
#include <stddef.h>

#define LEVEL_DIGITS	"0123456789"
#define LEVEL_FAST	1
#define LEVEL_BEST	9
#define FAST_ALGORITHM	"canhuff"
#define BEST_ALGORITHM	"rans"

/* The defaults of zstd and gzip, 3 and 6, and what lies between them, get our default. */
#define FIRST_DEFAULT_LEVEL	3
#define LAST_DEFAULT_LEVEL	6

/* getopt_long() hands over -19 one digit at a time. */
struct level {
	unsigned int value;	/* 0 for the default */
	bool goes_on;		/* the next digit belongs to the same number */
};

static inline void level_add_digit(struct level *level, unsigned int digit)
{
	if (!level->goes_on)
		level->value = digit;
	else if (level->value <= LEVEL_BEST)
		level->value = 10 * level->value + digit;
}

/* Returns NULL for the default. */
static inline const char *level_algorithm(const struct level *level)
{
	if (level->value > LAST_DEFAULT_LEVEL)
		return BEST_ALGORITHM;
	return level->value && level->value < FIRST_DEFAULT_LEVEL ? FAST_ALGORITHM : NULL;
}

#endif /* TOOL_LEVEL_H */
