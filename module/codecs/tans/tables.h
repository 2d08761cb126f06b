/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * What the trainer provides. A book is one trained code, and many contexts share each.
 *
 * Digits, the script and numbers have prefix codes, which are looked up by the next
 * SLOT_BITS of the stream. No codeword is longer than that. Instead, rare values share a
 * codeword, and extra bits after it tell them apart. That keeps a book within a few cache
 * lines, and needs no branch for an escape.
 */
#ifndef KCODEC_TANS_TABLES_H
#define KCODEC_TANS_TABLES_H

#include "codecs/tans/format.h"

/*
 * A page fault has to fetch most of these. 12 books of tokens would make heaps 0.5% smaller,
 * and 12 in a style would make text 1% smaller. More of the others gain under 0.2%.
 */
#define TOKEN_BOOKS		8
#define DIGIT_BOOKS		9
#define SCRIPT_BOOKS		8
#define NUMBER_BOOKS		7

#define SLOT_BITS		8
#define SLOTS			BIT(SLOT_BITS)

/* With their extra bits, a byte and a number take at most so many bits. */
#define MAX_BYTE_BITS		14
#define MAX_NUMBER_BITS		(SLOT_BITS + 16)

/*
 * Both directions move up to GROUP_BITS at a time, which is so many bytes or tokens. A word
 * also holds up to 7 bits of a partial byte, and one that marks or counts the others.
 */
#define GROUP_BITS		56
#define BYTE_GROUP		4
#define TOKEN_GROUP		6

static_assert(BYTE_GROUP * MAX_BYTE_BITS <= GROUP_BITS && MAX_NUMBER_BITS <= GROUP_BITS);
static_assert(TOKEN_GROUP * STATE_BITS + ESCAPE_BITS <= GROUP_BITS);
/* The first half of a script is whole groups. A group of tokens leaves each state in its place. */
static_assert(4 % BYTE_GROUP == 0 && TOKEN_GROUP % TURNS == 0);

/*
 * A slot for a byte has its length in bits, and the byte. A length above SLOT_BITS includes
 * extra bits, which go into the byte's lowest. A script's slot also names the next book.
 */
#define BYTE_SLOT(byte, next, length)	((byte) << 8 | (next) << 4 | (length))
#define SLOT_LENGTH(slot)		((slot) & 15)
#define SLOT_NEXT(slot)			((slot) >> 4 & 15)

static_assert(MAX_BYTE_BITS < 16 && SCRIPT_BOOKS <= 16);

/* This book of digits takes no bits. It fills up the last group in both directions. */
#define EMPTY_BOOK		0

/* Of @length bits, those after the first @code_length are added to @least. */
struct number_slot {
	u8 length, code_length;
	u16 least;
};

/* A number's slot is @first + (the next bits & @mask). A fixed width needs only one slot. */
struct number_book {
	u16 first, mask;
};

enum {
	NUMBER_SLOT_NONE = NUMBER_BOOKS * SLOTS,
	NUMBER_SLOT_ENTRY,
	NUMBER_SLOTS
};

/*
 * A slot for a token has the new note, or NOTE_SAME for SYMBOL_SAME. The next state is its
 * base plus the next so many bits.
 */
#define TOKEN_SLOT(base, note, length)	((base) << 16 | (note) << 8 | (length))
#define SLOT_BASE(slot)			((slot) >> 16)
#define SLOT_NOTE(slot)			((slot) >> 8 & 0xff)
#define NOTE_SAME			1

/* A number below EXACT_NUMBERS is a bucket of its own. Above, each octave has 8 buckets. */
#define EXACT_NUMBERS		128
#define NUMBER_BUCKETS		(EXACT_NUMBERS + 8 * 9)

static __always_inline size_t bucket_of(size_t number)
{
	size_t shift = floor_log2(number | EXACT_NUMBERS) - 3;

	return select_below(number, EXACT_NUMBERS, number,
			    EXACT_NUMBERS - 8 * 5 + 8 * shift + (number >> shift));
}

/* @bits has the codeword and the extra bits. @next is the next book, in a script. */
struct byte_codeword {
	u16 bits;
	u8 length, next;
};

/*
 * The encoder's state is STATES more than the decoder's. It sheds (state + @shed) / STATES
 * bits, and what is left, plus @first, is the index of the next state. A symbol that the
 * book lacks has the step of SYMBOL_ESCAPE, with STEP_ESCAPED added to @shed.
 */
struct token_step {
	s16 shed;
	u16 first;
};

#define STEP_ESCAPED		(-0x4000)

/* A row of costs is padded to this many tokens, so that it starts a cache line. */
#define TOKEN_ROW		128

static_assert(TOKENS <= TOKEN_ROW);

/**
 * struct kcodec_tans_tables - the trained part of the format, and aids that follow from it
 * @token_slots: by book and state
 * @digit_slots: by book
 * @script_slots: by style and book. A script, and its second half, start in book 0.
 * @number_slots: the books one after another, and then the slots of fixed width
 * @number_books: by context
 * @token_books: by the reference's note, times STATES
 * @digit_books: by note and the digit's rank
 * @digit_counts: by note
 * @masks: by note, 0xff in each byte that has a digit
 * @biases: by note, what to take off the digits
 * @copies: by note, all ones unless the base is zero
 * @forms: by note
 * @form_tokens: for each nonzero_mask() of digits, BASE_ZERO's token for the best form
 * @word_costs: by context and token, what it and its digits usually cost, in halves of a bit
 * @token_steps: by book and the note that a symbol leads to
 * @next_states: the first STATES are unused, so that no @first in @token_steps is negative
 * @digit_codewords: by book and digit
 * @script_codewords: by style, book and byte
 * @number_codewords: by book and bucket, and then zeros for the slots of fixed width
 * @style_prices: for each byte, its usual length in each style, as book_choice.h wants it
 *
 * The first seven are format. Those from @form_tokens on serve only the encoder.
 */
struct kcodec_tans_tables {
	u32 token_slots[TOKEN_BOOKS * STATES];
	u16 digit_slots[DIGIT_BOOKS][SLOTS];
	u16 script_slots[STYLES][SCRIPT_BOOKS * SLOTS];
	struct number_slot number_slots[NUMBER_SLOTS];
	struct number_book number_books[NUMBER_CONTEXTS];
	u16 token_books[NOTES];
	u8 digit_books[NOTES][WORD_SIZE] __aligned(8);

	u8 digit_counts[NOTES];
	u64 masks[NOTES], biases[NOTES], copies[NOTES];
	u8 forms[NOTES];

	u8 form_tokens[256];
	u8 word_costs[NOTES][TOKEN_ROW] __aligned(CACHE_LINE_BYTES);
	struct token_step token_steps[TOKEN_BOOKS * STATES];
	u16 next_states[(1 + TOKEN_BOOKS) * STATES];
	struct byte_codeword digit_codewords[DIGIT_BOOKS * 256];
	struct byte_codeword script_codewords[STYLES * SCRIPT_BOOKS * 256];
	u8 number_codewords[(NUMBER_BOOKS + 1) * SLOTS];
	u64 style_prices[256];
} __aligned(CACHE_LINE_BYTES);

extern const struct kcodec_tans_tables kcodec_tans_tables;
extern const u32 kcodec_tans_tables_id;

/* The trainer points this at the tables that it is working on. */
#ifndef TRAINED
#define TRAINED			(&kcodec_tans_tables)
#endif

#endif /* KCODEC_TANS_TABLES_H */
