// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes all of a block's texts, in two loops. The first decodes the script, and needs no
 * branch to tell a literal from a match. The second runs it, one match at a time.
 */
#include "codecs/tans/decoder.h"
#include "codecs/tans/prefetch.h"
#include "coding/double_word.h"

struct script_reader {
	const u16 *slots;	/* of the style */
	size_t book;		/* times SLOTS */
	u64 bits;
};

static __always_inline u8 next_byte(struct script_reader *reader, bool bmi2)
{
	size_t slot = reader->slots[reader->book + (u8)reader->bits];

	reader->book = SLOT_NEXT(slot) * SLOTS;
	return take_byte(&reader->bits, slot, SLOT_LENGTH(slot), bmi2);
}

static __always_inline void read_script(struct tans_decoder *decoder, const u16 *slots,
					size_t length, bool bmi2)
{
	size_t half = script_half(length);
	size_t front = decoder->front, back = decoder->back;
	struct script_reader first = { .slots = slots }, second = { .slots = slots };
	u8 *byte = decoder->script;

	for (; byte < decoder->script + half; byte += BYTE_GROUP) {
		prefetch_for_matches(byte - decoder->script);
		first.bits = peek_marked(decoder, front);
		second.bits = peek_marked(decoder, back);
		unroll_by(BYTE_GROUP)
		for (size_t i = 0; i < BYTE_GROUP; i++) {
			byte[i] = next_byte(&first, bmi2);
			byte[half + i] = next_byte(&second, bmi2);
		}
		front += shifted_out(first.bits);
		back += shifted_out(second.bits);
	}
	for (byte += half; byte < decoder->script + length; byte++) {
		second.bits = peek_marked(decoder, back);
		*byte = next_byte(&second, bmi2);
		back += shifted_out(second.bits);
	}
	decoder->front = front;
	decoder->back = back;
}

DEFINE_CPU_PATHS(void, read_script, (struct tans_decoder *decoder, const u16 *slots, size_t length),
		 (decoder, slots, length, WITH_BMI2))

/* Counts the literals before the first mark, up to FEW_LITERALS. */
static __always_inline size_t count_literals(const u8 *script, bool bmi2)
{
	return trailing_zeros_128(flag_first_mark(load_word(script)),
				  flag_first_mark(load_word(script + WORD_SIZE)), bmi2) / 8;
}

/* Only SOURCE_BYTES and SOURCE_WORDS change the offset. */
static __always_inline size_t next_offset(size_t offset, size_t control, size_t number)
{
	size_t sent = select_below(control, CONTROL(SOURCE_WORDS, 0), number, WORD_SIZE * number);

	return select_below(control - CONTROL(SOURCE_BYTES, 0), 2 * LENGTH_CODES, sent, offset);
}

/* A short match is copied as one piece, even from the last entry of the dictionary. */
static_assert(MATCH_PIECE <= ENTRY_SIZE + DICTIONARY_SLACK && ENTRY_SIZE <= MATCH_PIECE);

struct match_reader {
	size_t at, offset, back;
};

/* Appends the match of @control to the texts. Returns false if it is not valid. */
static __always_inline bool run_match(struct tans_decoder *decoder, struct match_reader *reader,
				      size_t control, bool bmi2)
{
	size_t at = reader->at, source = control / LENGTH_CODES, length = control % LENGTH_CODES;
	u8 *to = decoder->texts + MATCH_PREFIX + at;
	size_t number = get_number(decoder, &reader->back, offset_context(source, at), bmi2);
	unsigned long from;

	reader->offset = next_offset(reader->offset, control, number);
	if (unlikely(control > LAST_CONTROL || reader->offset - 1 >= MATCH_PREFIX + at ||
		     at > decoder->text_limit))
		return false;
	from = select_below(control, CONTROL(SOURCE_ENTRY, 0), (unsigned long)to - reader->offset,
			    (unsigned long)decoder->entries + ENTRY_SIZE * number);

	/* An entry always passes this test, because it is short and lies elsewhere. */
	if (likely(length <= MATCH_PIECE && (unsigned long)to - from >= WORD_SIZE)) {
		copy_piece(to, (const u8 *)from);
	} else {
		if (length == LENGTH_FOLLOWS)
			length += get_number(decoder, &reader->back, CONTEXT_LENGTH, bmi2);
		if (at + length > decoder->text_limit)
			return false;
		copy_match(to, to + length, reader->offset);
	}
	reader->at += length;
	return true;
}

/* Two marks after the script stop the search for one, and make an invalid control. */
static_assert(MARK > LAST_CONTROL);

static __always_inline bool run_script(struct tans_decoder *decoder, size_t length, bool bmi2)
{
	struct match_reader reader = { decoder->text_size, decoder->last_offset, decoder->back };
	u8 *texts = decoder->texts + MATCH_PREFIX;
	const u8 *script = decoder->script;
	u32 *text_end = decoder->text_ends + 1;

	memset(decoder->script + length, MARK, 2);
	decoder->script_end = script + length;
	decoder->text_limit = reader.at + WORD_SIZE * decoder->words;
	decoder->entries = kcodec_dictionary.entries;
	while (script < decoder->script_end) {
		size_t count = count_literals(script, bmi2), ends;

		copy_few_literals(texts + reader.at, script);
		reader.at += count;
		script += count;
		if (unlikely(count == FEW_LITERALS))
			continue;
		if (!run_match(decoder, &reader, script[1], bmi2))
			return false;

		/* If the text goes on, these zeros and this end are overwritten. */
		store_word(texts + reader.at, 0);
		ends = script[0] - MARK;
		script += 2;
		reader.at = select_equal(ends, 0, reader.at,
					 (reader.at + WORD_SIZE - 1) & -WORD_SIZE);
		*text_end = reader.at;
		text_end += ends;
	}
	*text_end = text_end[-1];
	decoder->no_more_texts = text_end;
	decoder->text_size = reader.at;
	decoder->last_offset = reader.offset;
	decoder->back = reader.back;
	/* No byte may follow the end of the last text. */
	return reader.at == *text_end;
}

DEFINE_CPU_PATHS(bool, run_script, (struct tans_decoder *decoder, size_t length),
		 (decoder, length, WITH_BMI2))

bool kcodec_tans_read_texts(struct tans_decoder *decoder, enum cpu_path path)
{
	size_t length = get_number(decoder, &decoder->back, CONTEXT_SCRIPT, false);
	const u16 *slots;

	decoder->text_ends[0] = decoder->text_size;
	decoder->text_ends[1] = decoder->text_ends[0];
	decoder->text_end = decoder->text_ends + 1;
	decoder->no_more_texts = decoder->text_end;
	if (!length)
		return true;
	if (length > MAX_SCRIPT)
		return false;
	slots = TRAINED->script_slots[get_bits(decoder, &decoder->back, STYLE_BITS)];
	if (!decoder->text_size)
		prefetch_bytes(slots, sizeof(TRAINED->script_slots[0]));
	on_cpu_path(path, read_script, decoder, slots, length);
	return on_cpu_path(path, run_script, decoder, length);
}
