// SPDX-License-Identifier: GPL-2.0-only
/*
 * Guesses an array's shape: the lags of its differences, its planes and its alignment.
 *
 * Twenty usual lags are ranked on a sample of 8 words. A rank counts the digits of the
 * differences that are not small, so the lowest is the best. The best two lags are then
 * priced on 32 words, alone and combined. A price grows with the size of a digit, and is
 * kept apart for each of the eight bytes of a word. Bytes with similar prices share a plane.
 *
 * If all eight prices are level, the data is "of one kind": text, or elements of one byte.
 * The tuned numbers suit the training arrays. Unless noted, they change only the size.
 */
#include "modes/arrays/shape_choice.h"
#include "search/sample.h"

/* These are the sizes of the two samples. The guess takes time in proportion to them. */
#define RANK_WORDS	8
#define PRICE_WORDS	32

/* A digit's price is 0 to MAX_PRICE, in units of about two bits. */
#define MAX_PRICE	4
#define NOISE_PRICE	(PRICE_WORDS * WORD_SIZE * MAX_PRICE)

/* At this lag in bytes, being near no longer makes elements alike. Every width divides it. */
#define FAR_LAG		248

/*
 * A sample starts at FIRST_SAMPLE, and no difference reaches further back than that:
 * not FAR_LAG, nor two lags, nor MAX_LAGS lags of up to FIRST_SAMPLE / MAX_LAGS.
 */
#define FIRST_SAMPLE	256

static_assert(FAR_LAG <= FIRST_SAMPLE && 2 * ARRAY_LONGEST_LAG <= FIRST_SAMPLE);
/* sample_step() needs 1 to 63 times as many words as it takes. */
static_assert(FIRST_SAMPLE + PRICE_WORDS * WORD_SIZE <= ARRAY_SHORTEST_GUESS);
static_assert((ARRAY_BLOCK_SIZE - FIRST_SAMPLE) / WORD_SIZE / RANK_WORDS < 64);
/* Each byte of a word adds up the prices of its own digits. */
static_assert(PRICE_WORDS * MAX_PRICE < 256);

/* Data of one kind has small elements if any, so only the first few usual lags are ranked. */
#define SHORT_LAGS	5

/*
 * A rank is at most 128. A block is no array if its best rank exceeds NOISE_RANK, or
 * TEXT_RANK for data of one kind. Higher limits spend time on more blocks that are none.
 */
#define NOISE_RANK		118
#define TEXT_RANK		90
/* This is added to the rank of a lag above a word, so that a short lag wins a near tie. */
#define LONG_LAG_THRESHOLD	6

/* Each further lag must lower the sample's price by this much, since it slows both directions. */
#define ORDER_THRESHOLD		6
/* Differences are taken only if their price is this much below that at FAR_LAG. */
#define LAG_MUST_SAVE		20
/* Planes merge unless the squared gaps between their prices, times their number, exceed this. */
#define PLANES_APART		4800
/* Bytes whose price at FAR_LAG is at most this have few values, as flags and categories do. */
#define FEW_VALUES_PRICE	384

/*
 * The next four are prices of one byte of a word, which are at most 128. Prices are level
 * if all are below NOISY_BYTE_PRICE, and within LEVEL_SPREAD of each other. A byte below
 * CONSTANT_PRICE counts as constant. Elements are taken to span words if a word's last
 * byte is dearer than its first by MISALIGNED_FALL.
 */
#define NOISY_BYTE_PRICE	110
#define LEVEL_SPREAD		32
#define CONSTANT_PRICE		4
#define MISALIGNED_FALL		32

struct sample {
	const u8 *first;
	size_t step;
};

struct priced_shape {
	struct array_shape shape;
	u64 prices;	/* for each byte of a word */
	size_t total;	/* their sum, plus the shape's thresholds */
};

static __always_inline struct sample sample_of(const u8 *data, size_t size, size_t words)
{
	return (struct sample){
		.first = data + FIRST_SAMPLE,
		.step = sample_step((size - FIRST_SAMPLE) / WORD_SIZE, words),
	};
}

/* Returns 1 in each byte of @values that is at least @least. They are all below 128. */
static __always_inline u64 not_below(u64 values, u8 least)
{
	return (values + EACH_BYTE(0x80 - least)) >> 7 & EACH_BYTE(1);
}

/* A lag's rank counts the digits that are not 0, and again those that are not -8 to 7. */
static size_t rank_of(struct sample sample, size_t lag)
{
	const u8 *at = sample.first;
	u64 counts = 0;

	unroll_by(RANK_WORDS)
	for (size_t i = 0; i < RANK_WORDS; i++, at += sample.step) {
		u64 digits = load_word(at) - load_word(at - lag) + EACH_BYTE(8);
		u64 high = digits >> 4 & EACH_BYTE(15);
		u64 any = ((digits ^ EACH_BYTE(8)) & EACH_BYTE(15)) | high;

		counts += (((high + EACH_BYTE(15)) & EACH_BYTE(16)) +
			     ((any + EACH_BYTE(15)) & EACH_BYTE(16))) >> 4;
	}
	return sum_of_bytes(counts);
}

