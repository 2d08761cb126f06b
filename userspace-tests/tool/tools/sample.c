// SPDX-License-Identifier: GPL-2.0-only
/* Usage: sample KIND BYTES [SEED]. Writes made-up data of any size. */
#include <err.h>
#include <stdio.h>
#include <stdlib.h>

#include "kcodec.h"
#include "lib/samples.h"

int main(int argc, char **argv)
{
	static u8 data[KCODEC_MAX_SIZE];
	enum sample_kind kind = 0;
	u64 left, seed;

	if (argc < 3)
		errx(2, "usage: sample KIND BYTES [SEED]");
	while (strcmp(sample_name(kind), argv[1]))
		if (++kind == SAMPLE_KINDS)
			errx(2, "no such kind: %s", argv[1]);
	left = strtoull(argv[2], NULL, 10);
	seed = argc > 3 ? strtoull(argv[3], NULL, 10) << 32 : 0;

	while (left) {
		unsigned int size = min_t(u64, left, sizeof(data));

		sample_fill(kind, seed++, data, size);
		if (fwrite(data, 1, size, stdout) != size)
			err(1, "write");
		left -= size;
	}
	return !!fflush(stdout);
}
