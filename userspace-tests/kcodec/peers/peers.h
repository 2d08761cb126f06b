/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * Other people's algorithms, for the benchmark, in the shape of our own. Each
 * file in this folder is linked only where its library is installed.
 */
#ifndef TOOL_PEERS_H
#define TOOL_PEERS_H

#include "kcodec.h"

#define __weak __attribute__((__weak__))

/* The address of one that is not linked is NULL. */
extern const struct kcodec peer_lz4 __weak;
extern const struct kcodec peer_lzo __weak;
extern const struct kcodec peer_deflate __weak;
extern const struct kcodec peer_zstd_3 __weak;
extern const struct kcodec peer_zstd_19 __weak;
extern const struct kcodec peer_zstd_dict __weak;
extern const struct kcodec peer_huff0 __weak;

/*
 * Prepares peer_zstd_dict for calls of @block_size bytes, and keeps @dictionary for good.
 * Returns false if zstd cannot read it.
 */
bool peer_zstd_use_dictionary(const void *dictionary, size_t size, unsigned int block_size) __weak;

#endif /* TOOL_PEERS_H */
