// SPDX-License-Identifier: GPL-2.0-only
/* Decodes block after block, and makes the words from their notes, references and digits. */
#include "codecs/tans/decoder.h"

/* These point at what the next word is made from, and at the word itself. */
struct word_maker {
	const u8 *note, *digit, *text;
	const s16 *reference;
	const u16 *run;
	u8 *word;
};

static __always_inline void advance(struct word_maker *maker, size_t words)
{
	maker->note += words;
	maker->reference += words;
	maker->word += WORD_SIZE * words;
}

static __always_inline void make_word(struct word_maker *maker, size_t i, size_t note, bool bmi2)
{
	u64 reference = load_word(maker->word + WORD_SIZE * (i + maker->reference[i]));
	u64 digits = load_word(maker->digit);

	digits = bmi2 ? bmi2_deposit(digits, TRAINED->masks[note]) :
			spread_digits(digits, &kcodec_forms[TRAINED->forms[note]], false);
	store_word(maker->word + WORD_SIZE * i,
		   digits - TRAINED->biases[note] + (reference & TRAINED->copies[note]));
	maker->digit += TRAINED->digit_counts[note];
}

/* Makes the word of TOKEN_TREND or TOKEN_SHIFT. Returns false if that reaches before the prefix. */
static __always_inline bool extrapolate(const struct tans_decoder *decoder,
					struct word_maker *maker, size_t token)
{
	long offset = -WORD_SIZE * *maker->reference;
	const u8 *reference = maker->word - offset;
	/* Each adds the step between two words that lie one distance apart. */
	const u8 *later = (const u8 *)(unsigned long)select_equal(token, TOKEN_TREND,
			(unsigned long)reference, (unsigned long)maker->word - WORD_SIZE);

	if (unlikely(later - decoder->window < offset))
		return false;
	store_word(maker->word,
		   load_word(reference) + load_word(later) - load_word(later - offset));
	advance(maker, 1);
	return true;
}

static __always_inline void make_run(struct word_maker *maker, size_t token)
{
	size_t count = *maker->run++;
	u8 *word = maker->word, *end = word + WORD_SIZE * count;

	if (token == TOKEN_TEXT) {
		for (const u8 *text = maker->text; word < end; word += WORD_SIZE * WORD_PIECE) {
			copy_piece(word, text);
			copy_piece(word + MATCH_PIECE, text + MATCH_PIECE);
			text += WORD_SIZE * WORD_PIECE;
		}
		maker->text += WORD_SIZE * count;
	} else if (token == TOKEN_ZEROS) {
		for (; word < end; word += WORD_SIZE * WORD_PIECE) {
			unroll_by(WORD_PIECE)
			for (size_t i = 0; i < WORD_PIECE; i++)
				store_word(word + WORD_SIZE * i, 0);
		}
	} else {
		copy_match(word, end, -WORD_SIZE * *maker->reference);
	}
	advance(maker, count);
}

/* Trends, shifts and runs are so rare that a branch is cheaper than arithmetic for all words. */
static __always_inline bool needs_branch(size_t note)
{
	return note - NOTE(TOKEN_TREND, 0) < NOTE(TOKEN_ONCE - TOKEN_TREND, 0);
}

static __always_inline bool make_words(struct tans_decoder *decoder, bool bmi2)
{
	u8 *notes = block_notes(decoder), *end = notes + decoder->words;
	struct word_maker maker = {
		.note = notes,
		.digit = decoder->digits,
		.text = decoder->texts + MATCH_PREFIX + decoder->text_ends[0],
		.reference = decoder->references,
		.run = decoder->runs,
		.word = decoder->window + PREFIX_BYTES + WORD_SIZE * decoder->start,
	};

	/* This note makes the loop stop, so that it need not count. */
	*end = NOTE(TOKEN_ZEROS, 0);
	for (;;) {
		size_t i, note;

		prefetch_output(decoder->prefetcher, maker.word);
		unroll_by(WORD_PIECE)
		for (i = 0; i < WORD_PIECE; i++) {
			note = maker.note[i];
			if (unlikely(needs_branch(note)))
				break;
			make_word(&maker, i, note, bmi2);
		}
		advance(&maker, i);
		if (likely(i == WORD_PIECE))
			continue;
		if (maker.note == end)
			return true;
		if (note >= NOTE(TOKEN_ZEROS, 0))
			make_run(&maker, NOTE_TOKEN(note));
		else if (!extrapolate(decoder, &maker, NOTE_TOKEN(note)))
			return false;
	}
}

