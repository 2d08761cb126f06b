// SPDX-License-Identifier: GPL-2.0-only
/* Tables made from a block's own counts, for symbols that the trained tables fit badly. */
#include "codecs/rans/encoder.h"
#include "search/entropy.h"

/*
 * With fewer events than these, a family is not counted, since a table seldom pays.
 * Lower limits find a few more tables, at the cost of a histogram for more blocks.
 */
#define MANY_TOKEN_EVENTS	560
#define MANY_DIGITS		384
#define MANY_TEXT_EVENTS	512

/* A block with hardly any tokens is one long text, such as rows, where a table pays sooner. */
#define FEW_TOKEN_EVENTS	32
#define MANY_ROW_EVENTS		192

/* Sending a table has about this price, in eighths of a bit, and more for each symbol in it. */
#define TABLE_PRICE		1000
#define PRICE_PER_SYMBOL	28

/* A table must save this price, because reading it takes the decoder as long as 300 literals. */
#define TABLE_THRESHOLD		400

/* The sum of logarithms in own_price() has at most 13 bits for each of these symbols. */
static_assert(13ULL * LOG2_UNIT * BLOCK_BYTES <= ~0U && BLOCK_BYTES <= RANS_MAX_TOTAL);

#define GROUP(context)		((context) / CONTEXT_GROUP)
#define CONTEXT_AFTER_MATCH	(CONTEXT_LITERAL + 2 * 256 * AFTER_MATCH)

static_assert(!((CONTEXT_DISTANCE | CONTEXT_LITERAL | CONTEXT_CONTROL | CONTEXT_OFFSET | CONTEXTS) %
		CONTEXT_GROUP));

const u8 kcodec_rans_group_families[] = {
	[GROUP(CONTEXT_TOKEN) ... GROUP(CONTEXT_DISTANCE) - 1] = FAMILY_TOKENS,
	[GROUP(CONTEXT_DISTANCE) ... GROUP(CONTEXT_LITERAL) - 1] = NO_FAMILY,
	[GROUP(CONTEXT_LITERAL) ... GROUP(CONTEXT_AFTER_MATCH) - 1] = FAMILY_LITERALS,
	[GROUP(CONTEXT_AFTER_MATCH) ... GROUP(CONTEXT_CONTROL) - 1] = FAMILY_DIFFERENCES,
	[GROUP(CONTEXT_CONTROL) ... GROUP(CONTEXT_OFFSET) - 1] = FAMILY_CONTROLS,
	[GROUP(CONTEXT_OFFSET) ... GROUP(CONTEXTS) - 1] = FAMILY_OFFSETS,
	[GROUP(RAW_BITS(0))] = NO_FAMILY,
};

/* Estimates the price of symbols with these @counts in a table of their own, with the table. */
static u32 own_price(struct own_tables *own, const u32 *counts)
{
	u32 total = 0, logs = 0, used = 0;
	u16 *used_counts = own->frequencies;

	unroll_by(4)
	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		used_counts[used] = counts[s];
		used += counts[s] != 0;
	}
	for (size_t i = 0; i < used; i++) {
		total += used_counts[i];
		logs += used_counts[i] * fine_log2(used_counts[i]);
	}
	return (total * fine_log2(total) - logs) / (LOG2_UNIT / RANS_BIT_PRICE) +
	       TABLE_PRICE + PRICE_PER_SYMBOL * used + TABLE_THRESHOLD;
}

/* Each of the next functions returns a bit for each family that is cheaper with a table. */
static unsigned int weigh_family(struct own_tables *own, size_t family, u32 trained_price)
{
	return (own_price(own, own->counts[family]) < trained_price) << family;
}

static unsigned int weigh_tokens(const struct encoder *encoder, struct own_tables *own)
{
	u32 *counts = memset(own->counts[FAMILY_TOKENS], 0, sizeof(*own->counts)), price = 0;

	for (const u32 *event = encoder->tokens; event < encoder->tokens_end; event++) {
		size_t context = EVENT_CONTEXT(*event), symbol = EVENT_SYMBOL(*event);
		bool is_token = context < CONTEXT_DISTANCE;

		/* Distances come at random, so multiplying is faster than a branch. */
		counts[symbol] += is_token;
		price += is_token * price_of(is_token * context, symbol);
	}
	return weigh_family(own, FAMILY_TOKENS, price);
}

static unsigned int weigh_digits(const struct encoder *encoder, struct own_tables *own)
{
	u32 *counts = memset(own->counts[FAMILY_DIGITS], 0, sizeof(*own->counts)), price = 0;

	for (size_t i = 0; i < encoder->digit_count; i++) {
		counts[encoder->digits[i]]++;
		price += TRAINED->prices[encoder->digit_tables[i]][encoder->digits[i]];
	}
	return weigh_family(own, FAMILY_DIGITS, price);
}

