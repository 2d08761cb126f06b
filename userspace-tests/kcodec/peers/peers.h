/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Other people's algorithms, for the benchmark, in the shape of our own. Each
 * file in this folder is linked only where its library is installed.
 */
#ifndef TOOL_PEERS_H
#define TOOL_PEERS_H

#include "kcodec.h"

#define __weak __attribute__((__weak__))

struct dictionary_peer {
	struct kcodec codec;
	/* Comes first, and keeps @dictionary for good. Returns false if that cannot be read. */
	bool (*prepare)(const void *dictionary, size_t size, unsigned int block_size);
};

/* The address of one that is not linked is NULL. */
extern const struct kcodec peer_lz4 __weak;
extern const struct kcodec peer_lzo __weak;
extern const struct kcodec peer_deflate __weak;
extern const struct kcodec peer_zstd_3 __weak;
extern const struct kcodec peer_zstd_19 __weak;
extern const struct kcodec peer_huff0 __weak;
extern const struct dictionary_peer peer_zstd_dict __weak;

#endif /* TOOL_PEERS_H */
