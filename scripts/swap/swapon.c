// SPDX-License-Identifier: GPL-2.0-only
/*
 * kcodec-swapon PRIORITY DEVICE
 *
 * The swapon of some busybox builds takes no priority, and a device without one gets
 * pages only when all the others are full. kcodec-swap then runs this in its place.
 */
#include <err.h>
#include <stdlib.h>
#include <sys/swap.h>

int main(int argc, char **argv)
{
	char *end;
	long priority;

	if (argc != 3)
		errx(2, "give a priority and a device");
	priority = strtol(argv[1], &end, 10);
	if (end == argv[1] || *end || priority < 0 || priority > SWAP_FLAG_PRIO_MASK)
		errx(2, "'%s' is not a priority", argv[1]);
	if (swapon(argv[2], SWAP_FLAG_PREFER | priority << SWAP_FLAG_PRIO_SHIFT))
		err(1, "%s", argv[2]);
	return 0;
}
