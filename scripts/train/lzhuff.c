// SPDX-License-Identifier: GPL-2.0-only
/* Trains lzhuff's books on what its parser makes of the pages. */
#include "codecs/lzhuff/classes.c"
#include "codecs/lzhuff/classes.h"
#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"

/* Far offsets occur only in large inputs, so one run of pages in so many is also taken as one. */
#define LARGE_INPUT_STEP	8
#define LARGE_INPUT_PAGES	(KCODEC_MAX_SIZE / CORPUS_PAGE_SIZE)
/* Blocks with fewer seldom get a code of their own. */
#define OWN_CODE_LITERALS	1000

static struct lzhuff_tables tables;

struct lessons {
	struct samples sequences, literals;
	u64 length_pairs[LENGTH_PAIRS];
};

/* Where two classes hold a value, the later one wins: it is the narrower. */
static void index_classes(const struct value_classes *classes, size_t count,
			  size_t (*key)(size_t value), u8 *index)
{
	for (size_t class = 0; class < count; class++)
		for (size_t extra = 0; extra <= classes->mask[class]; extra++)
			index[key(classes->base[class] + extra * classes->step[class])] = class;
}

static void copy_classes(void)
{
	tables.counts = kcodec_lzhuff_count_classes;
	tables.offsets = kcodec_lzhuff_offset_classes;
	tables.lengths = kcodec_lzhuff_length_classes;
	index_classes(&tables.counts, COUNT_CLASSES, count_key, tables.count_class);
	index_classes(&tables.offsets, OFFSET_CLASSES, offset_key, tables.offset_class);
	index_classes(&tables.lengths, LENGTH_CLASSES, length_key, tables.length_class);
}

static void learn_from(struct lessons *lessons, const u8 *data, size_t size)
{
	static struct match_finder finder;

	kcodec_match_finder_init(&finder, data, size);
	for (size_t at = 0; at < size; at += MATCH_BLOCK_SIZE) {
		u32 counts[SEQUENCE_SYMBOLS] = { 0 };

		kcodec_match_finder_parse(&finder, at, MATCH_BLOCK_SIZE, CPU_PORTABLE);
		for (size_t i = 0; i < finder.sequence_count; i++) {
			const struct sequence *sequence = &finder.sequences[i];

			counts[head_symbol(offset_class(&tables, sequence),
					   count_class(&tables, sequence))]++;
			counts[HEADS + length_class(&tables, sequence)]++;
		}
		samples_add(&lessons->sequences, counts, SEQUENCE_SYMBOLS);
		samples_add_bytes(&lessons->literals, finder.literals, finder.literal_count);
		if (finder.literal_count >= OWN_CODE_LITERALS)
			count_length_pairs(lessons->length_pairs, finder.literals,
					   finder.literal_count);
	}
}

static void make_head_tables(struct sequence_book *book, const u8 *lengths)
{
	huffman_by_length counts = { 0 };

	for (size_t head = 0; head < HEADS; head++)
		counts[lengths[head]]++;
	kcodec_huffman_first_codewords(counts, book->first_codeword);
	for (size_t length = HEAD_MAX_BITS - 1; length > HEAD_TABLE_BITS; length--)
		book->first_long_head[length] = book->first_long_head[length + 1] +
						counts[length + 1];

	for (size_t head = 0; head < HEADS; head++) {
		size_t offset = head / COUNT_CLASSES, count = head % COUNT_CLASSES;
		size_t length = lengths[head], codeword = CODEWORD_VALUE(book->codewords[head]);
		size_t extra_bits = tables.offsets.bits[offset] + tables.counts.bits[count];
		u16 entry = HEAD_ENTRY(offset, count, length + extra_bits);

		if (length <= HEAD_TABLE_BITS) {
			fill_table(book->heads, HEAD_TABLE_BITS, book->codewords[head], entry);
		} else {
			book->heads[codeword >> (length - HEAD_TABLE_BITS)] = HEAD_IS_LONG;
			book->long_heads[book->first_long_head[length] + codeword -
					 book->first_codeword[length]] = entry;
		}
	}
}

