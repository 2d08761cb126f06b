/* SPDX-License-Identifier: GPL-2.0-only */
/* The encoder of the word mode parses a block into lists of events, and then writes each list. */
#ifndef KCODEC_TANS_ENCODER_H
#define KCODEC_TANS_ENCODER_H

#include "codecs/tans/tables.h"
#include "coding/job.h"

/* A number below 2^16, with its context. */
#define NUMBER_EVENT(context, number)	((context) << 16 | (number))
#define NUMBER_CONTEXT(event)		((event) >> 16)

/* @context is the note of the reference. */
struct token_event {
	u8 context, note;
};

/*
 * The hash tables have so many bits for one block, and one more each time that the input
 * grows fourfold. One more for a page would make it up to 0.2% smaller, but the tables
 * would take longer to clear, and crowd the cache.
 */
#define WORD_HASH_BITS_OF_BLOCK	10
#define TEXT_HASH_BITS_OF_BLOCK	11
#define MOST_EXTRA_HASH_BITS	2

/* The parser looks this many words ahead. */
#define AHEAD_WORDS		4

/* The parser takes no match of fewer bytes. */
#define SHORTEST_MATCH		3

/* An earlier word is a candidate for the reference if it has one of these in common. */
enum word_key {
	KEY_WORD,
	KEY_UPPER,	/* the upper bits */
	KEY_SIZES,	/* the leading zeros of it and of the next three words */
	WORD_KEYS = 4	/* a power of two, by which an address can multiply for free */
};

/*
 * The parser has no registers left for these, and x86-64 takes a 64-bit constant from memory
 * without an instruction of its own. GCC 12 otherwise loads each again at every use.
 */
struct word_constants {
	u64 low_bits, top_bits, gather, weights;
};

/* This lasts from block to block. A block that ends up stored must leave it as it was. */
struct tans_history {
	struct distances distances;
	size_t text_size, last_offset;
};

/**
 * struct tans_lists - a parsed block. Each list but the digits has a pointer to its end.
 * @tokens: one for each word or run
 * @moves: at most one for each word, and MOVE_END
 * @distances: of the moves that send one. The parser also writes the entry after the last.
 * @extras: the numbers that follow tokens
 * @texts: where each text ends before its last zeros, in bytes from the start of the first
 * @digits: of all tokens, with room for a last group
 * @digit_books: of each digit
 * @script: of all texts
 * @offsets: the numbers of the matches. A match with two of them is long.
 */
struct tans_lists {
	struct token_event *tokens_end;
	u32 *moves_end, *distances_end, *extras_end, *offsets_end;
	u16 *texts_end;
	u8 *script_end;
	size_t digit_count;

	struct token_event tokens[BLOCK_WORDS];
	u32 moves[BLOCK_WORDS + 1];
	u32 distances[BLOCK_WORDS + 1];
	u32 extras[BLOCK_WORDS];
	u16 texts[BLOCK_WORDS];
	u8 digits[BLOCK_BYTES + 2 * WORD_SIZE], digit_books[BLOCK_BYTES + 2 * WORD_SIZE];
	u8 script[MAX_SCRIPT];
	u32 offsets[BLOCK_BYTES / SHORTEST_MATCH + 1];
};

/*
 * A track is written without a check, so it has room for both. The dearest word is a text
 * of its own: a token, ten bytes of script, and the numbers of three matches. Any other has
 * a token, eight digits and two numbers. A block adds less than one more, and a flush stores
 * a whole word.
 */
#define MAX_WORD_BITS	(STATE_BITS + ESCAPE_BITS + (WORD_SIZE + 2) * MAX_BYTE_BITS +	\
			 DIV_ROUND_UP(WORD_SIZE, SHORTEST_MATCH) * MAX_NUMBER_BITS)
#define TRACK_SIZE	(DIV_ROUND_UP((BLOCK_WORDS + 1) * MAX_WORD_BITS, 8) + WORD_SIZE)

