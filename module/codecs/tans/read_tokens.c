// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a block's moves, tokens and digits. No context depends on the data, so each of
 * the three has a loop of its own, in which a common symbol takes no branch.
 */
#include "codecs/tans/decoder.h"
#include "codecs/tans/prefetch.h"

/* A distance that is in reach stays so for all later words, and fits a reference. */
static __always_inline bool is_in_reach(size_t distance, size_t index)
{
	return distance - 1 < PREFIX_WORDS + index;
}

static_assert(PREFIX_WORDS + MAX_WORDS <= BIT(15));

/* Gives the words from @from up to @end this @distance. It may run over by REFERENCE_PIECE. */
static __always_inline void fill_references(s16 *from, const s16 *end, size_t distance)
{
	u64 four = 0x0001000100010001ULL;

	/* Hide the factor, or GCC 12 takes six instructions to multiply by it. */
	OPTIMIZER_HIDE_VAR(four);
	four *= (u16)-distance;
	do {
		unroll_by(8)
		for (size_t i = 0; i < REFERENCE_PIECE; i += 4)
			__builtin_memcpy(from + i, &four, sizeof(four));
		from += REFERENCE_PIECE;
	} while (unlikely(from < end));
}

static __always_inline bool read_moves(struct tans_decoder *decoder, bool bmi2)
{
	size_t prefetched = decoder->start ? TOKEN_SLOTS_END : TOKEN_SLOTS_START;
	size_t front = decoder->front, back = decoder->back;
	struct distances distances = decoder->distances;
	size_t filled = 0, next = 0, move;

	while ((move = get_number(decoder, &front, CONTEXT_MOVE, bmi2)) != MOVE_END) {
		size_t at = next + move / MOVE_KINDS, index = decoder->start + at;
		size_t kind = move % MOVE_KINDS, sent;

		if (unlikely(at >= decoder->words || kind == MOVE_END))
			return false;
		fill_references(decoder->references + filled, decoder->references + at,
				distances.first);
		sent = get_number(decoder, &back, distance_context(kind, index), bmi2);
		distances = move_distances(distances, kind, sent);
		if (unlikely(!is_in_reach(distances.first, index)))
			return false;
		filled = at;
		next = at + 1;
		prefetch_piece(&prefetched, TOKEN_SLOTS_END);
	}
	while (prefetched < TOKEN_SLOTS_END)
		prefetch_piece(&prefetched, TOKEN_SLOTS_END);
	fill_references(decoder->references + filled, decoder->references + decoder->words,
			distances.first);
	decoder->distances = distances;
	decoder->front = front;
	decoder->back = back;
	return true;
}

DEFINE_CPU_PATHS(bool, read_moves, (struct tans_decoder *decoder), (decoder, WITH_BMI2))

/* Returns the length of the run that @token starts at word @at, or 0 if it is not valid. */
static __always_inline size_t read_run(struct tans_decoder *decoder, size_t at, size_t token,
				       bool bmi2)
{
	size_t left = decoder->words - at, count;
	u8 *note = block_notes(decoder) + at + 1, *end;

	if (token == TOKEN_TEXT) {
		count = (decoder->text_end[0] - decoder->text_end[-1]) / WORD_SIZE;
		decoder->text_end++;
	} else {
		count = get_number(decoder, &decoder->back, run_context(token), bmi2);
		count = select_equal(count, RUN_TO_END, left, count);
	}
	if (count > left)
		return 0;
	*decoder->run++ = count;
	end = note + count - 1;
	do {
		unroll_by(4)
		for (size_t i = 0; i < NOTE_PIECE; i += WORD_SIZE)
			store_word(note + i, EACH_BYTE(note_in_run(token)));
		note += NOTE_PIECE;
	} while (unlikely(note < end));
	return count;
}

/* Finishes a token from TOKEN_ZEROS up. Returns its words, or 0 if it is not valid. */
static __always_inline size_t finish_rare_token(struct tans_decoder *decoder, size_t *front,
						u8 *note, size_t at, bool bmi2)
{
	size_t token = NOTE_TOKEN(*note), index = decoder->start + at, distance;

	if (unlikely(token == SYMBOL_ESCAPE)) {
		token = get_bits(decoder, front, ESCAPE_BITS);
		if (token >= TOKENS)
			return 0;
		*note = NOTE(token, 0);
		if (token < TOKEN_ZEROS)
			return 1;
	}
	if (token < TOKEN_ONCE)
		return read_run(decoder, at, token, bmi2);

	distance = get_number(decoder, &decoder->back, once_context(index), bmi2);
	if (unlikely(!is_in_reach(distance, index)))
		return 0;
	decoder->references[at] = -distance;
	return 1;
}

struct token_reader {
	size_t states[TURNS];	/* in the order of their turns */
	size_t front;
	u8 *note, *digit;
	const s16 *reference;
};

static __always_inline u8 *list_digit_books(u8 *digit, size_t note)
{
	copy_word(digit, TRAINED->digit_books[note]);
	return digit + TRAINED->digit_counts[note];
}

