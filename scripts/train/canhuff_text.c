// SPDX-License-Identifier: GPL-2.0-only
/* Trains the books of canhuff's mode 3 on the literals that its parser leaves in text. */
#include "codecs/canhuff/text_parse.c"
#include "lib/book_tables.h"
#include "lib/corpus.h"
#include "lib/emit.h"
#include "search/content.h"

/* With fewer pages of text than this, the books learn from the other pages too. */
#define FEWEST_TEXT_PAGES	(4 * TEXT_BOOKS)
/* A page is text if no more than this many of the sampled words are something else. */
#define MOST_OTHER_WORDS	2

static struct kcodec_canhuff_text_tables tables;

static void add_page(struct samples *samples, const u8 *page)
{
	static struct text_encoder encoder;
	struct codec_job job = { .src = page, .slen = CORPUS_PAGE_SIZE, .path = CPU_PORTABLE };

	kcodec_canhuff_parse_text(&encoder, &job, 0);
	if (encoder.literal_count)
		samples_add_bytes(samples, encoder.literals, encoder.literal_count);
}

static void add_pages(struct samples *samples, const struct corpus *corpus, bool text)
{
	for (size_t i = 0; i < corpus->pages; i++) {
		const u8 *page = corpus_page(corpus, i);

		if (is_text(kcodec_guess_text(page, CORPUS_PAGE_SIZE, MOST_OTHER_WORDS).content) ==
		    text)
			add_page(samples, page);
	}
}

int main(int argc, char **argv)
{
	const struct book_layout layout = { { { 256, BYTE_CODE_BITS } } };
	struct corpus corpus = corpus_load(argc, argv);
	struct book books[TEXT_BOOKS] = { 0 };
	struct samples samples = { 0 };

	add_pages(&samples, &corpus, true);
	if (samples.count < FEWEST_TEXT_PAGES)
		add_pages(&samples, &corpus, false);
	train_books(&samples, &layout, books, TEXT_BOOKS);
	for (size_t i = 0; i < TEXT_BOOKS; i++)
		make_code(books[i].lengths, 256, tables.books[i].codewords, tables.books[i].table,
			  BYTE_CODE_BITS);
	make_prices(books, TEXT_BOOKS, 256, tables.prices[0]);

	emit_begin("kcodec_canhuff_text", "codecs/canhuff/text.h");
	emit_byte_codes("books", tables.books, TEXT_BOOKS);
	emit_array(&tables, prices, u64, TEXT_BOOKS / BOOKS_PER_PRICE, 256);
	emit_end();
	return 0;
}
