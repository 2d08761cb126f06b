// SPDX-License-Identifier: GPL-2.0-only
/* Decodes a text: literals, and matches from the data or the dictionary. */
#include "codecs/rans/decoder.h"

static_assert(ENTRY_SIZE <= COPY_SIZE);
static_assert((OFFSET_SYMBOLS - 1 - SMALL_OFFSETS) / 16 + WORD_ALIGN_BITS <= RANS_MAX_RAW_BITS);

/* The state within one text. @own_families is a constant 0 in the fast copy of the loop. */
struct text_reader {
	struct decoder *decoder;
	struct rans_decoder coder;
	unsigned int own_families;
	size_t at, left, state;
};

static __always_inline u8 *here(const struct text_reader *reader)
{
	return reader->decoder->window + PREFIX_BYTES + reader->at;
}

static __always_inline size_t get_symbol(struct text_reader *reader, size_t family, size_t context)
{
	return rans_get(&reader->coder, reader->own_families & BIT(family) ?
					&reader->decoder->own_tables[family] : table_for(context));
}

/* Returns a literal or CONTROL_BYTE. */
static __always_inline size_t get_byte(struct text_reader *reader, size_t before)
{
	const struct rans_table *own = reader->decoder->own_tables;
	const u16 *places = &TRAINED->places[literal_context(reader->state, reader->left, 0)];
	const u8 *slot = &TRAINED->tables[0].symbols[rans_slot(&reader->coder)];

	if (reader->own_families & BIT(FAMILY_DIFFERENCES) && reader->state == AFTER_MATCH)
		return difference_byte(rans_get(&reader->coder, &own[FAMILY_DIFFERENCES]),
				       *(here(reader) - reader->decoder->offsets.first));
	if (reader->own_families & BIT(FAMILY_LITERALS))
		return rans_get(&reader->coder, &own[FAMILY_LITERALS]);

	/*
	 * Each literal waits for the byte @before it. Hide the sums above, so that GCC
	 * does them first and leaves only two loads between one literal and the next.
	 */
	OPTIMIZER_HIDE_VAR(places);
	OPTIMIZER_HIDE_VAR(slot);
	return rans_take(&reader->coder, table_at(places[before]),
			 slot[WORD_SIZE * (size_t)places[before]]);
}

/* Returns 0, which is not a valid offset, for a symbol that stands for none. */
static __always_inline size_t get_offset(struct text_reader *reader, size_t length)
{
	size_t symbol = get_symbol(reader, FAMILY_OFFSETS, offset_context(reader->at, length));
	size_t octave = (symbol - SMALL_OFFSETS) / 16 % 16;
	size_t zero_bits = WORD_ALIGN_BITS * !(symbol & OFFSET_UNALIGNED);
	size_t raw_bits = select_below(symbol, SMALL_OFFSETS, 0, octave + 3 - zero_bits);
	size_t top_bits = (8 + symbol % 8) << (octave + 3);
	size_t least = select_below(symbol, SMALL_OFFSETS, symbol, top_bits);

	if (unlikely(symbol >= OFFSET_SYMBOLS))
		return 0;
	return least + (rans_get_bits(&reader->coder, raw_bits) << zero_bits);
}

static __always_inline bool copy_entry(struct text_reader *reader, size_t length)
{
	struct decoder *decoder = reader->decoder;
	size_t next = decoder->entries_used++;

	if (unlikely(length > ENTRY_SIZE || next >= decoder->entry_count))
		return false;
	memcpy(here(reader), TRAINED->dictionary[decoder->entries[next]], ENTRY_SIZE);
	return true;
}

/* Writes the match that @control starts. Returns its length, or 0 if it is not valid. */
static __always_inline size_t read_match(struct text_reader *reader, size_t control)
{
	size_t source = control / LENGTH_CODES, length = control % LENGTH_CODES, offset;
	struct offsets *offsets = &reader->decoder->offsets;

	if (unlikely(length == LENGTH_FOLLOWS))
		length += get_number(&reader->coder, CONTEXT_LENGTH);
	length = select_equal(length, LENGTH_TO_END, reader->left, length);
	if (unlikely(length > reader->left))
		return 0;

	if (source == SOURCE_DICTIONARY)
		return copy_entry(reader, length) ? length : 0;

	offset = select_equal(source, SOURCE_LAST, offsets->first, offsets->second);
	if (source == SOURCE_NEW)
		offset = get_offset(reader, length);
	if (unlikely(offset - 1 >= PREFIX_BYTES + reader->at))
		return 0;
	offsets->second = select_equal(source, SOURCE_LAST, offsets->second, offsets->first);
	offsets->first = offset;
	copy_match(here(reader), here(reader) + length, offset);
	return length;
}

static __always_inline bool read_text(struct decoder *decoder, size_t start, size_t size,
				      unsigned int own_families)
{
	struct text_reader reader = {
		decoder, decoder->coder, own_families, start, size, AT_START
	};
	size_t before = here(&reader)[-1];

	do {
		size_t byte = get_byte(&reader, before), control = CONTROL_LITERAL, length;

		if (unlikely(byte == CONTROL_BYTE)) {
			control = get_symbol(&reader, FAMILY_CONTROLS,
					     control_context(reader.state, reader.at, reader.left));
			if (unlikely(reader.coder.in > decoder->input_end))
				return false;
		}
		if (control == CONTROL_LITERAL) {
			*here(&reader) = byte;
			reader.at++;
			reader.left--;
			reader.state = kcodec_rans_state_after[before];
			before = byte;
			continue;
		}

		length = read_match(&reader, control);
		if (unlikely(!length))
			return false;
		reader.at += length;
		reader.left -= length;
		reader.state = AFTER_MATCH;
		before = here(&reader)[-1];
	} while (reader.left);

	/* The last copy may have run past the text, into words that recipes need to be zero. */
	memset(here(&reader), 0, COPY_SIZE);
	decoder->coder = reader.coder;
	return reader.coder.in <= decoder->input_end;
}

DEFINE_CPU_PATHS(bool, read_text, (struct decoder *decoder, size_t start, size_t size),
		 (decoder, start, size, 0))

static noinline bool read_own_text(struct decoder *decoder, size_t start, size_t size)
{
	return read_text(decoder, start, size, decoder->own_families);
}

bool kcodec_rans_read_text(struct decoder *decoder, size_t start, size_t end)
{
	size_t size = WORD_SIZE * (end - start);

	if (unlikely(decoder->own_families & TEXT_FAMILIES))
		return read_own_text(decoder, WORD_SIZE * start, size);
	return on_cpu_path(decoder->path, read_text, decoder, WORD_SIZE * start, size);
}