/*
 * Finds the two lags of the lowest ranks, and tells whether they are worth pricing. If
 * all bytes are of one kind, they are either small elements or no array at all.
 */
static noinline bool find_lags(struct sample sample, bool is_one_kind, u8 lags[2])
{
	/* The usual sizes of elements, pixels and records, and of the rows of sparse matrices. */
	static const u8 usual[] = {
		1, 2, 3, 4, 8, 6, 10, 12, 16, 20, 24, 28, 32, 36, 40, 48, 56, 64, 72,
		ARRAY_LONGEST_LAG,
	};
	u32 best = ~0u, second = ~0u;

	for (size_t i = 0; i < (is_one_kind ? SHORT_LAGS : ARRAY_SIZE(usual)); i++) {
		u32 rank = rank_of(sample, usual[i]) + (usual[i] > WORD_SIZE) * LONG_LAG_THRESHOLD;
		u32 both = rank << 8 | usual[i];

		second = min_t(u32, second, max_t(u32, best, both));
		best = min_t(u32, best, both);
	}
	lags[0] = best;
	lags[1] = second;
	return best >> 8 <= (is_one_kind ? TEXT_RANK : NOISE_RANK);
}

/* Returns the price of each digit, in its byte. @difference has no DIFFERENCE_BIAS yet. */
static __always_inline u64 price_digits(u64 difference)
{
	u64 digits = (difference + DIFFERENCE_BIAS) ^ DIFFERENCE_BIAS;
	u64 magnitudes = digits ^ odd_bytes(digits >> 7);

	return nonzero_bytes(digits) + not_below(magnitudes, 2) + not_below(magnitudes, 8) +
	       not_below(magnitudes, 32);
}

/* Prices the differences at @order lags. With three or four, all lags must be equal. */
static __always_inline u64 price_order(struct sample sample, const u8 *lags, size_t order)
{
	size_t lag = lags[0], second = lags[1];
	const u8 *at = sample.first;
	u64 prices = 0;

	for (size_t i = 0; i < PRICE_WORDS; i++, at += sample.step) {
		u64 sum = load_word(at), before = load_word(at - lag);

		if (order == 1)
			sum -= before;
		else if (order == 2)
			sum += load_word(at - lag - second) - load_word(at - second) - before;
		else if (order == 3)
			sum += 3 * (load_word(at - 2 * lag) - before) - load_word(at - 3 * lag);
		else
			sum += 6 * load_word(at - 2 * lag) + load_word(at - 4 * lag) -
			       4 * (before + load_word(at - 3 * lag));
		prices += price_digits(sum);
	}
	return prices;
}

static size_t sum_of_prices(u64 prices)
{
	u64 pairs = (prices & 0x00ff00ff00ff00ffULL) + (prices >> 8 & 0x00ff00ff00ff00ffULL);

	return pairs * 0x0001000100010001ULL >> 48;
}

/* Makes @lags the @best if they are cheaper, and tells whether they were. */
static noinline bool try_lags(struct priced_shape *best, struct sample sample,
			      const u8 lags[MAX_LAGS])
{
	size_t order = count_lags(lags), total;
	u64 prices = order == 1 ? price_order(sample, lags, 1) :
		     order == 2 ? price_order(sample, lags, 2) :
		     order == 3 ? price_order(sample, lags, 3) : price_order(sample, lags, 4);

	total = sum_of_prices(prices) + head_words(lags) + (order - 1) * ORDER_THRESHOLD;
	if (total >= best->total)
		return false;
	memcpy(best->shape.lags, lags, MAX_LAGS);
	best->prices = prices;
	best->total = total;
	return true;
}

#define LAGS(...) ((const u8[MAX_LAGS]) { __VA_ARGS__ })

/* Tries adding lags to the single one of @best. @other is the lag that came second. */
static void try_further_lags(struct priced_shape *best, struct sample sample, u8 other)
{
	u8 lag = best->shape.lags[0], channel = lag == 6 ? 2 : 1;

	/* Each further difference at the same lag takes more off a smooth curve. */
	if (try_lags(best, sample, LAGS(lag, lag)) && lag <= FIRST_SAMPLE / MAX_LAGS &&
	    try_lags(best, sample, LAGS(lag, lag, lag)))
		try_lags(best, sample, LAGS(lag, lag, lag, lag));
	try_lags(best, sample, LAGS(lag, other));
	/* The channels of a pixel tend to change together. */
	if (lag > 2 && lag <= WORD_SIZE && other != channel)
		try_lags(best, sample, LAGS(lag, channel));
}

