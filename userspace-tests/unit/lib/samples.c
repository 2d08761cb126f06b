// SPDX-License-Identifier: GPL-2.0-only
/*
 * No expression here draws two random numbers, since compilers differ in the
 * order in which they would.
 */
#include "samples.h"

#define HEAP_BASE	0x000055d0c0de0000ULL
#define LIBRARY_BASE	0x00007f3a5eed0000ULL
#define MAX_FIELDS	12
#define MAX_PERIOD	9
#define MAX_CHANNELS	6
#define MAX_ORDER	3

/* Takes bytes until it is full, and ignores the rest. */
struct sink {
	u8 *data;
	unsigned int length, size;
	u64 random;
};

enum field {
	FIELD_ZERO, FIELD_CONSTANT, FIELD_NEIGHBOUR, FIELD_POINTER, FIELD_TYPE,
	FIELD_COUNT, FIELD_PAIR, FIELD_HASH, FIELD_NAME, FIELD_KINDS
};

static const char *const vocabulary[] = {
	"the", "of", "and", "a", "to", "in", "is", "that", "it", "was", "for", "on", "with",
	"page", "memory", "kernel", "swap", "when", "every", "which", "process", "returns",
	"buffer", "before", "little", "number", "between", "question", "Tuesday", "1024",
	"compression", "nevertheless", "</item>", "0x7fff", "na\xc3\xafve", "size_t",
};

/* SplitMix64. */
u64 random_word(u64 *state)
{
	u64 x = *state += 0x9e3779b97f4a7c15ULL;

	x = (x ^ x >> 30) * 0xbf58476d1ce4e5b9ULL;
	x = (x ^ x >> 27) * 0x94d049bb133111ebULL;
	return x ^ x >> 31;
}

unsigned int random_below(u64 *state, unsigned int limit)
{
	return (random_word(state) >> 32) * limit >> 32;
}

static unsigned int any(struct sink *s, unsigned int limit)
{
	return random_below(&s->random, limit);
}

static unsigned int mostly_small(struct sink *s, unsigned int limit)
{
	return any(s, 1 + any(s, 1 + any(s, limit)));
}

static void put_byte(struct sink *s, u8 byte)
{
	if (s->length < s->size)
		s->data[s->length++] = byte;
}

static void put_word(struct sink *s, u64 word)
{
	for (unsigned int i = 0; i < sizeof(word); i++)
		put_byte(s, word >> 8 * i);
}

static void put_string(struct sink *s, const char *string)
{
	while (*string)
		put_byte(s, *string++);
}

static void put_repeat(struct sink *s, unsigned int distance, unsigned int count)
{
	while (count-- && s->length < s->size)
		put_byte(s, s->data[s->length - distance]);
}

static const char *any_name(struct sink *s)
{
	return vocabulary[mostly_small(s, 2 * ARRAY_SIZE(vocabulary)) % ARRAY_SIZE(vocabulary)];
}

static u64 field_value(struct sink *s, enum field kind, u64 constant)
{
	u64 word = 0;

	switch (kind) {
	case FIELD_CONSTANT:
		return constant >> 48;
	case FIELD_NEIGHBOUR:
		return HEAP_BASE + s->length + (constant & 0xf0);
	case FIELD_POINTER:
		return any(s, 4) ? HEAP_BASE + 16 * any(s, 1 << 14) : 0;
	case FIELD_TYPE:
		return LIBRARY_BASE + 0x1a0 * mostly_small(s, 12);
	case FIELD_COUNT:
		return any(s, 16) ? mostly_small(s, 300) : ~0ULL;
	case FIELD_PAIR:
		return constant << 56 >> 24 | s->length / 32;
	case FIELD_HASH:
		return any(s, 4) ? 0 : random_word(&s->random);
	case FIELD_NAME:
		for (const char *name = any_name(s), *c = name; *c && c < name + 8; c++)
			word |= (u64)(u8)*c << 8 * (c - name);
		return word;
	default:
		return 0;
	}
}

