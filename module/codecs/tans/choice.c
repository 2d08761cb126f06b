// SPDX-License-Identifier: GPL-2.0-only
#include "codecs/tans/choice.h"
#include "coding/word.h"

#define BINARY_LIMIT 32
#define ALIGNED_LEAD 10
bool kcodec_tans_words_suit(const u8 *data, size_t size)
{
	size_t binary = 0, aligned = 0, unaligned = 0, step = size / 64 / 8;

	if (size < 1024)
		return true;
	step = ((step - 1) | 1) * 8;
	for (size_t i = 0; i < 63; i++, data += step) {
		u64 word = load_word(data);

		binary += word >> 48 && (word | (word - EACH_BYTE('\t'))) & EACH_BYTE(0x80);
		aligned += data[7] == data[15];
		unaligned += data[1] == data[12];
	}
	return binary <= BINARY_LIMIT || aligned >= unaligned + ALIGNED_LEAD;
}
