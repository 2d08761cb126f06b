// SPDX-License-Identifier: GPL-2.0-only
/* Codes a block's lists into the two tracks, and joins those. */
#include "arch/low_bits.h"
#include "codecs/tans/encoder.h"
#include "codecs/tans/prefetch.h"
#include "search/book_choice.h"

/* One batch of the script in so many chooses its style. All of them would gain 0.01%. */
#define STYLE_SAMPLE_STEP	2

/* Unlike the writer of coding/bits.h, this starts with the lowest bit, and checks no capacity. */
struct track {
	u8 *next;
	u64 bits;
	size_t count;
};

/* Flush at least every GROUP_BITS. */
static __always_inline void put_bits(struct track *track, u64 bits, size_t count)
{
	track->bits |= bits << track->count;
	track->count += count;
}

/* Stores the partial byte too, filled with zeros. */
static __always_inline void flush_track(struct track *track)
{
	store_word(track->next, track->bits);
	track->next += track->count / 8;
	track->bits >>= track->count & ~7;
	track->count %= 8;
}

static __always_inline void put_numbers(struct track *shared, const u32 *event, const u32 *end)
{
	struct track track = *shared;

	for (; event < end; event++) {
		const struct number_book *book = &TRAINED->number_books[NUMBER_CONTEXT(*event)];
		size_t number = (u16)*event;
		size_t codeword = TRAINED->number_codewords[book->first + bucket_of(number)];
		const struct number_slot *slot = &TRAINED->number_slots[book->first + codeword];

		put_bits(&track, (u64)(number - slot->least) << slot->code_length | codeword,
			 slot->length);
		flush_track(&track);
	}
	*shared = track;
}

DEFINE_CPU_PATHS(void, put_numbers, (struct track *track, const u32 *event, const u32 *end),
		 (track, event, end))

/* Returns the next book. */
static __always_inline size_t put_byte(struct track *track, const struct byte_codeword *codeword)
{
	put_bits(track, codeword->bits, codeword->length);
	return codeword->next;
}

/* Each codeword waits for the one before, which names its book. So both halves go at once. */
static __always_inline void put_script(struct track *tracks, const struct byte_codeword *codewords,
				       const u8 *script, size_t length)
{
	size_t half = script_half(length), front_book = 0, back_book = 0;
	struct track front = tracks[0], back = tracks[1];
	const u8 *byte = script;

	for (; byte < script + half; byte += BYTE_GROUP) {
		unroll_by(BYTE_GROUP)
		for (size_t i = 0; i < BYTE_GROUP; i++) {
			front_book = put_byte(&front, &codewords[256 * front_book + byte[i]]);
			back_book = put_byte(&back, &codewords[256 * back_book + byte[half + i]]);
		}
		flush_track(&front);
		flush_track(&back);
	}
	for (byte += half; byte < script + length; byte++) {
		back_book = put_byte(&back, &codewords[256 * back_book + *byte]);
		flush_track(&back);
	}
	tracks[0] = front;
	tracks[1] = back;
}

DEFINE_CPU_PATHS(void, put_script,
		 (struct track *tracks, const struct byte_codeword *codewords, const u8 *script,
		  size_t length),
		 (tracks, codewords, script, length))

size_t kcodec_tans_choose_style(const struct tans_lists *lists)
{
	struct book_costs costs;

	kcodec_cost_of_bytes(&costs, TRAINED->style_prices, lists->script,
			     lists->script_end - lists->script, STYLE_SAMPLE_STEP);
	return cheapest_book(&costs, STYLES).book;
}

static void put_texts(struct tans_encoder *encoder, struct track *tracks)
{
	const struct tans_lists *lists = &encoder->lists;
	size_t length = lists->script_end - lists->script, style;
	struct track *back = &tracks[1];
	const struct byte_codeword *codewords;
	u32 event = NUMBER_EVENT(CONTEXT_SCRIPT, length);
	enum cpu_path path = encoder->path;

	on_cpu_path(path, put_numbers, back, &event, &event + 1);
	encoder->script_size = 0;
	if (!length)
		return;
	style = kcodec_tans_choose_style(lists);
	codewords = TRAINED->script_codewords + SCRIPT_BOOKS * 256 * style;
	if (!encoder->start)
		prefetch_bytes(codewords, sizeof(TRAINED->script_codewords) / STYLES);
	put_bits(back, style, STYLE_BITS);
	flush_track(back);
	on_cpu_path(path, put_script, tracks, codewords, lists->script, length);
	encoder->script_size = (tracks[0].next - encoder->tracks[0]) +
			       (back->next - encoder->tracks[1]);
	on_cpu_path(path, put_numbers, back, lists->offsets, lists->offsets_end);
}

/*
 * tANS codes the last token first, so the bits wait on a stack. Each chunk of it has the
 * bits of a few tokens, above a byte that counts them.
 */
struct token_stack {
	u64 *top;
	u64 bits;
	size_t count;
	size_t states[TURNS];	/* in the order of the decoder's turns */
};

static __always_inline void push_chunk(struct token_stack *stack)
{
	*stack->top++ = stack->bits << 8 | stack->count;
	stack->bits = 0;
	stack->count = 0;
}

