// SPDX-License-Identifier: GPL-2.0-only
/* Decodes the tokens of a block into recipes, and then its digits. */
#include "codecs/rans/decoder.h"
#include "codecs/rans/prefetch.h"

/* The three terms of a recipe as one word. What spills into the note is overwritten. */
#define TERMS(plus, also_plus, minus) \
	((u64)(plus) + ((u64)(also_plus) << 16) + ((u64)(minus) << 32))

/* A term lies at most MAX_WORDS back, which 16 signed bits can say. */
static_assert(sizeof(struct recipe) == WORD_SIZE && MAX_WORDS <= BIT(15));

/* This stays in memory, which leaves the registers to the loop over plain tokens. */
struct token_reader {
	u64 terms[BASE_SHIFT + 1];	/* of each near base, at the current distance */
	struct distances distances;
	const struct recipe *first;	/* that of the first word of the data */
	struct recipe *end;		/* of the block */
	struct gap *gap;
	unsigned long prefetch_base;
};

static __always_inline void set_distances(struct token_reader *reader, struct distances distances)
{
	u64 back = (u16)-distances.first;

	reader->distances = distances;
	reader->terms[BASE_COPY] = TERMS(back, 0, 0);
	reader->terms[BASE_TREND] = select_below(distances.first, MAX_TREND_DISTANCE + 1,
						 TERMS(back, back, 2 * back), TERMS(back, 0, 0));
	reader->terms[BASE_SHIFT] = TERMS(back, (u16)-1, back - 1);
}

static __always_inline void write_recipe(struct recipe *recipe, u64 terms, size_t note)
{
	store_word(recipe, terms);
	recipe->note = note;
}

/* Appends the table of each of @token's digits, and returns the end of those tables. */
static __always_inline u8 *list_digits(u8 *digit, size_t token)
{
	copy_word(digit, TRAINED->digit_tables[token]);
	return digit + TRAINED->digit_counts[token];
}

/* Fills in a run of @words from @recipe on. Returns its end, or NULL if it is not valid. */
static noinline struct recipe *expand_run(struct token_reader *reader, struct recipe *recipe,
					  size_t token, size_t words)
{
	size_t index = recipe - reader->first, room = reader->end - recipe;
	size_t note = note_in_run(token);

	if (words == RUN_TO_END)
		words = room;
	if (words > room || token > TOKEN_TEXT)
		return NULL;
	if (token == TOKEN_COPIES) {
		for (size_t i = 0; i < words; i++)
			write_recipe(&recipe[i], reader->terms[BASE_COPY], note);
		return recipe + words;
	}

	*reader->gap++ = (struct gap){ index, index + words, token == TOKEN_TEXT };
	/* Most gaps take one round. The notes beyond them are written again in their turn. */
	for (size_t done = 0; done < words; done += NOTES_AT_ONCE) {
		unroll_by(8)
		for (size_t i = 0; i < NOTES_AT_ONCE; i++)
			recipe[done + i].note = note;
	}
	return recipe + words;
}

/*
 * Fills in the @recipe for a token with a far base. Returns the current distance
 * after it, or 0 if its own distance is not valid.
 */
static __always_inline size_t read_far_copy(struct token_reader *reader, struct rans_decoder *coder,
					    struct recipe *recipe, size_t token)
{
	size_t distance, index = recipe - reader->first;
	struct distances moved;

	if (token % 4 >= BASE_NEW % 4) {
		distance = get_number(coder, distance_context(token, index));
		if (unlikely(distance - 1 >= index))
			return 0;
	} else {
		distance = select_equal(token % 4, BASE_SECOND % 4, reader->distances.second,
					reader->distances.third);
	}
	moved = move_distances(reader->distances, token, distance);
	set_distances(reader, moved);
	write_recipe(recipe, TERMS((u16)-distance, 0, 0),
		     NOTE(token, NOTE_TOKEN((recipe - moved.first)->note) == token));
	return moved.first;
}

/* Both tables are looked up while @symbol, that of a plain token, is still being decoded. */
static __always_inline const struct rans_table *table_after(size_t symbol, size_t next_note)
{
	const u16 *places = &TRAINED->places[token_context(next_note, 0)];

	return select_table(symbol, SAME_TOKEN, table_at(places[LAST_REPEATED]),
			    table_at(places[LAST_CHANGED]));
}

