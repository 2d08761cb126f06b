// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a block's words greedily, and lists their tokens, moves and digits.
 *
 * More than half of the words are plain: zero, or equal to their reference. A short loop
 * takes those, and many in a row become a run. Next come exact trends and shifts. Only
 * the other words need choose_token(), and one that is still dear may start a text.
 */
#include "codecs/tans/choose_token.h"
#include "codecs/tans/prefetch.h"

/*
 * A run has at least so many words, and is looked for after RUN_PROBE plain ones. Twice
 * these numbers save 0.1%, but nearly empty pages then take a seventh longer to decode.
 */
#define RUN_PROBE		8
#define SHORTEST_ZEROS		10
#define SHORTEST_COPIES		12

/* A word may start a text if it costs more halves of a bit. 36 to 56 give the same sizes. */
#define TEXT_THRESHOLD		46

struct word_parser {
	struct tans_encoder *encoder;
	long at, reference;
	struct token_event *event;
};

/* Lists @token for the current word, moves on, and returns the word's note. */
static __always_inline size_t list_token(struct word_parser *parser, size_t token)
{
	size_t context = *note_at(parser->encoder, parser->reference++);
	size_t note = NOTE(token, context - NOTE(token, 0) < NOTE(1, 0));

	parser->event->context = context;
	*note_at(parser->encoder, parser->at++) = note;
	parser->event++->note = note;
	return note;
}

static __always_inline void list_run(struct word_parser *parser, size_t token, long end)
{
	list_token(parser, token);
	for (long i = parser->at; i < end; i += WORD_SIZE)
		store_word(note_at(parser->encoder, i), EACH_BYTE(note_in_run(token)));
	parser->reference += end - parser->at;
	parser->at = end;
}

struct run {
	long start, end;
};

static __always_inline bool fits_run(const struct tans_encoder *encoder, long at, long distance,
				     bool copies)
{
	return word_at(encoder, at) == (copies ? word_at(encoder, at - distance) : 0);
}

/* Finds the run of copies from @distance back, or else of zeros, around word @at. */
static __always_inline struct run find_run(const struct tans_encoder *encoder, long at,
					   long distance, bool copies)
{
	struct run run = { at, at };

	while (run.end < encoder->end && fits_run(encoder, run.end, distance, copies))
		run.end++;
	while (run.start > at - RUN_PROBE && fits_run(encoder, run.start - 1, distance, copies))
		run.start--;
	return run;
}

/* The last RUN_PROBE words were plain. If a run covers some of them, it replaces their tokens. */
static __always_inline void try_run(struct word_parser *parser)
{
	struct tans_encoder *encoder = parser->encoder;
	struct run run = find_run(encoder, parser->at, 0, false);
	size_t token = TOKEN_ZEROS, length;
	long undone;

	if (run.end - run.start < SHORTEST_ZEROS) {
		token = TOKEN_COPIES;
		run = find_run(encoder, parser->at, parser->at - parser->reference, true);
		if (run.end - run.start < SHORTEST_COPIES)
			return;
	}
	undone = parser->at - run.start;
	parser->at -= undone;
	parser->reference -= undone;
	parser->event -= undone;
	length = run.end == encoder->end ? RUN_TO_END : run.end - run.start;
	*encoder->lists.extras_end++ = NUMBER_EVENT(run_context(token), length);
	list_run(parser, token, run.end);
}

static __always_inline bool try_text(struct word_parser *parser)
{
	long end = kcodec_tans_gather_text(parser->encoder, parser->at);

	if (end == parser->at) {
		parser->encoder->odd_words++;
		return false;
	}
	list_run(parser, TOKEN_TEXT, end);
	return true;
}

static __always_inline void list_distance(struct word_parser *parser, struct choice choice)
{
	struct tans_encoder *encoder = parser->encoder;
	struct tans_lists *lists = &encoder->lists;
	size_t at = parser->at, distance = at - choice.reference;

	if (choice.move == MOVE_ONCE) {
		*lists->extras_end++ = NUMBER_EVENT(once_context(at), distance);
		return;
	}
	*lists->moves_end++ = NUMBER_EVENT(CONTEXT_MOVE,
					   MOVE(choice.move, at - encoder->after_move));
	*lists->distances_end = NUMBER_EVENT(distance_context(MOVE_NEW, at), distance);
	lists->distances_end += choice.move == MOVE_NEW;
	encoder->after_move = at + 1;
	encoder->history.distances = move_distances(encoder->history.distances, choice.move,
						    distance);
	parser->reference = choice.reference;
}

