// SPDX-License-Identifier: GPL-2.0-only
#include "modes/arrays/differences.h"

static void copy_words(const u8 *from, u8 *to, size_t count)
{
	if (from != to)
		memcpy(to, from, count * WORD_SIZE);
}

/* Goes downwards, so that it can work in place. */
static __always_inline void subtract(const u8 *from, u8 *to, size_t count, size_t lag, bool is_last)
{
	size_t head = words_within(lag);

	unroll_by(4)
	for (size_t i = count - 1; i >= head; i--) {
		u64 difference = difference_at(from + i * WORD_SIZE, lag);

		store_word(to + i * WORD_SIZE, is_last ? zigzag(difference) : difference);
	}
	copy_words(from, to, head);
}

void kcodec_take_differences(const u8 *from, u8 *to, size_t count, const u8 lags[MAX_LAGS])
{
	size_t left = count_lags(lags);

	if (!left) {
		copy_words(from, to, count);
		return;
	}
	for (; left > 1; left--, lags++) {
		subtract(from, to, count, *lags, false);
		count -= words_within(*lags);
		to += words_within(*lags) * WORD_SIZE;
		from = to;
	}
	subtract(from, to, count, *lags, true);
}

static __always_inline u64 load_difference(const u8 *from, size_t index, bool is_zigzagged)
{
	u64 word = load_word(from + index * WORD_SIZE);

	return (is_zigzagged ? unzigzag(word) : word) - DIFFERENCE_BIAS;
}

/*
 * With a lag of up to 8, a word w is part of what was subtracted from it. For
 * s = 8 * lag, its difference is w - (w << s) - (last >> (64 - s)). Modulo 2^64, the
 * inverse of 1 - 2^s is 1 + 2^s + 2^2s + ..., so one multiplication solves that for w.
 */
struct running_sum {
	u64 last, inverse;
	size_t shift;
};

static __always_inline struct running_sum running_sum_after(u64 first, size_t lag)
{
	struct running_sum sum = { .last = first, .shift = 64 - 8 * lag };

	for (size_t bit = 0; bit < 64; bit += 8 * lag)
		sum.inverse |= BIT_ULL(bit);
	return sum;
}

static __always_inline u64 add_difference(struct running_sum *sum, u64 difference)
{
	sum->last = (difference + (sum->last >> sum->shift)) * sum->inverse;
	return sum->last;
}

static __always_inline void sum_near(const u8 *from, u8 *to, size_t count, size_t lag,
				     bool is_zigzagged)
{
	struct running_sum sum = running_sum_after(load_word(from), lag);

	store_word(to, sum.last);
	unroll_by(2)
	for (size_t i = 1; i < count; i++)
		store_word(to + i * WORD_SIZE,
			   add_difference(&sum, load_difference(from, i, is_zigzagged)));
}

/*
 * The word at the lag is put together from two whole ones. A load that spanned two
 * recent stores would have to wait until both had reached the cache.
 */
static __always_inline void sum_far(const u8 *from, u8 *to, size_t count, size_t lag,
				    bool is_zigzagged)
{
	size_t head = words_within(lag), shift = 8 * (head * WORD_SIZE - lag);
	u64 lower = load_word(from);

	copy_words(from, to, head);
	for (size_t i = head; i < count; i++) {
		u64 upper = load_word(to + (i - head + 1) * WORD_SIZE);

		store_word(to + i * WORD_SIZE, load_difference(from, i, is_zigzagged) +
					       (lower >> shift | upper << 1 << (63 - shift)));
		lower = upper;
	}
}

static __always_inline void sum(const u8 *from, u8 *to, size_t count, size_t lag, bool is_zigzagged)
{
	/* A constant lag of 8 leaves one addition a word. */
	if (lag == WORD_SIZE)
		sum_near(from, to, count, WORD_SIZE, is_zigzagged);
	else if (lag < WORD_SIZE)
		sum_near(from, to, count, lag, is_zigzagged);
	else
		sum_far(from, to, count, lag, is_zigzagged);
}

/* Each sum waits for its multiplication, so two in one loop take as long as one. */
static __always_inline void sum_near_twice(const u8 *from, u8 *to, size_t count, const u8 lags[2],
					   bool is_zigzagged)
{
	struct running_sum words = running_sum_after(load_word(from), lags[0]);
	struct running_sum steps = running_sum_after(load_word(from + WORD_SIZE), lags[1]);

	store_word(to, words.last);
	store_word(to + WORD_SIZE, add_difference(&words, steps.last - DIFFERENCE_BIAS));
	for (size_t i = 2; i < count; i++) {
		u64 step = add_difference(&steps, load_difference(from, i, is_zigzagged));

		store_word(to + i * WORD_SIZE, add_difference(&words, step - DIFFERENCE_BIAS));
	}
}

/*
 * Undoes the last one or two of the first @left lags. The words go to @to once no lag
 * is left, and stay at @from until then. Returns how many lags are left.
 */
static __always_inline size_t sum_last_lags(u8 *from, u8 *to, size_t count, const u8 *lags,
					    size_t left, bool is_zigzagged)
{
	bool takes_two = left >= 2 && lags[left - 1] <= WORD_SIZE && lags[left - 2] <= WORD_SIZE;

	left -= 1 + takes_two;
	for (size_t i = 0; i < left; i++) {
		count -= words_within(lags[i]);
		from += words_within(lags[i]) * WORD_SIZE;
		to = from;
	}
	if (takes_two)
		sum_near_twice(from, to, count, lags + left, is_zigzagged);
	else
		sum(from, to, count, lags[left], is_zigzagged);
	return left;
}

static __always_inline void sum_differences(u8 *from, u8 *to, size_t count, const u8 *lags)
{
	size_t left = sum_last_lags(from, to, count, lags, count_lags(lags), true);

	while (left)
		left = sum_last_lags(from, to, count, lags, left, false);
}

DEFINE_CPU_PATHS(void, sum_differences, (u8 *from, u8 *to, size_t count, const u8 *lags),
		 (from, to, count, lags))

void kcodec_sum_differences(u8 *from, u8 *to, size_t count, const u8 lags[MAX_LAGS],
			    enum cpu_path path)
{
	if (lags[0])
		on_cpu_path(path, sum_differences, from, to, count, lags);
	else
		copy_words(from, to, count);
}
