// SPDX-License-Identifier: GPL-2.0-only
/*
 * Parses a block, word by word and greedily. A word that is zero, or equals the word at the
 * current distance, is plain and needs no search. Many plain words in a row become a run.
 * choose_token.h finds the token for any other word.
 *
 * Strings and unaligned data are cheaper as text, which parse_text.c codes byte by byte.
 * They show as wide words, whose top two bytes are not both zero. A dear wide word starts
 * a stretch, which lasts as long as the words are wide. A stretch of printable bytes
 * becomes text at once. Any other gets a trial: it is parsed as words, and if those are
 * dear, again as text. The cheaper parse stays.
 *
 * A price counts eighths of a bit. The tuned numbers suit the training pages.
 */
#include "codecs/rans/choose_token.h"
#include "search/content.h"
#include "search/layout.h"

/* These are the fewest words in a run. Shorter runs would save time, but cost more bits. */
#define SHORTEST_ZEROS		16
#define SHORTEST_COPIES		32

static_assert(SHORTEST_COPIES <= AHEAD_WORDS);

/*
 * A wide word starts a stretch if its price is above COSTLY_WORD, or above COSTLY_COPY if
 * it is an exact copy. Lower prices find more text, but more words are parsed twice.
 */
#define COSTLY_WORD		220
#define COSTLY_COPY		120

/*
 * A trial parses its stretch as text if the words' price exceeds TRIAL_PRICE, plus
 * TRIAL_WORD_PRICE for each word. From LONG_STRETCH words on, LONG_TRIAL_WORD_PRICE takes
 * the place of that. Lower prices again trade speed for size.
 */
#define LONG_STRETCH		32
#define TRIAL_PRICE		200
#define TRIAL_WORD_PRICE	120
#define LONG_TRIAL_WORD_PRICE	60

/*
 * A trial is cut short if its first SAMPLE_WORDS have a mean price of HOPELESS_WORD or more.
 * The text then wins if it costs less than SURE_EIGHTHS / 8 of what all the words would at
 * that rate. A smaller sample or a larger share saves time, and picks wrongly more often.
 */
#define SAMPLE_WORDS		96
#define HOPELESS_WORD		220
#define SURE_EIGHTHS		6

/*
 * A word's shape tells which of its bytes are zero, and aligned numbers have few shapes. In
 * a block with more than MIXED_SHAPES, a single narrow word does not end a stretch. With
 * more than BYTE_STREAM_SHAPES, the whole block is one stretch. Lower counts try more as text.
 */
#define MIXED_SHAPES		24
#define BYTE_STREAM_SHAPES	48
/* This many are enough if a sample looks like machine code. That gains 1% on x86 code. */
#define PACKED_SHAPES		40

/* A trial assumes these prices for a plain word, and for the token and length of a text. */
#define PLAIN_WORD_PRICE	16
#define TEXT_OVERHEAD		100

struct parser {
	struct distances distances;
	u32 last;
	u32 *event;
	size_t digit_count;
};

/**
 * struct trial - a stretch of words that may be cheaper as text
 * @is_open: the parser is within such a stretch
 * @price: of the words so far
 * @text_price: of the whole stretch as text
 * @start: the first word
 * @end: the word after the last
 * @stop: where the trial is judged next. Without a trial, it is the end of the block.
 * @before: the parser as it was at @start
 * @offsets: the encoder's offsets before the text, so that it can be taken back
 * @entry_count: the encoder's count of entries before the text
 * @text_end: the end of the events before the text, or NULL if there is no text yet
 */
struct trial {
	bool is_open;
	u32 price, text_price;
	size_t start, end, stop;
	struct parser before;
	struct offsets offsets;
	size_t entry_count;
	u32 *text_end;
};

static __always_inline u16 *notes_of(struct encoder *encoder)
{
	return encoder->notes + PREFIX_NOTES;
}

static __always_inline void list_token(struct parser *parser, size_t token, size_t note)
{
	*parser->event++ = EVENT(token_context(note, parser->last), token_symbol(token, note));
}

/* Returns the word's own note. */
static __always_inline size_t list_plain_token(struct parser *parser, size_t token, size_t note)
{
	list_token(parser, token, note);
	parser->last = NOTE_TOKEN(note) == token ? LAST_REPEATED : LAST_CHANGED;
	return NOTE(token, parser->last);
}

static __always_inline void list_word(struct encoder *encoder, struct parser *parser, size_t index,
				      size_t note, struct choice choice)
{
	u16 *own_note = notes_of(encoder) + index;
	size_t token = choice.token, events;

	store_word(encoder->digits + parser->digit_count, choice.digits);
	copy_word(encoder->digit_tables + parser->digit_count, TRAINED->digit_tables[token]);
	parser->digit_count += TRAINED->digit_counts[token];
	if (token < PLAIN_TOKENS) {
		*own_note = list_plain_token(parser, token, note);
		return;
	}

	list_token(parser, token, note);
	/* Listing the distance and then taking it back is faster than a branch. */
	events = list_number(parser->event, distance_context(token, index), choice.distance);
	parser->event += select_below(token % 4, BASE_NEW % 4, 0, events);
	parser->distances = move_distances(parser->distances, token, choice.distance);
	*own_note = NOTE(token, NOTE_TOKEN(*(own_note - parser->distances.first)) == token);
	parser->last = LAST_MOVED;
}

