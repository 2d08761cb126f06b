// SPDX-License-Identifier: GPL-2.0-only
/* Decodes block after block, and makes words from their recipes. */
#include "codecs/rans/decoder.h"
#include "codecs/rans/prefetch.h"
#include "codecs/rans/rans.h"

/* Text with fewer coded bytes than this does not repay prefetching its tables. */
#define MUCH_TEXT		64

static __always_inline u64 term(const u8 *word, const u8 *place)
{
	return load_word(word + (long)WORD_SIZE * (s16)get_unaligned_le16(place));
}

/* Makes the words from @start up to @end, and returns the first digit that is left. */
static __always_inline const u8 *make_words(struct decoder *decoder, size_t start, size_t end,
					    const u8 *digit, bool bmi2)
{
	const struct recipe *recipe = decoder->recipes + PREFIX_NOTES + start;
	u8 *word = decoder->window + PREFIX_BYTES + WORD_SIZE * start;

	for (const struct recipe *stop = recipe + (end - start); recipe < stop; recipe++) {
		size_t note = recipe->note;
		const struct form *form = &kcodec_forms[TOKEN_FORM(NOTE_TOKEN(note))];
		u64 digits = spread_digits(load_word(digit), form, bmi2);
		u64 difference = (digits ^ DIGIT_BIAS) - DIGIT_BIAS;

		store_word(word, difference - term(word, recipe->minus) +
				 term(word, recipe->also_plus) + term(word, recipe->plus));
		prefetch_output(decoder->prefetcher, word);
		digit += form->digits;
		word += WORD_SIZE;
	}
	return digit;
}

/* Words and texts may copy from each other, so they are made in the order of the data. */
static __always_inline bool make_block(struct decoder *decoder, size_t start, bool bmi2)
{
	const u8 *digit = decoder->digits;

	for (const struct gap *gap = decoder->gaps;; start = gap->end, gap++) {
		digit = make_words(decoder, start, gap->start, digit, bmi2);
		if (gap->start == gap->end)
			return true;
		if (gap->is_text && !kcodec_rans_read_text(decoder, gap->start, gap->end))
			return false;
	}
}

DEFINE_CPU_PATHS(bool, make_block, (struct decoder *decoder, size_t start),
		 (decoder, start, WITH_BMI2))

static noinline bool read_own_table(struct decoder *decoder, size_t family)
{
	struct rans_decoder coder = decoder->coder;
	size_t frequency = 0;

	for (size_t s = 0; s < RANS_SYMBOLS; s++) {
		frequency = get_number(&coder, frequency_context(family, frequency));
		decoder->frequencies[s] = frequency;
	}
	decoder->coder = coder;
	return kcodec_rans_build(&decoder->own_tables[family], decoder->frequencies);
}

static bool read_own_tables(struct decoder *decoder)
{
	size_t families = rans_get(&decoder->coder, table_for(CONTEXT_OWN_FAMILIES));

	if (families >= BIT(FAMILIES))
		return false;
	decoder->own_families = families;
	for (size_t family = 0; families >> family; family++)
		if (families & BIT(family) && !read_own_table(decoder, family))
			return false;
	return true;
}

static void read_entries(struct decoder *decoder)
{
	struct rans_decoder coder = decoder->coder;
	size_t count = rans_get(&coder, table_for(CONTEXT_ENTRIES));

	for (size_t i = 0; i < count; i++) {
		size_t entry = rans_get_bits(&coder, ENTRY_BITS);

		__builtin_prefetch(TRAINED->dictionary[entry]);
		decoder->entries[i] = entry;
	}
	decoder->entry_count = count;
	decoder->entries_used = 0;
	decoder->coder = coder;
}

/* Reads what comes before the tokens. */
static bool read_head(struct decoder *decoder)
{
	if (!rans_decoder_start(&decoder->coder, decoder->input) || !read_own_tables(decoder))
		return false;
	read_entries(decoder);
	return decoder->coder.in <= decoder->input_end;
}

/* Decodes the @size bytes at @at. Returns how much of @src they took, or -EBADMSG. */
static int decode_block(struct decoder *decoder, const u8 *src, size_t available, size_t at,
			size_t size)
{
	size_t start = at / WORD_SIZE, end = DIV_ROUND_UP(at + size, WORD_SIZE);
	u8 *data = decoder->window + PREFIX_BYTES + at;

	if (available >= STORED_MARK_SIZE + size && !get_unaligned_le16(src)) {
		memcpy(data, src + STORED_MARK_SIZE, size);
		for (size_t i = start; i < end; i++)
			decoder->recipes[PREFIX_NOTES + i].note = NOTE_IN_TEXT;
		return STORED_MARK_SIZE + size;
	}

	/* A coded block is never longer than its data. */
	available = min_t(size_t, available, size);
	memcpy(decoder->input, src, available);
	decoder->input_end = decoder->input + available;
	memset(data, 0, WORD_SIZE * (end - start));
	if (!read_head(decoder) || !kcodec_rans_read_tokens(decoder, start, end))
		return -EBADMSG;
	if (!at && decoder->input_end - decoder->coder.in > MUCH_TEXT)
		prefetch_for_text();
	if (!on_cpu_path(decoder->path, make_block, decoder, start) ||
	    !rans_decoder_ended(&decoder->coder) || decoder->entries_used != decoder->entry_count)
		return -EBADMSG;
	return decoder->coder.in - decoder->input;
}

int kcodec_rans_decode(const struct codec_job *job, unsigned int mode)
{
	struct decoder *decoder = job->workspace;
	size_t done = 0;

	prefetch_stream(job->src, min_t(size_t, job->slen, USUAL_STREAM));
	decoder->prefetcher = start_output_prefetch(job->dst, decoder->window + PREFIX_BYTES);
	prefetch_for_tokens();
	decoder->path = job->path;
	decoder->distances = FIRST_DISTANCES;
	decoder->offsets = FIRST_OFFSETS;
	memset(decoder->recipes, 0, PREFIX_NOTES * sizeof(*decoder->recipes));
	memset(decoder->window, 0, PREFIX_BYTES);
	for (size_t at = 0; at < job->dlen; at += BLOCK_BYTES) {
		int length = decode_block(decoder, job->src + done, job->slen - done, at,
					  min_t(size_t, job->dlen - at, BLOCK_BYTES));

		if (length < 0)
			return length;
		done += length;
	}
	if (done != job->slen)
		return -EBADMSG;
	memcpy(job->dst, decoder->window + PREFIX_BYTES, job->dlen);
	return 0;
}
