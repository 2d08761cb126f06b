// SPDX-License-Identifier: GPL-2.0-only
/* The tool's .Z reader takes any bytes, and agrees with lzw wherever that accepts them. */
#include <stdlib.h>

#include "../kcodec/z_file.h"
#include "lib/fuzz.h"

static u8 expected[KCODEC_MAX_SIZE];

size_t try_input(const struct kcodec *codec, const u8 *input, size_t size)
{
	struct transfer transfer = {};
	size_t data_size;
	enum status status;
	char *data;
	int length;

	if (!starts_like_z_file(input, size))
		return 0;
	transfer.in = fmemopen((void *)input, size, "r");
	transfer.out = open_memstream(&data, &data_size);
	assert_that(transfer.in && transfer.out, "out of memory");
	status = z_read(&transfer);
	fclose(transfer.in);
	fclose(transfer.out);

	length = try_decompress(codec, input, size, expected, sizeof(expected));
	assert_that(length < 0 ||
		    (!status && data_size == length && !memcmp(data, expected, length)),
		    "lzw gives %d bytes, the tool %zu and status %d", length, data_size, status);
	free(data);
	/* Setting up the reader's dictionary counts as work too. */
	return size + data_size + KCODEC_MAX_SIZE;
}

void write_seed(const struct kcodec *codec, const u8 *data, unsigned int size, FILE *file)
{
	struct transfer transfer = { .in = fmemopen((void *)data, size, "r"), .out = file };

	assert_that(transfer.in && z_write(&transfer) == STATUS_OK, "cannot write a .Z file");
	fclose(transfer.in);
}