static noinline void list_run(struct encoder *encoder, struct parser *parser, size_t start,
			      size_t end, size_t token)
{
	size_t note = *(notes_of(encoder) + start - parser->distances.first);

	list_token(parser, token, note);
	parser->event += list_number(parser->event, run_context(token, note),
				     end == encoder->block_end ? RUN_TO_END : end - start);
	parser->last = LAST_RUN;
	fill_notes(encoder, start, end, note_in_run(token));
}

/* Tells from a few fingerprints whether a run of zeros or of copies may start at @index. */
static __always_inline bool run_may_start(const struct encoder *encoder, size_t index,
					  size_t distance)
{
	const u16 *here = fingerprints_of(encoder) + index, *back = here - distance;
	u64 nonzero = 0, changes = 0;

	unroll_by(3)
	for (size_t i = 0; i < 3; i++) {
		size_t in_zeros = (SHORTEST_ZEROS - 4) * i / 2;
		size_t in_copies = (SHORTEST_COPIES - 4) * i / 2;

		nonzero |= load_word(here + in_zeros);
		changes |= load_word(here + in_copies) ^ load_word(back + in_copies);
	}
	return !nonzero || !changes;
}

/* Lists the run that starts at @start, if there is one. Returns where it ends, or @start. */
static noinline size_t try_run(struct encoder *encoder, struct parser *parser, size_t start)
{
	size_t end = start, distance = parser->distances.first;

	while (end < encoder->block_end && !word_at(encoder, end))
		end++;
	if (end - start >= SHORTEST_ZEROS) {
		list_run(encoder, parser, start, end, TOKEN_ZEROS);
		return end;
	}

	end = start;
	while (end < encoder->block_end &&
	       word_at(encoder, end) == word_at(encoder, end - distance))
		end++;
	if (end - start < SHORTEST_COPIES)
		return start;
	list_run(encoder, parser, start, end, TOKEN_COPIES);
	return end;
}

/* No pointer and few numbers use the top two bytes of a word. */
static __always_inline bool is_wide(u64 word)
{
	return word >> 48;
}

static __always_inline bool text_may_start(const struct encoder *encoder, size_t index,
					   struct choice choice)
{
	u64 next = word_at(encoder, index + 1);

	if (!is_wide(word_at(encoder, index)))
		return false;
	if (TOKEN_FORM(choice.token))
		return choice.price > COSTLY_WORD;
	/* A copy that the next word does not continue may be the start of a similar string. */
	return choice.price > COSTLY_COPY && is_wide(next) &&
	       next != word_at(encoder, index + 1 - choice.distance);
}

/* Among unaligned bytes, a word has two zeros at its top by chance. */
static __always_inline bool is_narrow_by_chance(const struct encoder *encoder, size_t start,
						size_t index)
{
	return encoder->shapes > MIXED_SHAPES && index - start >= LONG_STRETCH / 2 &&
	       is_wide(word_at(encoder, index + 1));
}

/* Returns where the wide words from @start on end, and tells whether they are plainly text. */
static noinline size_t find_stretch(const struct encoder *encoder, size_t start, bool *is_text)
{
	size_t end = start, text_words = 0;

	for (bool text = false; end < encoder->block_end; end++) {
		u64 word = word_at(encoder, end);

		/* A string may end anywhere in a word. */
		text = word && (text || is_wide(word)) && looks_like_text(word, text);
		if (!text && !is_wide(word) && !is_narrow_by_chance(encoder, start, end))
			break;
		text_words += text;
	}
	*is_text = 5 * text_words >= 4 * (end - start);
	return end;
}

static __always_inline void open_trial(struct trial *trial, const struct parser *parser,
				       size_t start, size_t end, u32 first_price)
{
	trial->is_open = true;
	trial->price = first_price;
	trial->start = start;
	trial->end = end;
	trial->stop = min_t(size_t, end, start + SAMPLE_WORDS);
	trial->before = *parser;
	trial->text_end = NULL;
}

/* Lists the trial's words up to @end as text. Their tokens stay until the trial is judged. */
static void parse_trial_as_text(struct encoder *encoder, struct trial *trial, size_t end)
{
	trial->offsets = encoder->offsets;
	trial->entry_count = encoder->entry_count;
	trial->text_end = encoder->text_end;
	trial->text_price = kcodec_rans_parse_text(encoder, trial->start, end) + TEXT_OVERHEAD;
	trial->end = end;
}

/*
 * Judges a trial that has got to @index, which is at or beyond its @stop, and
 * either closes it or moves the @stop on. Returns the index of the next word.
 */
