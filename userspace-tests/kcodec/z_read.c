// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reads a .Z file. The module's decoder finds each phrase in the output so far, but
 * one dictionary can span gigabytes of that. So this one keeps the phrases themselves:
 * each has its last few bytes, and the code of a shorter phrase that has the rest.
 */
#include <stdlib.h>

#include "coding/word.h"
#include "fail.h"
#include "z_file.h"

#define INPUT_SIZE	(64 * 1024)
#define OUTPUT_SIZE	(128 * 1024)

/* A phrase is one byte longer than an earlier one, and the literals have one byte. */
#define MAX_LENGTH	(1 + LZW_MAX_CODES - LZW_LITERALS)
static_assert(MAX_LENGTH <= UINT16_MAX);

/* Eight codes of n bits fill n bytes. */
static_assert(LZW_GROUP == 8);

#define NO_CODE		LZW_MAX_CODES

struct phrase {
	u64 tail;	/* the 1 to WORD_SIZE bytes that follow the head */
	u16 head;	/* a phrase of whole words; unused if the tail is all there is */
	u16 length;
	u8 first_byte;
};

struct z_reader {
	struct transfer *transfer;
	struct lzw_variant variant;
	unsigned int width;
	unsigned int next;	/* the code that the next new phrase gets */
	unsigned int previous;	/* the last code, or NO_CODE at the start and after a clear code */
	bool padding_follows;	/* the rest of the group is to be skipped */
	size_t input_start, input_end, output_length;
	struct phrase phrases[LZW_MAX_CODES];
	/* A code is loaded as the 32 bits from its first byte, which lies below INPUT_SIZE. */
	u8 input[INPUT_SIZE + sizeof(u32)];
	/* A phrase starts below OUTPUT_SIZE, and its last word starts within it. */
	u8 output[OUTPUT_SIZE + MAX_LENGTH + WORD_SIZE];
};

static void clear(struct z_reader *reader)
{
	reader->width = LZW_MIN_WIDTH;
	reader->next = reader->variant.first_phrase;
	reader->previous = NO_CODE;
}

static enum status read_header(struct z_reader *reader)
{
	u8 header[LZW_HEADER_SIZE];
	size_t length;
	enum status status = transfer_read(reader->transfer, header, sizeof(header), &length);

	if (status || length < sizeof(header))
		return status ?: STATUS_Z_TRUNCATED;
	/* gzip reads on after a warning about the reserved flags, and so does the tool. */
	reader->transfer->z_flags = header[2];
	if (!lzw_parse_flags(&reader->variant, header[2] & ~LZW_RESERVED_FLAGS))
		return STATUS_Z_BAD_WIDTH;

	for (unsigned int byte = 0; byte < LZW_LITERALS; byte++)
		reader->phrases[byte] = (struct phrase){ byte, 0, 1, byte };
	clear(reader);
	return STATUS_OK;
}

static void define_phrase(struct z_reader *reader, u8 byte)
{
	const struct phrase *prefix = &reader->phrases[reader->previous];
	unsigned int used = prefix->length % WORD_SIZE;

	reader->phrases[reader->next++] = (struct phrase){
		.tail = (prefix->tail & (BIT_ULL(8 * used) - 1)) | (u64)byte << 8 * used,
		.head = used ? prefix->head : reader->previous,
		.length = prefix->length + 1,
		.first_byte = prefix->first_byte,
	};
}

/* Writes a word at a time, from the phrase's end to its start. */
static void write_phrase(struct z_reader *reader, const struct phrase *phrase)
{
	u8 *start = reader->output + reader->output_length;
	u8 *word = start + (phrase->length - 1u) / WORD_SIZE * WORD_SIZE;

	reader->output_length += phrase->length;
	store_word(word, phrase->tail);
	while (word > start) {
		word -= WORD_SIZE;
		phrase = &reader->phrases[phrase->head];
		store_word(word, phrase->tail);
	}
}

static enum status flush(struct z_reader *reader)
{
	size_t length = reader->output_length;

	reader->output_length = 0;
	return transfer_write(reader->transfer, reader->output, length);
}

/*
 * Two variants are often written wrongly. Some writers keep to 9 bits when a dictionary of
 * 9 bits is full, where all readers go on to 10. Some skip code 256 even without block mode.
 */
static enum status refuse_code(const struct z_reader *reader)
{
	if (reader->next == reader->variant.max_codes)
		return STATUS_Z_NINE_BITS;
	return reader->transfer->z_flags & LZW_BLOCK_MODE ? STATUS_Z_BAD_CODE : STATUS_Z_OLD_STYLE;
}

static enum status decode_code(struct z_reader *reader, unsigned int code)
{
	if (unlikely(code == LZW_CLEAR) && code < reader->variant.first_phrase) {
		/* Nothing has been decoded only if this is the file's first code. */
		if (!reader->output_length && !reader->transfer->bytes_out)
			return STATUS_Z_EARLY_CLEAR;
		clear(reader);
		reader->padding_follows = true;
		return STATUS_OK;
	}

	/* A code may name the phrase that it defines, which starts as the previous one does. */
	if (reader->previous != NO_CODE && reader->next < reader->variant.max_codes) {
		unsigned int known = code < reader->next ? code : reader->previous;

		define_phrase(reader, reader->phrases[known].first_byte);
	}
	if (unlikely(code >= reader->next))
		return refuse_code(reader);
	write_phrase(reader, &reader->phrases[code]);
	reader->previous = code;

	if (unlikely(reader->next >> reader->width) && reader->width < reader->variant.max_width) {
		reader->width++;
		reader->padding_follows = true;
	}
	return unlikely(reader->output_length >= OUTPUT_SIZE) ? flush(reader) : STATUS_OK;
}

/* Decodes the next @length bytes of input. Only the file's last group is short. */
static enum status decode_group(struct z_reader *reader, size_t length)
{
	const u8 *group = reader->input + reader->input_start;
	unsigned int width = reader->width, mask = BIT(width) - 1, bit;

	reader->input_start += length;
	reader->padding_follows = false;
	for (bit = 0; bit < 8 * length; bit += width) {
		unsigned int code = get_unaligned_le32(group + bit / 8) >> bit % 8 & mask;
		enum status status;

		/* Zeros after the last code are padding. Other bits are part of a lost code. */
		if (unlikely(bit + width > 8 * length))
			return code & (BIT(8 * length - bit) - 1) ? STATUS_Z_TRUNCATED : STATUS_OK;
		status = decode_code(reader, code);
		if (status || reader->padding_follows)
			return status;
	}
	return STATUS_OK;
}

static enum status refill(struct z_reader *reader)
{
	size_t left = reader->input_end - reader->input_start, length;
	enum status status;

	memmove(reader->input, reader->input + reader->input_start, left);
	status = transfer_read(reader->transfer, reader->input + left, INPUT_SIZE - left, &length);
	reader->input_start = 0;
	reader->input_end = left + length;
	return status;
}

static enum status decode_groups(struct z_reader *reader)
{
	enum status status = STATUS_OK;
	size_t length;

	do {
		if (reader->input_end - reader->input_start < reader->width)
			status = refill(reader);
		length = min_t(size_t, reader->input_end - reader->input_start, reader->width);
		status = status ?: decode_group(reader, length);
	} while (!status && length);
	return status;
}

enum status z_read(struct transfer *transfer)
{
	struct z_reader *reader = allocate(1, sizeof(*reader));
	enum status status;

	reader->transfer = transfer;
	status = read_header(reader) ?: decode_groups(reader);
	if (status != STATUS_WRITE_ERROR)
		status = flush(reader) ?: status;
	free(reader);
	return status;
}