static __always_inline void list_digits(struct tans_lists *lists, size_t note, u64 digits,
					bool bmi2)
{
	size_t count = lists->digit_count;
	u64 mask = TRAINED->masks[note];

	digits = bmi2 ? bmi2_extract(digits, mask) :
			pack_digits(digits & mask, &kcodec_forms[TRAINED->forms[note]], false);
	store_word(lists->digits + count, digits);
	copy_word(lists->digit_books + count, TRAINED->digit_books[note]);
	lists->digit_count = count + TRAINED->digit_counts[note];
}

/* Takes a word that is not plain, and lies @difference above its reference. */
static __always_inline void parse_word(struct word_parser *parser, u64 word, u64 difference,
				       bool bmi2)
{
	struct tans_encoder *encoder = parser->encoder;
	long at = parser->at, reference = parser->reference, further = 2 * reference - at;
	u64 shift = word_at(encoder, at - 1) - word_at(encoder, reference - 1), trend;
	struct choice choice;

	/* A trend that would reach before the prefix becomes 0, which @difference is not. */
	further = select_below(PREFIX_WORDS + further, PREFIX_WORDS + MAX_WORDS, further,
			       reference);
	trend = word_at(encoder, reference) - word_at(encoder, further);
	if (!select_equal(difference, trend, 0, difference ^ shift)) {
		list_token(parser, select_equal(difference, trend, TOKEN_TREND, TOKEN_SHIFT));
		return;
	}

	choice = choose_token(encoder, at, reference);
	/* A pointer or an integer has zeros in its top bytes, and a text has none at its start. */
	if (unlikely(select_equal(word >> 48, 0, 0, choice.cost) > TEXT_THRESHOLD) &&
	    try_text(parser))
		return;
	if (choice.move != MOVE_NONE)
		list_distance(parser, choice);
	list_digits(&encoder->lists, list_token(parser, choice.token), choice.digits, bmi2);
}

DEFINE_CPU_PATHS(void, survey_words, (struct tans_encoder *encoder, size_t start), (encoder, start))

static __always_inline void parse_words(struct tans_encoder *encoder, bool bmi2)
{
	struct word_parser parser = {
		encoder, encoder->start, encoder->start - encoder->history.distances.first,
		encoder->lists.tokens,
	};

	/* A page of text starts in the middle of one, and needs no survey. */
	if (word_at(encoder, parser.at) >> 48 && try_text(&parser))
		memset(encoder->fingerprints + PREFIX_WORDS + encoder->start, 0,
		       (parser.at - encoder->start) * sizeof(encoder->fingerprints[0]));
	on_cpu_path(bmi2 ? CPU_BMI2 : CPU_PORTABLE, survey_words, encoder, parser.at);

	while (parser.at < encoder->end) {
		long stop = lower(parser.at + RUN_PROBE, encoder->end);
		u64 word, difference;

		prefetch_piece(&encoder->prefetched, WRITER_BOOKS_END);
		do {
			word = word_at(encoder, parser.at);
			difference = word - word_at(encoder, parser.reference);
			if (select_equal(word, 0, 0, difference))
				break;
			list_token(&parser, WORD_TOKEN(word ? BASE_COPY : BASE_ZERO, 0));
		} while (likely(parser.at != stop));

		if (likely(parser.at != stop))
			parse_word(&parser, word, difference, bmi2);
		else if (stop < encoder->end)
			try_run(&parser);
	}
	encoder->lists.tokens_end = parser.event;
}

DEFINE_CPU_PATHS(void, parse_words, (struct tans_encoder *encoder), (encoder, WITH_BMI2))

void kcodec_tans_parse_words(struct tans_encoder *encoder)
{
	if (!encoder->start)
		encoder->prefetched = WRITER_BOOKS_START;
	encoder->constants = word_constants();
	encoder->after_move = encoder->start;
	on_cpu_path(encoder->path, parse_words, encoder);
	*encoder->lists.moves_end++ = NUMBER_EVENT(CONTEXT_MOVE, MOVE_END);
}