static int price_of_byte(u64 prices, size_t byte)
{
	return (u8)(prices >> 8 * byte);
}

/* Among bytes of one kind, no place in a word is noise, or much calmer than another. */
static bool prices_are_level(u64 prices)
{
	int least = price_of_byte(prices, 0), most = least;

	for (size_t i = 1; i < WORD_SIZE; i++) {
		least = min_t(int, least, price_of_byte(prices, i));
		most = max_t(int, most, price_of_byte(prices, i));
	}
	return most < NOISY_BYTE_PRICE && most - least < LEVEL_SPREAD;
}

/* Halves the planes for as long as the bytes that would share a code have similar prices. */
static size_t count_planes(u64 prices)
{
	size_t planes;

	for (planes = ARRAY_MAX_PLANES; planes > 1; planes /= 2) {
		size_t half = planes / 2, squares = 0;

		for (size_t plane = 0; plane < half; plane++) {
			int gap = 0;

			for (size_t i = plane; i < WORD_SIZE; i += planes)
				gap += price_of_byte(prices, i) - price_of_byte(prices, i + half);
			squares += gap * gap;
		}
		if (squares * planes > PLANES_APART)
			break;
	}
	return planes;
}

/*
 * An element's lowest byte changes most. If a word ends in such a byte and starts with
 * a calm one, elements span words. They then start where the price rises most.
 */
static size_t find_skip(u64 prices, size_t planes)
{
	int first = price_of_byte(prices, 0), last = price_of_byte(prices, WORD_SIZE - 1);
	int best_rise = 0;
	size_t best = 0;

	/* A constant first byte is more likely the unused end of a mantissa. */
	if (first < CONSTANT_PRICE || last < first + MISALIGNED_FALL)
		return 0;
	for (size_t skip = 1; skip < planes; skip++) {
		int rise = price_of_byte(prices, skip) - price_of_byte(prices, skip - 1);

		if (rise > best_rise) {
			best_rise = rise;
			best = skip;
		}
	}
	return best;
}

/*
 * Where all bytes share a plane, they count as numbers if differences gain much on
 * them, or if they have few values, as flags and categories do.
 */
static bool bytes_may_be_numbers(const struct priced_shape *best, size_t far_total)
{
	size_t lag = best->shape.lags[0];

	if (!lag)
		return far_total <= FEW_VALUES_PRICE;
	return best->total <= (lag > WORD_SIZE ? far_total / 2 : far_total * 3 / 4);
}

bool kcodec_guess_shape(const u8 *data, size_t size, struct shape_guess *guess)
{
	struct sample sample = sample_of(data, size, PRICE_WORDS);
	struct priced_shape best = { .total = ~0u }, far = { 0 };
	struct array_shape *shape = &best.shape;
	u8 lags[2], other;
	bool is_one_kind;

	/* The far lag shows what the elements cost if their neighbours tell nothing. */
	far.prices = price_order(sample, LAGS(FAR_LAG), 1);
	far.total = sum_of_prices(far.prices);
	is_one_kind = prices_are_level(far.prices);
	if (!find_lags(sample_of(data, size, RANK_WORDS), is_one_kind, lags))
		return false;

	try_lags(&best, sample, LAGS(lags[0]));
	other = try_lags(&best, sample, LAGS(lags[1])) ? lags[0] : lags[1];
	/* Ranks are too coarse to tell a long lag from its multiples. */
	for (u8 lag = shape->lags[0]; lag > 2 * WORD_SIZE && lag % 4 == 0; lag /= 2)
		try_lags(&best, sample, LAGS(lag / 2));
	if (best.total + LAG_MUST_SAVE >= far.total)
		best = far;
	else
		try_further_lags(&best, sample, other);

	/* Where a lag gains little, a slight difference between planes may be chance. */
	if (best.total > far.total * 3 / 4 && prices_are_level(best.prices))
		shape->planes = 1;
	else
		shape->planes = count_planes(best.prices);
	shape->skip = shape->lags[0] ? find_skip(best.prices, shape->planes) : 0;
	*guess = (struct shape_guess){
		.shape = *shape,
		.length = best.total * size / NOISE_PRICE,
		.is_doubtful = shape->planes == 1 && best.total > far.total / 2,
	};
	/* These are rows of bytes. Few of their differences are large, but those cost dearly. */
	if (shape->planes <= 2 && shape->lags[0] > WORD_SIZE) {
		guess->length *= 2;
		guess->is_doubtful = true;
	}
	return shape->planes > 1 || bytes_may_be_numbers(&best, far.total);
}
