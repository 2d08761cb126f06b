// SPDX-License-Identifier: GPL-2.0-only
/*
 * Trains the counts of arith by gradient descent on the size of real streams.
 *
 * A symbol costs log(total) - log(count), both summed over three sets. Raising a
 * trained count therefore costs 1 / total at each use of its set, and earns
 * 1 / count whenever its symbol comes up. That settles a set's total, and with it
 * its weight against the other two, as well as its shape.
 */
#include <math.h>

#include "codecs/arith/words.h"
#include "lib/corpus.h"
#include "lib/emit.h"

#define SETS		(FIXED_SETS + PRIMED_SETS)
/* Learning from more pages than this gains nothing, whatever the size of the corpus. */
#define STEPS		60000
/* The step is a prime, so that the walk mixes the programs and reaches every page. */
#define PAGE_STEP	1000003
#define FIRST_COUNT	100
/* AdaGrad works on the logarithm of each count. The floor steadies seldom-used sets. */
#define LEARNING_RATE	0.5
#define GRADIENT_FLOOR	0.3

/**
 * struct trained_set - one set of counts, and what the current page says about it
 * @counts: not cumulative
 * @squares: the sum of the squares of all gradients so far
 * @page: cleared after each page
 * @page.halvings: each halves the trained counts' part in what follows
 * @page.last_total: the total at the last use, which shows a halving
 * @page.cost: of raising any count
 * @page.gains: of raising each count
 */
struct trained_set {
	double counts[SYMBOLS];
	double squares[SYMBOLS];
	struct {
		int halvings;
		unsigned int last_total;
		double cost;
		double gains[SYMBOLS];
	} page;
};

static struct trained_set sets[SETS];
static struct arith_tables tables;
static struct arith_workspace workspace;

static unsigned int total_of(const union counts *counts)
{
	return counts->up_to[SYMBOLS - 1];
}

static unsigned int count_of(const union counts *counts, size_t symbol)
{
	return counts->up_to[symbol] - (symbol ? counts->up_to[symbol - 1] : 0);
}

static void add_gradient(struct trained_set *set, const union counts *now, size_t symbol,
			 double cost, double gain)
{
	set->page.halvings += total_of(now) < set->page.last_total;
	set->page.last_total = total_of(now);
	set->page.cost += ldexp(cost, -set->page.halvings);
	set->page.gains[symbol] += ldexp(gain, -set->page.halvings);
}

static void observe(size_t symbol, const union counts *fixed, const union counts *primed,
		    const union counts *fresh)
{
	size_t primed_set = FIXED_SETS + (primed - (const union counts *)&workspace.primed);
	double total = total_of(fixed) + total_of(primed) + total_of(fresh);
	double count = count_of(fixed, symbol) + count_of(primed, symbol) + count_of(fresh, symbol);

	add_gradient(&sets[fixed - tables.sets], fixed, symbol, 1 / total, 1 / count);
	add_gradient(&sets[primed_set], primed, symbol, 1 / total, 1 / count);
}

/* Rounds a set into the tables. Fixed ones get 1 more for each symbol, so none has 0. */
static void publish(size_t index)
{
	unsigned int least = index < FIXED_SETS;
	double limit = (least ? FIXED_LIMIT - SYMBOLS : COUNT_LIMIT) - 1;
	double *counts = sets[index].counts, total = 0, sum = 0;

	for (int i = 0; i < SYMBOLS; i++)
		total += counts[i];
	for (int i = 0; i < SYMBOLS; i++) {
		if (total > limit)
			counts[i] *= limit / total;
		sum += counts[i];
		tables.sets[index].up_to[i] = (unsigned int)(sum + 0.5) + least * (i + 1);
	}
}

static void descend(struct trained_set *set)
{
	for (int i = 0; i < SYMBOLS; i++) {
		double gradient = (set->page.cost - set->page.gains[i]) * set->counts[i];

		set->squares[i] += gradient * gradient;
		set->counts[i] *= 1 - LEARNING_RATE * gradient /
				      sqrt(set->squares[i] + GRADIENT_FLOOR);
	}
	memset(&set->page, 0, sizeof(set->page));
}

static void learn_from(const u8 *page)
{
	static u8 stream[CORPUS_PAGE_SIZE];
	struct model m = {
		.tables = &tables,
		.observe = observe,
		.workspace = &workspace,
		.data = page,
	};

	range_encoder_init(&m.rc, stream, sizeof(stream));
	code_data(&m, CORPUS_PAGE_SIZE);
	for (size_t i = 0; i < SETS; i++) {
		if (sets[i].page.cost) {
			descend(&sets[i]);
			publish(i);
		}
	}
}

int main(int argc, char **argv)
{
	struct corpus corpus = corpus_load(argc, argv);

	for (size_t i = 0; i < SETS; i++) {
		for (int symbol = 0; symbol < SYMBOLS; symbol++)
			sets[i].counts[symbol] = FIRST_COUNT;
		publish(i);
	}
	for (u64 step = 0; step < min_t(u64, STEPS, 3 * corpus.pages); step++)
		learn_from(corpus_page(&corpus, step * PAGE_STEP % corpus.pages));

	emit_begin("arith", "codecs/arith/tables.h");
	emit_array(&tables, sets, u16, SETS, 1, SYMBOLS);
	emit_end();
	return 0;
}