DEFINE_CPU_PATHS(bool, make_words, (struct tans_decoder *decoder), (decoder, WITH_BMI2))

/* The back track is copied in reverse, so that both can be read forwards. */
static void copy_tracks(struct tans_decoder *decoder, const u8 *block, size_t length)
{
	u8 *front = decoder->tracks + FRONT_TRACK_START;

	memcpy(front, block, length);
	unroll_by(4)
	for (size_t done = 0; done < length; done += WORD_SIZE)
		store_word(decoder->tracks + BACK_TRACK_START + done,
			   get_unaligned_be64(front + length - WORD_SIZE - done));
	decoder->front = 8 * FRONT_TRACK_START;
	decoder->back = 8 * BACK_TRACK_START;
}

static bool ends_in_zeros(const struct tans_decoder *decoder, size_t position)
{
	return !low_bits(peek(decoder, position), -position % 8, false);
}

static bool tracks_have_met(const struct tans_decoder *decoder, size_t length)
{
	return DIV_ROUND_UP(decoder->front, 8) + DIV_ROUND_UP(decoder->back, 8) ==
	       FRONT_TRACK_START + BACK_TRACK_START + length &&
	       ends_in_zeros(decoder, decoder->front) && ends_in_zeros(decoder, decoder->back);
}

/* Makes the @size bytes from @start on in the window, from a @block of @length bytes. */
static bool decode_block(struct tans_decoder *decoder, const u8 *block, size_t length, size_t start,
			 size_t size, enum cpu_path path)
{
	decoder->start = start / WORD_SIZE;
	decoder->words = DIV_ROUND_UP(size, WORD_SIZE);
	if (length > size)
		return false;
	if (length == size) {
		memcpy(decoder->window + PREFIX_BYTES + start, block, size);
		memset(block_notes(decoder), NOTE_IN_TEXT, decoder->words);
		return true;
	}
	copy_tracks(decoder, block, length);
	return kcodec_tans_read_texts(decoder, path) && kcodec_tans_read_tokens(decoder, path) &&
	       tracks_have_met(decoder, length) && on_cpu_path(path, make_words, decoder);
}

int kcodec_tans_decode(const struct codec_job *job)
{
	struct tans_decoder *decoder = job->workspace;
	const u8 *block = job->src, *end = block + job->slen;

	decoder->prefetcher = start_output_prefetch(job->dst, decoder->window + PREFIX_BYTES);
	decoder->distances = FIRST_DISTANCES;
	decoder->text_size = 0;
	decoder->last_offset = INITIAL_LAST_OFFSET;
	memset(decoder->notes, 0, PREFIX_WORDS);
	memset(decoder->texts, 0, MATCH_PREFIX);
	memset(decoder->window, 0, PREFIX_BYTES);

	for (size_t start = 0; start < job->dlen; start += BLOCK_BYTES) {
		size_t size = min_t(size_t, job->dlen - start, BLOCK_BYTES), length = end - block;

		if (start + size < job->dlen) {
			if (length < BLOCK_HEADER_SIZE ||
			    get_unaligned_le16(block) > length - BLOCK_HEADER_SIZE)
				return -EBADMSG;
			length = get_unaligned_le16(block);
			block += BLOCK_HEADER_SIZE;
		}
		if (!decode_block(decoder, block, length, start, size, job->path))
			return -EBADMSG;
		memcpy(job->dst + start, decoder->window + PREFIX_BYTES + start, size);
		block += length;
	}
	return 0;
}
