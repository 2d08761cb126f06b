// SPDX-License-Identifier: GPL-2.0-only
/* CRC-32, eight bytes a step. zlib has one too, but the tool must build without libraries. */
#include "crc32.h"

#define POLYNOMIAL	0xedb88320
#define STEP		8

/* [n][byte] is the remainder of that byte, followed by n zero bytes. */
static u32 remainders[STEP][256];

static u32 add_byte(u32 crc, u8 byte)
{
	return remainders[0][(u8)crc ^ byte] ^ crc >> 8;
}

static void fill_remainders(void)
{
	for (unsigned int byte = 0; byte < 256; byte++) {
		u32 crc = byte;

		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? POLYNOMIAL : 0);
		remainders[0][byte] = crc;
	}
	for (int zeros = 1; zeros < STEP; zeros++)
		for (unsigned int byte = 0; byte < 256; byte++)
			remainders[zeros][byte] = add_byte(remainders[zeros - 1][byte], 0);
}

static u32 add_word(u32 crc, u64 word)
{
	word ^= crc;
	crc = 0;
#pragma GCC unroll 8
	for (int i = 0; i < STEP; i++)
		crc ^= remainders[STEP - 1 - i][(u8)(word >> 8 * i)];
	return crc;
}

u32 crc32_update(u32 crc, const u8 *data, size_t length)
{
	if (!remainders[0][1])
		fill_remainders();

	crc = ~crc;
	for (; length >= STEP; length -= STEP, data += STEP)
		crc = add_word(crc, get_unaligned_le64(data));
	while (length--)
		crc = add_byte(crc, *data++);
	return ~crc;
}
