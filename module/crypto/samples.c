// SPDX-License-Identifier: GPL-2.0-only
/* Each kind of sample is made eight bytes at a time, from a random number. */
#include "crypto/samples.h"

#define FNV_OFFSET_BASIS	0x811c9dc5
#define FNV_PRIME		0x01000193

/* splitmix64: the random number for word @index. */
static u64 random_at(u64 index)
{
	u64 z = (index + 1) * 0x9e3779b97f4a7c15ULL;

	z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ULL;
	z = (z ^ z >> 27) * 0x94d049bb133111ebULL;
	return z ^ z >> 31;
}

/* Objects of eight words, as an allocator lays them out. */
static u64 heap_word(unsigned int index, u64 random)
{
	const u64 heap = 0x55d0c4a3e000ULL, library = 0x7f3b9c214000ULL;

	switch (index % 8) {
	case 0:
		return 0x41;				/* the chunk's size */
	case 1:
		return library + (random & 0x60);	/* one of four classes */
	case 2:
		return heap + (index + 7) * 8;		/* the next object */
	case 3:
		return heap + (random & 0x3ff0);
	case 4:
		return random & 0x0f000003ffULL;	/* two counters */
	default:
		return random & 3 ? 0 : random >> 56;
	}
}

static u64 text_word(u64 random)
{
	static const char words[] =
		"the page is compressed when memory runs short, and read back on a fault.\n";

	return get_unaligned_le64(words + random % 64);
}

/* A page of sound, a page of readings along a curve, and then some heap. */
static u64 number_word(unsigned int index, u64 random)
{
	if (index < 512)
		return 0x0001000100010001ULL * 4 * index + (random & 0x0007000700070007ULL);
	if (index < 1024)
		return 0x4010000000000000ULL + ((u64)index * index << 24) + (random & 0xffff) +
		       (random >> 59 ? 0 : BIT_ULL(44));
	return heap_word(index, random);
}

static u64 sample_word(enum sample_kind kind, unsigned int index)
{
	u64 random = random_at(index);

	switch (kind) {
	case SAMPLE_HEAP:
		return heap_word(index, random);
	case SAMPLE_SPARSE:
		return random % 16 ? 0 : random >> 48;
	case SAMPLE_TEXT:
		return text_word(random);
	case SAMPLE_SKEWED:
		/* Few symbols, but neither zero bytes nor long repeats. */
		return ((random >> 4) & random & 0x0f0f0f0f0f0f0f0fULL) | 0xa0a0a0a0a0a0a0a0ULL;
	case SAMPLE_NUMBERS:
		return number_word(index, random);
	default:
		return random;
	}
}

void kcodec_sample_fill(enum sample_kind kind, u8 *data, unsigned int size)
{
	for (unsigned int at = 0; at < size; at += sizeof(u64)) {
		u8 word[sizeof(u64)];

		put_unaligned_le64(sample_word(kind, at / sizeof(u64)), word);
		memcpy(data + at, word, min_t(unsigned int, sizeof(word), size - at));
	}
}

unsigned int kcodec_sample_size(enum sample_kind kind)
{
	/* Most samples are one page. Two are longer, and end within a word. */
	return kind == SAMPLE_TEXT || kind == SAMPLE_NUMBERS ? SAMPLE_MAX_SIZE - 1 : 4096;
}

/* FNV-1a, which needs no kernel option and no library on the host. */
static u32 hash_bytes(const u8 *bytes, unsigned int size)
{
	u32 hash = FNV_OFFSET_BASIS;

	while (size--)
		hash = (hash ^ *bytes++) * FNV_PRIME;
	return hash;
}

bool kcodec_sample_round_trip(const struct kcodec *codec, enum sample_kind kind,
			      struct sample_buffers *buffers, void *workspace,
			      struct sample_answer *answer)
{
	unsigned int size = kcodec_sample_size(kind);
	unsigned int length = sizeof(buffers->stream);
	unsigned int decoded = size;

	kcodec_sample_fill(kind, buffers->data, size);
	if (codec->compress(buffers->data, size, buffers->stream, &length, workspace))
		return false;
	answer->length = length;
	answer->hash = hash_bytes(buffers->stream, length);

	/* Wipe the previous algorithm's result, so that it cannot pass for this one's. */
	memset(buffers->decoded, 0xff, size);
	return !codec->decompress(buffers->stream, length, buffers->decoded, &decoded, workspace) &&
	       decoded == size && !memcmp(buffers->decoded, buffers->data, size);
}