static __always_inline void push_token(struct token_stack *stack, const struct token_event *event,
				       bool bmi2)
{
	const struct token_step *step =
		&TRAINED->token_steps[(size_t)TRAINED->token_books[event->context] + event->note];
	size_t state = stack->states[2];
	long shed = step->shed;

	if (unlikely(shed < STEP_ESCAPED / 2)) {
		push_chunk(stack);
		stack->bits = NOTE_TOKEN(event->note);
		stack->count = ESCAPE_BITS;
		shed -= STEP_ESCAPED;
	}
	shed = (state + shed) / STATES;
	stack->bits = stack->bits << shed | low_bits(state, shed, bmi2);
	stack->count += shed;
	stack->states[2] = stack->states[1];
	stack->states[1] = stack->states[0];
	stack->states[0] = TRAINED->next_states[step->first + (state >> shed)];
}

static __always_inline void put_tokens(struct tans_encoder *encoder, struct track *shared,
				       bool bmi2)
{
	const struct tans_lists *lists = &encoder->lists;
	const struct token_event *event = lists->tokens_end;
	struct token_stack stack = { .top = encoder->chunks };
	struct track track;

	unroll_by(TURNS)
	for (size_t turn = 0; turn < TURNS; turn++)
		stack.states[turn] = STATES + lists->digits[turn];
	for (; event - lists->tokens >= TOKEN_GROUP; event -= TOKEN_GROUP) {
		unroll_by(TOKEN_GROUP)
		for (size_t i = 1; i <= TOKEN_GROUP; i++)
			push_token(&stack, event - i, bmi2);
		push_chunk(&stack);
	}
	while (event > lists->tokens)
		push_token(&stack, --event, bmi2);
	push_chunk(&stack);

	track = *shared;
	unroll_by(TURNS)
	for (size_t turn = 0; turn < TURNS; turn++)
		put_bits(&track, stack.states[turn] - STATES, STATE_BITS);
	flush_track(&track);
	while (stack.top > encoder->chunks) {
		u64 chunk = *--stack.top;

		put_bits(&track, chunk >> 8, (u8)chunk);
		flush_track(&track);
	}
	*shared = track;
}

DEFINE_CPU_PATHS(void, put_tokens, (struct tans_encoder *encoder, struct track *track),
		 (encoder, track, WITH_BMI2))

/* Writes every second digit, from the one at @first on. */
static __always_inline void put_digits(const struct tans_lists *lists, struct track *shared,
				       size_t first)
{
	const u8 *digit = lists->digits + first, *end = lists->digits + lists->digit_count;
	const u8 *book = lists->digit_books + first;
	struct track track = *shared;

	for (; digit < end; digit += 2 * BYTE_GROUP, book += 2 * BYTE_GROUP) {
		unroll_by(BYTE_GROUP)
		for (size_t i = 0; i < 2 * BYTE_GROUP; i += 2)
			put_byte(&track, &TRAINED->digit_codewords[256 * book[i] + digit[i]]);
		flush_track(&track);
	}
	*shared = track;
}

DEFINE_CPU_PATHS(void, put_digits,
		 (const struct tans_lists *lists, struct track *track, size_t first),
		 (lists, track, first))

static void copy_reversed(u8 *to, const u8 *from, size_t size)
{
	for (; size >= WORD_SIZE; size -= WORD_SIZE, from += WORD_SIZE)
		put_unaligned_be64(load_word(from), to + size - WORD_SIZE);
	while (size--)
		to[size] = *from++;
}

size_t kcodec_tans_write_block(struct tans_encoder *encoder, u8 *dst, size_t capacity)
{
	struct track tracks[2] = { { .next = encoder->tracks[0] }, { .next = encoder->tracks[1] } };
	struct track *front = &tracks[0], *back = &tracks[1];
	struct tans_lists *lists = &encoder->lists;
	enum cpu_path path = encoder->path;
	size_t front_size, back_size;

	/* The last group of digits is filled up with ones that take no bits. */
	store_word(lists->digits + lists->digit_count, 0);
	store_word(lists->digit_books + lists->digit_count, EACH_BYTE(EMPTY_BOOK));

	if (!encoder->start)
		prefetch_for_writing_numbers();
	put_texts(encoder, tracks);
	on_cpu_path(path, put_numbers, front, lists->moves, lists->moves_end);
	on_cpu_path(path, put_numbers, back, lists->distances, lists->distances_end);
	on_cpu_path(path, put_tokens, encoder, front);
	on_cpu_path(path, put_numbers, back, lists->extras, lists->extras_end);
	on_cpu_path(path, put_digits, lists, front, TURNS);
	on_cpu_path(path, put_digits, lists, back, TURNS + 1);

	front_size = front->next - encoder->tracks[0] + (front->count != 0);
	back_size = back->next - encoder->tracks[1] + (back->count != 0);
	if (front_size + back_size <= capacity) {
		memcpy(dst, encoder->tracks[0], front_size);
		copy_reversed(dst + front_size, encoder->tracks[1], back_size);
	}
	return front_size + back_size;
}