static __always_inline u8 difference_in(u32 event)
{
	return difference_symbol(EVENT_SYMBOL(event), EVENT_EXPECTED(event));
}

/*
 * The bytes after a match either have a table of differences, or are literals
 * like the others. This leaves the counts of the better way in place.
 */
static unsigned int weigh_literals(struct own_tables *own, const u32 *trained)
{
	u32 *literals = own->counts[FAMILY_LITERALS];
	u32 *after_match = own->counts[FAMILY_DIFFERENCES];
	u32 trained_joined = trained[FAMILY_LITERALS] + trained[FAMILY_DIFFERENCES];
	u32 alone = own_price(own, literals), joined;

	for (size_t s = 0; s < RANS_SYMBOLS; s++)
		after_match[s] += literals[s];
	joined = own_price(own, after_match);
	if (own_price(own, own->as_differences) + min_t(u32, alone, trained[FAMILY_LITERALS]) <
	    min_t(u32, joined, trained_joined)) {
		memcpy(after_match, own->as_differences, sizeof(*own->counts));
		return BIT(FAMILY_DIFFERENCES) |
		       (alone < trained[FAMILY_LITERALS]) << FAMILY_LITERALS;
	}
	memcpy(literals, after_match, sizeof(*own->counts));
	return (joined < trained_joined) << FAMILY_LITERALS;
}

static unsigned int weigh_text(const struct encoder *encoder, struct own_tables *own)
{
	u32 prices[NO_FAMILY + 1] = { 0 };

	for (size_t family = FAMILY_LITERALS; family <= NO_FAMILY; family++)
		memset(own->counts[family], 0, sizeof(*own->counts));
	memset(own->as_differences, 0, sizeof(own->as_differences));
	/* The kinds of event come at random, so none gets a branch. */
	for (const u32 *event = encoder->text; event < encoder->text_end; event++) {
		size_t context = EVENT_CONTEXT(*event), family = family_of(context);

		prices[family] += price_of(lower(context, CONTEXTS - 1), EVENT_SYMBOL(*event));
		own->counts[family][EVENT_SYMBOL(*event)]++;
		own->as_differences[difference_in(*event)] += family == FAMILY_DIFFERENCES;
	}
	return weigh_literals(own, prices) |
	       weigh_family(own, FAMILY_CONTROLS, prices[FAMILY_CONTROLS]) |
	       weigh_family(own, FAMILY_OFFSETS, prices[FAMILY_OFFSETS]);
}

static void turn_into_differences(struct encoder *encoder)
{
	for (u32 *event = encoder->text; event < encoder->text_end; event++)
		*event = select_equal(family_of(EVENT_CONTEXT(*event)), FAMILY_DIFFERENCES,
				      EVENT(EVENT_CONTEXT(*event), difference_in(*event)), *event);
}

static void make_table(struct own_tables *own, size_t family)
{
	u32 frequency = 0;

	kcodec_rans_normalize(own->counts[family], own->frequencies);
	kcodec_rans_build(&own->tables[family], own->frequencies);
	own->serving[family] = &own->tables[family];
	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		size_t context = frequency_context(family, frequency);

		frequency = own->frequencies[s];
		own->end += list_number(own->end, context, frequency);
	}
}

void kcodec_rans_choose_own_tables(struct encoder *encoder)
{
	size_t token_events = encoder->tokens_end - encoder->tokens;
	size_t text_events = encoder->text_end - encoder->text;
	struct own_tables *own = &encoder->own;

	own->families = 0;
	if (token_events >= MANY_TOKEN_EVENTS)
		own->families |= weigh_tokens(encoder, own);
	if (encoder->digit_count >= MANY_DIGITS)
		own->families |= weigh_digits(encoder, own);
	if (text_events >= (token_events < FEW_TOKEN_EVENTS ? MANY_ROW_EVENTS : MANY_TEXT_EVENTS))
		own->families |= weigh_text(encoder, own);

	own->end = own->events;
	*own->end++ = EVENT(CONTEXT_OWN_FAMILIES, own->families);
	memset(own->serving, 0, sizeof(own->serving));
	for (size_t family = 0; own->families >> family; family++)
		if (own->families & BIT(family))
			make_table(own, family);
	if (own->families & BIT(FAMILY_DIFFERENCES))
		turn_into_differences(encoder);
	else
		own->serving[FAMILY_DIFFERENCES] = own->serving[FAMILY_LITERALS];
}
