/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * A block has two tracks of bits, so that a CPU can look up two codewords at once. The
 * front track runs forwards from the block's start and the back track backwards from its
 * end, so neither needs a length.
 *
 * The decoder reads a copy of each track, and never checks a position. There is room for
 * the most that a block can ask for, and in the end the tracks must have met.
 */
#ifndef KCODEC_TANS_DECODER_H
#define KCODEC_TANS_DECODER_H

#include "arch/low_bits.h"
#include "codecs/tans/tables.h"
#include "coding/job.h"
#include "coding/prefetch.h"

/*
 * The back track has the most to read, in bits:
 *	the script's length, its style and its bytes;
 *	two numbers for each match, which takes two bytes of the script;
 *	for each word a distance, the number of a token, and half of its digits.
 * The front track has a move and a token for each word instead of those two numbers.
 */
#define MAX_TRACK_BITS	(MAX_NUMBER_BITS + STYLE_BITS + MAX_SCRIPT * MAX_BYTE_BITS +	\
			 (MAX_SCRIPT + 2) * MAX_NUMBER_BITS +				\
			 BLOCK_WORDS * (2 * MAX_NUMBER_BITS + WORD_SIZE / 2 * MAX_BYTE_BITS))

/* The copies start at these bytes. Reversing the block in whole words reads before its start. */
#define FRONT_TRACK_START	WORD_SIZE
#define BACK_TRACK_START	(FRONT_TRACK_START + BLOCK_BYTES)
#define TRACKS_SIZE		(BACK_TRACK_START + DIV_ROUND_UP(MAX_TRACK_BITS, 8) + WORD_SIZE)

/*
 * The texts are checked against their limit before each match, which then adds up to a
 * piece and a word of zeros. Literals are not checked, but the script has only so many.
 */
#define MAX_TEXT_REACH		(KCODEC_MAX_SIZE + MATCH_PIECE + WORD_SIZE + MAX_SCRIPT)

static_assert(BIT(BYTE_OCTAVES) > MAX_TEXT_REACH);

/* A move fills so many references before it looks at where they end. */
#define REFERENCE_PIECE		32

/* A run fills so many notes, or words, before it looks at where they end. */
#define NOTE_PIECE		32
#define WORD_PIECE		8

static_assert(WORD_PIECE * WORD_SIZE <= MATCH_SLACK && WORD_PIECE * WORD_SIZE == 2 * MATCH_PIECE);

/**
 * struct tans_decoder - the state of one call
 * @front: the position in @tracks, in bits
 * @back: likewise
 * @start: the index of the block's first word
 * @words: how many the block has
 * @distances: after the moves so far
 * @text_size: the bytes of all texts so far
 * @last_offset: of the last match that was not from the dictionary
 * @text_limit: what @text_size may grow to in this block
 * @script_end: where the block's script ends
 * @entries: of the dictionary. Like the last two, it lies here for lack of registers.
 * @text_end: the next text's entry in @text_ends
 * @no_more_texts: the entry after the last text's
 * @run: where the next length goes in @runs
 * @references: for each word of the block, minus its distance
 * @runs: the words in each of the block's runs
 * @text_ends: where the block's texts start and end, in bytes, and the last end once more
 * @digits: first each digit's book, and then the digit
 * @notes: of all words so far
 * @texts: all texts so far, one after another
 * @window: all words so far
 */
struct tans_decoder {
	size_t front, back;
	size_t start, words;
	struct distances distances;
	size_t text_size, last_offset;
	size_t text_limit;
	const u8 *script_end, *entries;
	const u32 *text_end, *no_more_texts;
	u16 *run;
	struct output_prefetcher prefetcher;

	s16 references[BLOCK_WORDS + REFERENCE_PIECE];
	u16 runs[BLOCK_WORDS];
	u8 digits[BLOCK_BYTES + 2 * WORD_SIZE];
	u32 text_ends[MAX_SCRIPT / 2 + 3];
	u8 script[MAX_SCRIPT + FEW_LITERALS];
	u8 tracks[TRACKS_SIZE] __aligned(CACHE_LINE_BYTES);
	u8 notes[PREFIX_WORDS + MAX_WORDS + 1 + NOTE_PIECE];
	u8 texts[MATCH_PREFIX + MAX_TEXT_REACH + MATCH_SLACK] __aligned(WORD_SIZE);
	u8 window[PREFIX_BYTES + KCODEC_MAX_SIZE + MATCH_SLACK] __aligned(CACHE_LINE_BYTES);
};

static __always_inline u8 *block_notes(struct tans_decoder *decoder)
{
	return decoder->notes + PREFIX_WORDS + decoder->start;
}

/* The next 57 bits or more, the first of them lowest. */
static __always_inline u64 peek(const struct tans_decoder *decoder, size_t position)
{
	return load_word(decoder->tracks + position / 8) >> position % 8;
}

/*
 * A loop takes up to GROUP_BITS by shifting them out of a marked word. The marker then
 * tells how many they were, which saves adding up the lengths.
 */
static __always_inline u64 peek_marked(const struct tans_decoder *decoder, size_t position)
{
	return peek(decoder, position) | BIT_ULL(63);
}

static __always_inline size_t shifted_out(u64 marked)
{
	return leading_zeros(marked);
}

static __always_inline size_t get_bits(const struct tans_decoder *decoder, size_t *position,
				       size_t count)
{
	size_t bits = peek(decoder, *position) & (BIT(count) - 1);

	*position += count;
	return bits;
}

/* The result is below 2^17. */
static __always_inline size_t get_number(const struct tans_decoder *decoder, size_t *position,
					 size_t context, bool bmi2)
{
	const struct number_book *book = &TRAINED->number_books[context];
	u64 bits = peek(decoder, *position);
	const struct number_slot *slot = &TRAINED->number_slots[book->first + (bits & book->mask)];
	size_t length = slot->length;

	*position += length;
	return slot->least + (low_bits(bits, length, bmi2) >> slot->code_length);
}

/* Takes the byte of @slot out of @bits. The low byte of @length is the slot's length. */
static __always_inline u8 take_byte(u64 *bits, size_t slot, size_t length, bool bmi2)
{
	size_t byte = (slot ^ low_bits(*bits, length, bmi2)) >> SLOT_BITS;

	*bits >>= length & 63;
	return byte;
}

/* Appends the block's texts to @decoder->texts. Returns false if the stream is not valid. */
bool kcodec_tans_read_texts(struct tans_decoder *decoder, enum cpu_path path);

/* Reads the moves, the tokens and the digits. Returns false if the stream is not valid. */
bool kcodec_tans_read_tokens(struct tans_decoder *decoder, enum cpu_path path);

int kcodec_tans_decode(const struct codec_job *job);

#endif /* KCODEC_TANS_DECODER_H */