/* Each group of tokens ends a chunk, and so does each escape. */
#define MAX_CHUNKS	(BLOCK_WORDS / TOKEN_GROUP + 1 + BLOCK_WORDS)

/**
 * struct tans_encoder - the state of one call
 * @start: the index of the block's first word
 * @end: the index after its last
 * @after_move: the index after the word of the block's last move, or @start
 * @prefetched: for prefetch_writer_piece()
 * @gathered: the bytes in @texts, with those of this block
 * @script_size: the bytes that the script of the last block was coded in
 * @odd_words: how many words so far were dear, had their top bytes in use, and were no text
 * @text_base: the place in @texts from which the positions in @text_buckets count
 * @has_text: whether @text_base and @text_buckets are valid
 * @equal_words: for each word of the block, the last one with the same KEY_WORD
 * @chunks: the bits of the tokens, last first
 * @word_heads: the last word for each hash of each key
 * @text_buckets: the last two positions for each hash of four bytes
 * @fingerprints: of all words so far, as choose_token.h describes them
 * @notes: of all words so far
 * @texts: all texts so far, one after another
 * @window: the data, with zeros on both sides. It must be the last member.
 */
struct tans_encoder {
	enum cpu_path path;
	unsigned int word_hash_bits, text_hash_bits;
	bool has_text;
	long start, end;
	size_t after_move;
	size_t prefetched, gathered, script_size, odd_words;
	long text_base;
	struct word_constants constants;
	struct tans_history history;
	struct tans_lists lists;

	u16 equal_words[BLOCK_WORDS];
	u64 chunks[MAX_CHUNKS];
	u16 word_heads[BIT(WORD_HASH_BITS_OF_BLOCK + MOST_EXTRA_HASH_BITS)][WORD_KEYS];
	u32 text_buckets[BIT(TEXT_HASH_BITS_OF_BLOCK + MOST_EXTRA_HASH_BITS)];
	u16 fingerprints[PREFIX_WORDS + MAX_WORDS + AHEAD_WORDS];
	u8 notes[PREFIX_WORDS + MAX_WORDS + WORD_SIZE];
	u8 tracks[2][TRACK_SIZE];
	u8 texts[MATCH_PREFIX + KCODEC_MAX_SIZE + MATCH_SLACK] __aligned(WORD_SIZE);
	u8 window[PREFIX_BYTES + KCODEC_MAX_SIZE + MATCH_SLACK] __aligned(CACHE_LINE_BYTES);
};

static __always_inline const u8 *words_of(const struct tans_encoder *encoder)
{
	return encoder->window + PREFIX_BYTES;
}

static __always_inline u8 *note_at(struct tans_encoder *encoder, long index)
{
	return encoder->notes + PREFIX_WORDS + index;
}

/* Takes the @size bytes of an input into the window, unless they lie there already. */
void kcodec_tans_start(struct tans_encoder *encoder, const u8 *src, size_t size,
		       enum cpu_path path);

/* Fills the lists for the @size bytes from @start on. The blocks must come in order. */
void kcodec_tans_parse_block(struct tans_encoder *encoder, size_t start, size_t size);

/* These are its two steps. The first gathers the texts that the second parses. */
void kcodec_tans_parse_words(struct tans_encoder *encoder);
void kcodec_tans_parse_texts(struct tans_encoder *encoder);

/* Gathers the text that starts at word @start. Returns its end, or @start if there is none. */
long kcodec_tans_gather_text(struct tans_encoder *encoder, long start);

size_t kcodec_tans_choose_style(const struct tans_lists *lists);

/* Codes the lists, and returns the length. It writes to @dst only if that is at most @capacity. */
size_t kcodec_tans_write_block(struct tans_encoder *encoder, u8 *dst, size_t capacity);

/* Returns the length of the body. If that exceeds @job->dlen, the body is not complete. */
size_t kcodec_tans_encode(const struct codec_job *job);

#endif /* KCODEC_TANS_ENCODER_H */
