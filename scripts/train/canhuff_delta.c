// SPDX-License-Identifier: GPL-2.0-only
/* Trains the tables of canhuff's delta mode: the masks, the token books and a book of lengths. */
#include <stdlib.h>

/* The encoder's own parser says what there will be to code. It needs no tables. */
#include "codecs/canhuff/delta_choice.c"
#include "codecs/canhuff/delta_parse.c"
#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"

/* A shape is a set of fields in which an XOR is not zero, numbered by hash_fields(). */
#define SHAPES		BIT(DELTA_FIELDS)
#define MAX_CANDIDATES	256

struct candidate {
	u64 mask;
	u64 uses;
	unsigned int bits;	/* of its literals and, roughly, of its token */
};

static struct kcodec_canhuff_delta_tables tables;
static struct delta_encoder encoder;

static struct {
	u64 fields;		/* all of their bits */
	u64 count;
} shapes[SHAPES];

static struct candidate candidates[MAX_CANDIDATES];
static size_t candidate_count;

/* The bits below field @index, which may be DELTA_FIELDS for all of them. */
static u64 below_field(size_t index)
{
	u64 tops = DELTA_FIELD_TOPS;

	if (!index)
		return 0;
	while (--index)
		tops &= tops - 1;
	return tops ^ (tops - 1);
}

/* All the bits of each field i for which @set has bit i. */
static u64 fields_of(size_t set)
{
	u64 fields = 0;

	for (size_t i = 0; i < DELTA_FIELDS; i++)
		if (set & BIT(i))
			fields |= below_field(i + 1) ^ below_field(i);
	return fields;
}

static void list_shapes(void)
{
	for (size_t set = 0; set < SHAPES; set++)
		shapes[hash_fields(fields_of(set))].fields = fields_of(set);
}

/* Every mask that the format allows and that is made of whole fields. */
static void list_candidates(void)
{
	for (size_t shape = 0; shape < SHAPES; shape++) {
		u64 mask = shapes[shape].fields;

		if (delta_mask_is_valid(mask))
			candidates[candidate_count++] = (struct candidate){
				.mask = mask,
				.bits = count_ones(mask),
			};
	}
}

/* The cheapest candidate that covers @fields, other than @except. The full mask covers all. */
static size_t cheapest_cover(u64 fields, size_t except)
{
	size_t best = except;

	for (size_t i = 0; i < candidate_count; i++)
		if (i != except && !(fields & ~candidates[i].mask) &&
		    (best == except || candidates[i].bits < candidates[best].bits))
			best = i;
	return best;
}

/* Sends each shape to its cheapest mask, and prices the masks by how often that chose them. */
static void price_candidates(void)
{
	u64 total = 1;

	for (size_t i = 0; i < candidate_count; i++)
		candidates[i].uses = 0;
	for (size_t shape = 0; shape < SHAPES; shape++) {
		candidates[cheapest_cover(shapes[shape].fields, SIZE_MAX)].uses +=
			shapes[shape].count;
		total += shapes[shape].count;
	}
	for (struct candidate *c = candidates; c < candidates + candidate_count; c++)
		c->bits = count_ones(c->mask) +
			  bits_for(min_t(u64, total / (c->uses + 1), BIT(DELTA_CODE_BITS) - 1));
}

/* Drops the mask whose shapes lose the fewest bits by it, but never the empty or the full one. */
static void drop_candidate(void)
{
	u64 loss[MAX_CANDIDATES] = { 0 };
	size_t drop = SIZE_MAX;

	for (size_t shape = 0; shape < SHAPES; shape++) {
		size_t best = cheapest_cover(shapes[shape].fields, SIZE_MAX);
		size_t second = cheapest_cover(shapes[shape].fields, best);
		unsigned int extra_bits = candidates[second].bits - candidates[best].bits;

		loss[best] += shapes[shape].count * extra_bits;
	}
	for (size_t i = 0; i < candidate_count; i++)
		if (candidates[i].mask && ~candidates[i].mask &&
		    (drop == SIZE_MAX || loss[i] < loss[drop]))
			drop = i;
	candidates[drop] = candidates[--candidate_count];
}

/* The empty mask must be number 0. The commonest follow, so that they share cache lines. */
static int compare_candidates(const void *left, const void *right)
{
	const struct candidate *a = left, *b = right;

	if (!a->mask != !b->mask)
		return a->mask ? 1 : -1;
	if (a->uses != b->uses)
		return a->uses < b->uses ? 1 : -1;
	return (a->mask > b->mask) - (a->mask < b->mask);
}

static void train_masks(void)
{
	list_candidates();
	for (price_candidates(); candidate_count > DELTA_TREND; price_candidates())
		drop_candidate();
	qsort(candidates, candidate_count, sizeof(*candidates), compare_candidates);

	for (size_t i = 0; i < DELTA_MASKS; i++)
		delta_set_mask(&tables.masks, i, i == DELTA_TREND ? 0 : candidates[i].mask);
	for (size_t set = 0; set < SHAPES; set++) {
		size_t mask = cheapest_cover(fields_of(set), SIZE_MAX);

		tables.mask_by_hash[hash_fields(fields_of(set))] = mask;
		tables.mask_by_fields[set] = mask;
	}
}