static noinline size_t judge_trial(struct encoder *encoder, struct parser *parser,
				   struct trial *trial, size_t index)
{
	u32 words = index - trial->start, price = trial->price;
	u32 word_price = words < LONG_STRETCH ? TRIAL_WORD_PRICE : LONG_TRIAL_WORD_PRICE;

	if (index < trial->end) {
		/* The words so far are a sample. Text that beats them by far wins at once. */
		trial->stop = trial->end;
		if (price < HOPELESS_WORD * words)
			return index;
		parse_trial_as_text(encoder, trial, trial->end);
		price = price / words * (trial->end - trial->start) * SURE_EIGHTHS / 8;
		if (trial->text_price >= price)
			return index;
	} else if (!trial->text_end && price > TRIAL_PRICE + word_price * words) {
		parse_trial_as_text(encoder, trial, index);
	}

	trial->is_open = false;
	if (!trial->text_end)
		return index;
	if (trial->text_price >= price) {
		encoder->offsets = trial->offsets;
		encoder->entry_count = trial->entry_count;
		encoder->text_end = trial->text_end;
		return index;
	}
	*parser = trial->before;
	list_run(encoder, parser, trial->start, trial->end, TOKEN_TEXT);
	return trial->end;
}

/* With 32-bit registers, the search spills so much that it needs a stack frame of its own. */
static noinline struct choice choose_apart(struct encoder *encoder, const struct parser *parser,
					   size_t index, size_t note)
{
	return choose_token(encoder, &parser->distances, index, note, parser->last, false);
}

/* Lists the word at @index, or a run that starts there. Returns the index of the next word. */
static __always_inline size_t parse_word(struct encoder *encoder, struct parser *parser,
					 struct trial *trial, size_t index, bool bmi2)
{
	size_t distance = parser->distances.first, end;
	size_t note = *(notes_of(encoder) + index - distance);
	u64 word = word_at(encoder, index);
	struct choice choice;
	bool is_text;

	/* Half of all words are zeros or plain copies, and need no search. */
	if (!select_equal(word, 0, 0, word ^ word_at(encoder, index - distance))) {
		if (unlikely(run_may_start(encoder, index, distance))) {
			end = try_run(encoder, parser, index);
			if (end > index)
				return end;
		}
		trial->price += PLAIN_WORD_PRICE;
		notes_of(encoder)[index] =
			list_plain_token(parser, TOKEN(word ? BASE_COPY : BASE_ZERO, 0), note);
		return index + 1;
	}

	if (sizeof(long) < sizeof(word))
		choice = choose_apart(encoder, parser, index, note);
	else
		choice = choose_token(encoder, &parser->distances, index, note, parser->last, bmi2);
	trial->price += choice.price;
	if (unlikely(!trial->is_open && text_may_start(encoder, index, choice))) {
		end = find_stretch(encoder, index, &is_text);
		if (is_text) {
			list_run(encoder, parser, index, end, TOKEN_TEXT);
			kcodec_rans_parse_text(encoder, index, end);
			return end;
		}
		open_trial(trial, parser, index, end, choice.price);
	}
	list_word(encoder, parser, index, note, choice);
	return index + 1;
}

static noinline bool looks_packed(const struct encoder *encoder)
{
	const u8 *block = data_of(encoder) + WORD_SIZE * encoder->block_start;
	size_t size = WORD_SIZE * (encoder->block_end - encoder->block_start);

	return kcodec_guess_content(block, size).content == CONTENT_PACKED;
}

static __always_inline bool is_byte_stream(const struct encoder *encoder)
{
	return encoder->shapes > BYTE_STREAM_SHAPES ||
	       (encoder->shapes > PACKED_SHAPES && looks_packed(encoder));
}

static __always_inline void parse_words(struct encoder *encoder, bool bmi2)
{
	struct parser parser = { encoder->distances, LAST_RUN, encoder->tokens, 0 };
	size_t index = encoder->block_start;
	struct trial trial;

	survey_words(encoder);
	open_trial(&trial, &parser, index, encoder->block_end, 0);
	trial.is_open = is_byte_stream(encoder);
	while (index < encoder->block_end) {
		if (!trial.is_open)
			trial.stop = encoder->block_end;
		while (index < trial.stop)
			index = parse_word(encoder, &parser, &trial, index, bmi2);
		if (trial.is_open)
			index = judge_trial(encoder, &parser, &trial, index);
	}
	encoder->distances = parser.distances;
	encoder->tokens_end = parser.event;
	encoder->digit_count = parser.digit_count;
}

DEFINE_CPU_PATHS(void, parse_words, (struct encoder *encoder), (encoder, WITH_BMI2))

void kcodec_rans_parse_block(struct encoder *encoder, size_t at, size_t size)
{
	encoder->block_start = at / WORD_SIZE;
	encoder->block_end = DIV_ROUND_UP(at + size, WORD_SIZE);
	encoder->text_end = encoder->text;
	encoder->entry_count = 0;
	encoder->searches = 0;
	on_cpu_path(encoder->path, parse_words, encoder);
}