/* An array of one kind of record, then some free space. */
static void put_heap(struct sink *s)
{
	unsigned int fields = 2 + any(s, MAX_FIELDS - 1);
	u64 constants[MAX_FIELDS];
	enum field kinds[MAX_FIELDS];

	for (unsigned int i = 0; i < fields; i++) {
		kinds[i] = any(s, 4) ? any(s, FIELD_KINDS) : FIELD_ZERO;
		constants[i] = random_word(&s->random);
	}
	for (unsigned int records = 1 + any(s, 60); records; records--)
		for (unsigned int i = 0; i < fields; i++)
			put_word(s, field_value(s, kinds[i], constants[i]));
	for (unsigned int words = mostly_small(s, 100); words; words--)
		put_word(s, 0);
}

static void put_text(struct sink *s)
{
	put_string(s, any_name(s));
	put_string(s, any(s, 9) ? " " : any(s, 2) ? ", " : ".\n");
}

static void put_sparse(struct sink *s)
{
	for (unsigned int zeros = any(s, 200); zeros; zeros--)
		put_byte(s, 0);
	for (unsigned int bytes = 1 + mostly_small(s, 8); bytes; bytes--)
		put_byte(s, 1 + mostly_small(s, 255));
}

static void put_runs(struct sink *s)
{
	unsigned int period = 1 + mostly_small(s, MAX_PERIOD);

	for (unsigned int i = 0; i < period; i++)
		put_byte(s, any(s, 4) ? any(s, 256) : 0);
	put_repeat(s, period, mostly_small(s, 1200));
}

static void put_skewed(struct sink *s)
{
	put_byte(s, 131 + 7 * mostly_small(s, 200));
}

static void put_noise(struct sink *s)
{
	put_word(s, random_word(&s->random));
}

static void put_mixed(struct sink *s)
{
	unsigned int size = min_t(unsigned int, 1 + mostly_small(s, 3000), s->size - s->length);
	enum sample_kind kind = any(s, SAMPLE_MIXED);

	sample_fill(kind, random_word(&s->random), s->data + s->length, size);
	s->length += size;
	if (any(s, 2))
		put_repeat(s, 1 + any(s, s->length), size / 2);
}

/* Interleaved channels, each of which is noise that has been summed up to three times. */
static void put_array(struct sink *s, unsigned int size)
{
	unsigned int width = 1 << any(s, 4);
	unsigned int channels = 1 + mostly_small(s, MAX_CHANNELS);
	unsigned int order = any(s, MAX_ORDER + 1);
	unsigned int noise_bits = 1 + any(s, 5 * width - 2);
	unsigned int calm = any(s, 4) ? 1 : 20;
	u64 sums[MAX_CHANNELS][MAX_ORDER + 1] = { 0 };
	u64 base = random_word(&s->random);

	for (unsigned int i = 0; i < size / width; i++) {
		u64 *sum = sums[i % channels];

		sum[0] = any(s, calm) ? 0 : (s64)random_word(&s->random) >> (64 - noise_bits);
		for (unsigned int k = 1; k <= order; k++)
			sum[k] += sum[k - 1];
		for (unsigned int byte = 0; byte < width; byte++)
			put_byte(s, (base + sum[order]) >> 8 * byte);
	}
}

static void put_numbers(struct sink *s)
{
	unsigned int end;

	/* One array in four is not aligned. */
	for (unsigned int bytes = any(s, 4) ? 0 : any(s, 8); bytes; bytes--)
		put_byte(s, 0);
	put_array(s, 4096 + any(s, 8192));
	end = s->length + mostly_small(s, 30000);
	while (s->length < end && s->length < s->size)
		put_heap(s);
}

static const struct {
	const char *name;
	void (*put_some)(struct sink *s);
} kinds[SAMPLE_KINDS] = {
	[SAMPLE_HEAP] = { "heap", put_heap },
	[SAMPLE_TEXT] = { "text", put_text },
	[SAMPLE_SPARSE] = { "sparse", put_sparse },
	[SAMPLE_RUNS] = { "runs", put_runs },
	[SAMPLE_SKEWED] = { "skewed", put_skewed },
	[SAMPLE_NOISE] = { "noise", put_noise },
	[SAMPLE_MIXED] = { "mixed", put_mixed },
	[SAMPLE_NUMBERS] = { "numbers", put_numbers },
};

const char *sample_name(enum sample_kind kind)
{
	return kinds[kind].name;
}

void sample_fill(enum sample_kind kind, u64 seed, u8 *data, unsigned int size)
{
	struct sink s = { .data = data, .size = size, .random = seed * 7 + kind };

	while (s.length < size)
		kinds[kind].put_some(&s);
}
