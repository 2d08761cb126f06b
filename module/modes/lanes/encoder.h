/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder of the lanes mode parses a block into its fields, and then codes those. */
#ifndef KCODEC_LANES_ENCODER_H
#define KCODEC_LANES_ENCODER_H

#include "modes/lanes/format.h"
#include "search/book_choice.h"
#include "search/byte_chain.h"
#include "search/content.h"
#include "search/match_finder.h"

struct lanes_encoder {
	/* These two serve the greedy and the lazy parser, and last from block to block. */
	struct match_finder finder;
	struct chain_heads heads;
	/* A block is parsed with one of the first two, and its codes are built afterwards. */
	union {
		struct word_links links;
		struct byte_chain chain;
		struct own_encoder own;
	};
	/* A parser's loop reads these two from memory, for lack of registers. */
	long last_probe;
	size_t first_probe;
	/* Each parser clears its tables when it first runs. @chain_bits is 0 until then. */
	bool has_finder;
	unsigned int chain_bits;
	struct content_guess guess;	/* of the current block */

	struct lanes_block block __aligned(32);
	u8 window[LANES_WINDOW_SIZE] __aligned(32);
};

/* Takes the @size bytes of an input into the window, and guesses at its first block. */
void kcodec_lanes_parse_init(struct lanes_encoder *work, const u8 *src, size_t size);

/* Fills @work->block for the block at @start of that input. The blocks must come in order. */
void kcodec_lanes_parse(struct lanes_encoder *work, size_t start, size_t input_size,
			enum cpu_path path);

/* kcodec_lanes_parse() calls one of these, once it has set the block's size and content. */
void kcodec_lanes_parse_greedily(struct lanes_encoder *work, size_t start, enum cpu_path path);
void kcodec_lanes_parse_lazily(struct lanes_encoder *work, size_t start, size_t input_size,
			       enum cpu_path path);

/* Sends the best code for a field. Returns its codewords, which last until the next call. */
const u16 *kcodec_lanes_send_code(struct lanes_encoder *work, enum lanes_field field,
				  struct bit_writer *writer);

void kcodec_lanes_write_block(struct lanes_encoder *work, struct bit_writer *writer,
			      enum cpu_path path);

int kcodec_lanes_encode_blocks(struct lanes_encoder *work, const struct codec_job *job);

#endif /* KCODEC_LANES_ENCODER_H */
