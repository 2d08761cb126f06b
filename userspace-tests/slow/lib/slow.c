// SPDX-License-Identifier: GPL-2.0-only
/* Finding an algorithm's slow inputs, and the generators that several algorithms share. */
#include "slow.h"

/* The lists are weak, so that a missing one fails a test instead of the link. */
#define KCODEC(id, name) extern const struct slow_input slow_inputs_##id[] __attribute__((weak));
#include "codecs/list.h"
#undef KCODEC

const struct slow_input *slow_inputs_of(const struct kcodec *codec)
{
	static const struct {
		const char *name;
		const struct slow_input *inputs;
	} lists[] = {
#define KCODEC(id, name) { name, slow_inputs_##id },
#include "codecs/list.h"
#undef KCODEC
	};

	for (size_t i = 0; i < ARRAY_SIZE(lists); i++)
		if (!strcmp(lists[i].name, codec->name))
			return lists[i].inputs;
	return NULL;
}

void fill_alphabet(u8 *data, unsigned int size, unsigned int values, u64 *random)
{
	/* An odd factor scatters the values, and keeps them different. */
	for (unsigned int i = 0; i < size; i++)
		data[i] = 167 * random_below(random, values);
}

void fill_letters(u8 *data, unsigned int size, unsigned int letters, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = " etaoinshrdlucmfwypvbgkjqx"[random_below(random, letters)];
}

void fill_records(u8 *data, unsigned int size, unsigned int record_size, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = i % record_size ? 59 * (i % record_size) : random_word(random);
}

void fill_near_noise(u8 *data, unsigned int size, unsigned int spacing, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = i % spacing ? random_word(random) : 0;
}

void fill_long_numbers(u8 *data, unsigned int size, unsigned int spacing, u64 *random)
{
	for (unsigned int i = 0; i < size; i++)
		data[i] = i % (8 * spacing) / 2 == 3 ? 0 : 128 + random_below(random, 128);
}

void fill_planes(u8 *data, unsigned int size, unsigned int percent_zero, u64 *random)
{
	for (unsigned int i = 0; i < size; i++) {
		bool is_zero = random_below(random, 100) < percent_zero;
		/* The halves of a word must differ, or they would share their planes. */
		u8 step = i % 8 < 4 ? 40 + 2 * random_below(random, 44) : random_below(random, 4);

		if (i < 8)
			data[i] = random_word(random);
		else
			data[i] = data[i - 8] + (is_zero ? 0 : step);
	}
}
