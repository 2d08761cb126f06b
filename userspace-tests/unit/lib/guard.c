// SPDX-License-Identifier: GPL-2.0-only
#include <err.h>
#include <sanitizer/asan_interface.h>
#include <sys/mman.h>

#include "guard.h"

/* A guard is a multiple of every page size, and wider than a 16-bit index into words reaches. */
#define GUARD_SIZE	BIT(20)
#define POISON_SIZE	4096
#define USABLE_SIZE	(GUARD_MAX_SIZE + GUARD_SIZE)

static void prepare(struct guard *guard, size_t size)
{
	u8 *map;

	if (size > GUARD_MAX_SIZE)
		errx(1, "cannot guard %zu bytes", size);
	if (guard->start) {
		ASAN_UNPOISON_MEMORY_REGION(guard->poisoned, POISON_SIZE);
		return;
	}

	map = mmap(NULL, USABLE_SIZE + 2 * GUARD_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS,
		   -1, 0);
	if (map == MAP_FAILED || mprotect(map + GUARD_SIZE, USABLE_SIZE, PROT_READ | PROT_WRITE))
		err(1, "guarded memory");
	guard->start = map + GUARD_SIZE;
}

static void poison(struct guard *guard, u8 *start)
{
	guard->poisoned = start;
	ASAN_POISON_MEMORY_REGION(start, POISON_SIZE);
}

void *guard_behind(struct guard *guard, size_t size)
{
	u8 *memory;

	prepare(guard, size);
	memory = guard->start + USABLE_SIZE - size;
	poison(guard, memory - POISON_SIZE);
	return memory;
}

void *guard_in_front(struct guard *guard, size_t size)
{
	prepare(guard, size);
	poison(guard, guard->start + size);
	return guard->start;
}