/*
 * Returns the end of the digits' tables, or NULL if a token is not valid. @own is
 * the block's own table for tokens, or NULL.
 */
static __always_inline u8 *read_tokens(struct decoder *decoder, struct token_reader *reader,
				       struct recipe *recipe, const struct rans_table *own)
{
	struct rans_decoder coder = decoder->coder;
	u8 *digit = decoder->digits;
	long back = -(long)reader->distances.first;
	size_t last = LAST_RUN;

	do {
		size_t note = recipe[back].note, token;
		const struct rans_table *table = own ?: table_for(token_context(note, last));

		for (;;) {
			size_t symbol = rans_get(&coder, table);
			size_t own_note = select_equal(symbol, SAME_TOKEN, note | NOTE(0, 1),
						       NOTE(symbol - 1, 0));

			token = NOTE_TOKEN(own_note);
			if (unlikely(token >= PLAIN_TOKENS))
				break;
			write_recipe(recipe, reader->terms[token % 4], own_note);
			digit = list_digits(digit, token);
			if (unlikely(++recipe == reader->end))
				goto done;
			note = recipe[back].note;
			table = own ?: table_after(symbol, note);
			prefetch_for_digits(reader->prefetch_base, recipe);
		}

		if (unlikely(TOKEN_FORM(token) == FORMS)) {
			recipe = expand_run(reader, recipe, token,
					    get_number(&coder, run_context(token, note)));
			if (!recipe)
				return NULL;
			last = LAST_RUN;
		} else {
			back = -(long)read_far_copy(reader, &coder, recipe++, token);
			if (!back)
				return NULL;
			digit = list_digits(digit, token);
			prefetch_for_digits(reader->prefetch_base, recipe);
			last = LAST_MOVED;
		}
	} while (recipe < reader->end);
done:
	decoder->coder = coder;
	return digit;
}

DEFINE_CPU_PATHS(u8 *, read_tokens,
		 (struct decoder *decoder, struct token_reader *reader, struct recipe *recipe),
		 (decoder, reader, recipe, NULL))

static noinline u8 *read_own_tokens(struct decoder *decoder, struct token_reader *reader,
				    struct recipe *recipe)
{
	return read_tokens(decoder, reader, recipe, &decoder->own_tables[FAMILY_TOKENS]);
}

static noinline void read_digits(struct decoder *decoder, const u8 *end)
{
	struct rans_decoder coder = decoder->coder;

	if (unlikely(decoder->own_families & BIT(FAMILY_DIGITS))) {
		for (u8 *digit = decoder->digits; digit < end; digit++)
			*digit = rans_get(&coder, &decoder->own_tables[FAMILY_DIGITS]);
	} else {
		unroll_by(3)
		for (u8 *digit = decoder->digits; digit < end; digit++)
			*digit = rans_get(&coder, table_at(TABLE_PLACE(*digit)));
	}
	decoder->coder = coder;
}

bool kcodec_rans_read_tokens(struct decoder *decoder, size_t start, size_t end)
{
	struct recipe *recipes = decoder->recipes + PREFIX_NOTES;
	struct token_reader reader;
	const u8 *digits_end;

	reader.terms[BASE_ZERO] = TERMS(0, 0, 0);
	set_distances(&reader, decoder->distances);
	reader.first = recipes;
	reader.end = recipes + end;
	reader.gap = decoder->gaps;
	reader.prefetch_base = digit_prefetch_base(recipes + start);
	if (unlikely(decoder->own_families & BIT(FAMILY_TOKENS)))
		digits_end = read_own_tokens(decoder, &reader, recipes + start);
	else
		digits_end = on_cpu_path(decoder->path, read_tokens, decoder, &reader,
					 recipes + start);
	if (!digits_end)
		return false;
	*reader.gap = (struct gap){ end, end, false };
	decoder->distances = reader.distances;

	prefetch_bytes(kcodec_forms, sizeof(kcodec_forms));
	read_digits(decoder, digits_end);
	return decoder->coder.in <= decoder->input_end;
}