static void make_sequence_book(struct sequence_book *book, const u8 *lengths)
{
	make_codewords(lengths, HEADS, book->codewords);
	make_codewords(lengths + HEADS, LENGTH_CLASSES, book->codewords + HEADS);
	make_head_tables(book, lengths);
	for (size_t i = 0; i < LENGTH_CLASSES; i++)
		fill_table(book->lengths, LENGTH_TABLE_BITS, book->codewords[HEADS + i],
			   LENGTH_ENTRY(tables.lengths.base[i], lengths[HEADS + i]));
}

static void train(const struct corpus *corpus)
{
	static const struct book_layout layout = { {
		{ HEADS, HEAD_MAX_BITS },
		{ LENGTH_CLASSES, LENGTH_TABLE_BITS },
	} };
	static struct book books[SEQUENCE_BOOKS];
	static struct lessons lessons;

	for (size_t i = 0; i < corpus->pages; i++)
		learn_from(&lessons, corpus_page(corpus, i), CORPUS_PAGE_SIZE);
	for (size_t i = 0; i + LARGE_INPUT_PAGES <= corpus->pages;
	     i += LARGE_INPUT_STEP * LARGE_INPUT_PAGES)
		learn_from(&lessons, corpus_page(corpus, i), KCODEC_MAX_SIZE);

	train_books(&lessons.sequences, &layout, books, SEQUENCE_BOOKS);
	for (size_t i = 0; i < SEQUENCE_BOOKS; i++)
		make_sequence_book(&tables.sequence_books[i], books[i].lengths);
	make_prices(books, SEQUENCE_BOOKS, SEQUENCE_SYMBOLS, tables.sequence_prices[0]);
	train_byte_codes(&lessons.literals, tables.literal_books, LITERAL_BOOKS,
			 tables.literal_prices[0]);
	train_length_book(lessons.length_pairs, &tables.length_book);
}

static void emit_classes(const char *name, const struct value_classes *classes, size_t count)
{
	emit_open(".%s", name);
	emit_array(classes, base, u32, count);
	emit_array(classes, step, u32, count);
	emit_array(classes, mask, u32, count);
	emit_array(classes, bits, u8, count);
	emit_array(classes, step_bits, u8, count);
	emit_close();
}

static void emit_sequence_book(size_t index)
{
	const struct sequence_book *book = &tables.sequence_books[index];

	emit_open(".sequence_books[%zu]", index);
	emit_array(book, codewords, u16, SEQUENCE_SYMBOLS);
	emit_array(book, heads, u16, BIT(HEAD_TABLE_BITS));
	emit_array(book, lengths, u16, BIT(LENGTH_TABLE_BITS));
	emit_array(book, long_heads, u16, HEADS);
	emit_array(book, first_codeword, u16, HUFFMAN_MAX_LENGTH + 1);
	emit_array(book, first_long_head, u16, HUFFMAN_MAX_LENGTH + 1);
	emit_close();
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	copy_classes();
	train(&corpus);

	emit_begin("lzhuff", "codecs/lzhuff/lzhuff.h");
	for (size_t i = 0; i < SEQUENCE_BOOKS; i++)
		emit_sequence_book(i);
	emit_byte_codes("literal_books", tables.literal_books, LITERAL_BOOKS);
	emit_array(&tables, sequence_prices, u64, SEQUENCE_PRICE_WORDS, SEQUENCE_SYMBOLS);
	emit_array(&tables, literal_prices, u64, LITERAL_PRICE_WORDS, 256);
	emit_length_book(&tables.length_book);
	emit_classes("counts", &tables.counts, COUNT_CLASSES);
	emit_classes("offsets", &tables.offsets, OFFSET_CLASSES);
	emit_classes("lengths", &tables.lengths, LENGTH_CLASSES);
	emit_array(&tables, count_class, u8, COUNT_KEYS);
	emit_array(&tables, offset_class, u8, OFFSET_KEYS);
	emit_array(&tables, length_class, u8, LENGTH_KEYS);
	emit_end();
	return 0;
}