static bool is_trend(bool has_trends, size_t diff)
{
	return has_trends && !trend_error(&encoder, encoder.window, encoder.owners[diff]);
}

/* Every page counts, since the choice between tokens and an own code needs the masks first. */
static void count_shapes(const u8 *page)
{
	bool has_trends;

	kcodec_delta_begin(&encoder, page, 0, CORPUS_PAGE_SIZE);
	kcodec_delta_parse(&encoder, encoder.word_count);
	has_trends = kcodec_delta_has_trends(&encoder);
	shapes[hash_fields(0)].count += encoder.word_count - encoder.diff_count;
	for (size_t i = 0; i < encoder.diff_count; i++)
		shapes[hash_fields(encoder.diffs[i])].count += !is_trend(has_trends, i);
}

static void add_tokens(struct samples *samples)
{
	u32 counts[DELTA_TOKENS] = { 0 };
	bool has_trends;

	kcodec_delta_parse(&encoder, encoder.word_count);
	has_trends = kcodec_delta_has_trends(&encoder);
	for (size_t i = 0; i < encoder.diff_count; i++) {
		size_t mask = mask_for(&tables, encoder.diffs[i], false);

		if (is_trend(has_trends, i))
			mask = DELTA_TREND;
		encoder.tokens[encoder.owners[i]] += 2 * mask;
	}
	for (size_t i = 0; i < encoder.word_count; i++)
		counts[(u8)encoder.tokens[i]]++;
	samples_add(samples, counts, DELTA_TOKENS);
}

static void train_token_books(const struct samples *samples)
{
	static const struct book_layout layout = { { { DELTA_TOKENS, DELTA_CODE_BITS } } };
	static struct book books[DELTA_BOOKS];

	train_books(samples, &layout, books, DELTA_BOOKS);
	for (size_t i = 0; i < DELTA_BOOKS; i++) {
		struct delta_book *book = &tables.books[i];
		u16 codewords[DELTA_TOKENS];

		make_codewords(books[i].lengths, DELTA_TOKENS, codewords);
		for (size_t token = 0; token < DELTA_TOKENS; token++) {
			book->codewords[token] = CODEWORD_VALUE(codewords[token]);
			book->lengths[token] = CODEWORD_LENGTH(codewords[token]);
			fill_table(book->table, DELTA_CODE_BITS, codewords[token],
				   token << 8 | book->lengths[token]);
		}
	}
	make_prices(books, DELTA_BOOKS, DELTA_TOKENS, tables.prices);
}

static void train(const struct corpus *corpus)
{
	u64 length_pairs[LENGTH_PAIRS] = { 0 };
	struct samples samples = { 0 };

	list_shapes();
	for (size_t i = 0; i < corpus->pages; i++)
		count_shapes(corpus_page(corpus, i));
	train_masks();

	for (size_t i = 0; i < corpus->pages; i++) {
		const u8 *page = corpus_page(corpus, i);
		enum delta_block_kind kind;

		kind = kcodec_delta_choose(&tables, &encoder, page, 0, CORPUS_PAGE_SIZE);
		if (kind == DELTA_BLOCK_TOKENS)
			add_tokens(&samples);
		else if (kind == DELTA_BLOCK_OWN_CODE)
			count_length_pairs(length_pairs, page, CORPUS_PAGE_SIZE);
	}
	train_length_book(length_pairs, &tables.length_book);
	train_token_books(&samples);
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	train(&corpus);

	emit_begin("kcodec_canhuff_delta", "codecs/canhuff/delta.h");
	for (size_t i = 0; i < DELTA_BOOKS; i++) {
		emit_open(".books[%zu]", i);
		emit_array(&tables.books[i], table, u16, BIT(DELTA_CODE_BITS));
		emit_array(&tables.books[i], codewords, u64, DELTA_TOKENS);
		emit_array(&tables.books[i], lengths, u8, DELTA_TOKENS);
		emit_close();
	}
	emit_open(".masks");
	emit_array(&tables.masks, masks, u64, DELTA_MASKS);
	emit_array(&tables.masks, literal_bytes, u64, DELTA_MASKS);
	emit_array(&tables.masks, reach, u64, DELTA_MASKS);
	emit_array(&tables.masks, low_run, u64, DELTA_MASKS);
	emit_array(&tables.masks, high_run, u64, DELTA_MASKS);
	emit_array(&tables.masks, gap_factor, u64, DELTA_MASKS);
	emit_array(&tables.masks, gap, u8, DELTA_MASKS);
	emit_close();
	emit_array(&tables, mask_by_fields, u8, SHAPES);
	emit_array(&tables, mask_by_hash, u8, SHAPES);
	emit_array(&tables, prices, u64, DELTA_TOKENS);
	emit_length_book(&tables.length_book);
	emit_end();
	return 0;
}
