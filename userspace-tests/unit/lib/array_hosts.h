/* SPDX-License-Identifier: GPL-2.0-only */
/* The algorithms that have the array mode, and its number in each. */
#ifndef KCODEC_TEST_ARRAY_HOSTS_H
#define KCODEC_TEST_ARRAY_HOSTS_H

#include "codecs/codec.h"

struct host {
	const struct kcodec *codec;
	unsigned int mode;
};

static const struct host hosts[] = {
	{ &kcodec_arith, 1 },
	{ &kcodec_lzhuff, 2 },
	{ &kcodec_rans, 1 },
	{ &kcodec_tans, 2 },
};

#define for_each_host(host) \
	for (const struct host *host = hosts; host < hosts + ARRAY_SIZE(hosts); host++)

/* Where the body of a coded stream starts. Tables 7 have a checksum. */
static inline size_t header_size(const u8 *stream)
{
	return 1 + (stream[0] >> 3 & 3) + (stream[0] >> 5 == 7 ? sizeof(u32) : 0);
}

#endif /* KCODEC_TEST_ARRAY_HOSTS_H */
