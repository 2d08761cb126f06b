// SPDX-License-Identifier: GPL-2.0-only
/* Reads the file of --zstd-dict, and refuses one that is no dictionary. */
#include <stdlib.h>

#include "bench/dictionary.h"
#include "fail.h"
#include "input.h"
#include "output.h"
#include "peers/peers.h"

#define MAX_DICTIONARY_MIB	64
/* zstd would take any file without this as plain text to match against, even a wrong file. */
#define DICTIONARY_MAGIC	0xec30a437

static size_t read_dictionary(struct input *input, u8 *data)
{
	size_t size = input_read(input, data, sizeof(u32));

	if (size < sizeof(u32) || get_unaligned_le32(data) != DICTIONARY_MAGIC)
		die("%s: %s; 'zstd --train -B4096 FILE... -o DICTIONARY' makes one", input->name,
		    size ? "not a zstd dictionary" : "the dictionary is empty");
	size += input_read(input, data + size, (MAX_DICTIONARY_MIB << 20) + 1 - size);
	if (size > MAX_DICTIONARY_MIB << 20)
		die("%s: a dictionary takes at most %d MiB", input->name, MAX_DICTIONARY_MIB);
	return size;
}

void load_zstd_dictionary(const struct options *options, unsigned int block_size)
{
	u8 *data = resize(NULL, (MAX_DICTIONARY_MIB << 20) + 1, 1);
	struct input input;
	size_t size;

	exit_on_failure(input_open(&input, options->zstd_dict));
	if (options->svg)
		exit_on_failure(refuse_same_file(options->svg, &input.status));
	if (options->save)
		exit_on_failure(refuse_same_file(options->save, &input.status));
	size = read_dictionary(&input, data);
	if (!peer_zstd_dict.prepare(resize(data, size, 1), size, block_size))
		die("%s: the dictionary is damaged or cut short", input.name);
	input_close(&input);
}