/* Reads @count tokens, but stops after one that is rare. Returns how many were common. */
static __always_inline size_t read_common_tokens(struct tans_decoder *decoder,
						 struct token_reader *reader, size_t count,
						 bool bmi2)
{
	u64 bits = peek_marked(decoder, reader->front);
	size_t i;

	unroll_by(TOKEN_GROUP)
	for (i = 0; i < count; i++) {
		size_t context = (reader->note + i)[reader->reference[i]];
		size_t book = TRAINED->token_books[context];
		size_t slot = TRAINED->token_slots[book + reader->states[0]], note;

		note = select_equal(SLOT_NOTE(slot), NOTE_SAME, context | 1, SLOT_NOTE(slot));
		reader->states[0] = reader->states[1];
		reader->states[1] = reader->states[2];
		reader->states[2] = SLOT_BASE(slot) + low_bits(bits, slot, bmi2);
		bits >>= slot & 63;
		reader->note[i] = note;
		if (unlikely(note >= NOTE(TOKEN_ZEROS, 0)))
			break;
		reader->digit = list_digit_books(reader->digit, note);
	}
	reader->front += shifted_out(bits);
	return i;
}

/* Returns the words that the next group of tokens covers, or 0 if it is not valid. */
static __always_inline size_t read_group(struct tans_decoder *decoder, struct token_reader *reader,
					 size_t count, bool bmi2)
{
	size_t words = read_common_tokens(decoder, reader, count, bmi2), more;

	if (likely(words == count))
		return words;
	more = finish_rare_token(decoder, &reader->front, reader->note + words,
				 reader->reference + words - decoder->references, bmi2);
	if (!more)
		return 0;
	reader->digit = list_digit_books(reader->digit, reader->note[words]);
	return words + more;
}

/* Returns the end of the digits' books, or NULL if the stream is not valid. */
static __always_inline u8 *read_tokens(struct tans_decoder *decoder, bool bmi2)
{
	struct token_reader reader = {
		.front = decoder->front,
		.note = block_notes(decoder),
		.digit = decoder->digits,
		.reference = decoder->references,
	};
	const u8 *end = reader.note + decoder->words;

	unroll_by(TURNS)
	for (size_t turn = 0; turn < TURNS; turn++)
		reader.states[turn] = get_bits(decoder, &reader.front, STATE_BITS);
	while (reader.note < end) {
		size_t words = likely(end - reader.note >= TOKEN_GROUP) ?
			       read_group(decoder, &reader, TOKEN_GROUP, bmi2) :
			       read_group(decoder, &reader, 1, bmi2);

		if (unlikely(!words))
			return NULL;
		reader.note += words;
		reader.reference += words;
		prefetch_for_digits(end - reader.note);
	}
	/* The last group of digits is filled up with ones that take no bits. */
	store_word(reader.digit, EACH_BYTE(EMPTY_BOOK));
	unroll_by(TURNS)
	for (size_t turn = 0; turn < TURNS; turn++)
		decoder->digits[turn] = reader.states[turn];
	decoder->front = reader.front;
	return reader.digit;
}

DEFINE_CPU_PATHS(u8 *, read_tokens, (struct tans_decoder *decoder), (decoder, WITH_BMI2))

static __always_inline void read_digit(u8 *digit, u64 *bits, bool bmi2)
{
	const u16 *book = TRAINED->digit_slots[*digit];
	size_t slot;

	/* Hide the sum, so that only one load lies between a digit and the next. */
	OPTIMIZER_HIDE_VAR(book);
	slot = book[(u8)*bits];
	*digit = take_byte(bits, slot, slot, bmi2);
}

/* The tracks take turns. */
static __always_inline void read_digits(struct tans_decoder *decoder, const u8 *end, bool bmi2)
{
	size_t front = decoder->front, back = decoder->back;

	for (u8 *digit = decoder->digits + TURNS; digit < end; digit += 2 * BYTE_GROUP) {
		u64 front_bits = peek_marked(decoder, front);
		u64 back_bits = peek_marked(decoder, back);

		unroll_by(BYTE_GROUP)
		for (size_t i = 0; i < 2 * BYTE_GROUP; i += 2) {
			read_digit(digit + i, &front_bits, bmi2);
			read_digit(digit + i + 1, &back_bits, bmi2);
		}
		front += shifted_out(front_bits);
		back += shifted_out(back_bits);
	}
	decoder->front = front;
	decoder->back = back;
}

DEFINE_CPU_PATHS(void, read_digits, (struct tans_decoder *decoder, const u8 *end),
		 (decoder, end, WITH_BMI2))

bool kcodec_tans_read_tokens(struct tans_decoder *decoder, enum cpu_path path)
{
	bool is_first = !decoder->start;
	const u8 *digits_end;

	decoder->run = decoder->runs;
	if (is_first)
		prefetch_for_tokens();
	if (!on_cpu_path(path, read_moves, decoder))
		return false;
	digits_end = on_cpu_path(path, read_tokens, decoder);
	/* The tokens must have used up the texts. */
	if (!digits_end || decoder->text_end != decoder->no_more_texts)
		return false;
	if (is_first)
		prefetch_for_words();
	on_cpu_path(path, read_digits, decoder, digits_end);
	return true;
}
