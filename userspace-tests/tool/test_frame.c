// SPDX-License-Identifier: GPL-2.0-only
/* The frame, in memory: its bytes, and every truncation and bit flip of small ones. */
#include <stdlib.h>
#include <zlib.h>

#include "crc32.h"
#include "frame.h"
#include "lib/unit.h"

#define BLOCK_HEADER_SIZE 12

struct bytes {
	char *data;
	size_t size;
};

static struct bytes make_data(enum sample_kind kind, size_t size)
{
	struct bytes data = { malloc(size), size };

	sample_fill(kind, size, (u8 *)data.data, size);
	return data;
}

static struct transfer open_transfer(struct bytes in, struct bytes *out)
{
	return (struct transfer){ fmemopen(in.data, in.size, "r"),
				  open_memstream(&out->data, &out->size) };
}

static void close_transfer(struct transfer *transfer)
{
	fclose(transfer->in);
	fclose(transfer->out);
}

static struct bytes pack(const struct kcodec *codec, struct bytes data)
{
	struct bytes frame;
	struct transfer transfer = open_transfer(data, &frame);
	struct coder coder;

	coder_open_native(&coder, codec);
	assert_int_equal(frame_write(&transfer, &coder), STATUS_OK);
	coder_close(&coder);
	close_transfer(&transfer);
	return frame;
}

/* Whatever comes out, even before an error, must be the start of @data; on success, all of it. */
static enum status unpack(struct bytes frame, struct bytes data)
{
	struct bytes out;
	struct transfer transfer = open_transfer(frame, &out);
	enum status status = frame_read(&transfer, ENGINE_NATIVE);

	close_transfer(&transfer);
	assert_in_range(out.size, status ? 0 : data.size, data.size);
	assert_memory_equal(out.data, data.data, out.size);
	free(out.data);
	return status;
}

static size_t header_size(const struct kcodec *codec)
{
	return 6 + strlen(codec->name) + 4;
}

static void crc_is_gzips(void **state)
{
	struct bytes data = make_data(SAMPLE_NOISE, 100);
	const u8 *bytes = (u8 *)data.data;

	for (size_t cut = 0; cut <= data.size; cut++)
		assert_int_equal(crc32_update(crc32_update(0, bytes, cut), bytes + cut,
					      data.size - cut),
				 crc32(0, bytes, data.size));
	free(data.data);
}

static void writes_the_example_in_the_manual(void **state)
{
	static const u8 expected[] = {
		0x89, 'K', 'C', 'F', 1, 3, 'l', 'z', 'w', 0x6d, 0x3b, 0x43, 0x81,
		2, 0, 0, 0, 2, 0, 0, 0, 0xac, 0x2a, 0x93, 0xd8, 'h', 'i',
		0, 0, 0, 0, 0, 0, 0, 0, 0xac, 0x2a, 0x93, 0xd8,
	};
	struct bytes frame = pack(kcodec_find("lzw"), (struct bytes){ "hi", 2 });

	assert_int_equal(frame.size, sizeof(expected));
	assert_memory_equal(frame.data, expected, sizeof(expected));
	free(frame.data);
}

static void stores_what_does_not_shrink(void **state)
{
	struct bytes data = make_data(SAMPLE_NOISE, FRAME_BLOCK_SIZE + 1000);

	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++) {
		struct bytes frame = pack(*codec, data);

		assert_int_equal(frame.size,
				 header_size(*codec) + 3 * BLOCK_HEADER_SIZE + data.size);
		assert_int_equal(unpack(frame, data), STATUS_OK);
		free(frame.data);
	}
	free(data.data);
}

static void check_small_frames(void (*check)(struct bytes frame, struct bytes data))
{
	struct bytes inputs[] = {
		make_data(SAMPLE_SPARSE, 256),
		make_data(SAMPLE_NOISE, 9),
		make_data(SAMPLE_TEXT, 0),
	};

	for (size_t i = 0; i < ARRAY_SIZE(inputs); i++) {
		for (const struct kcodec *const *codec = kcodec_list; *codec; codec++) {
			struct bytes frame = pack(*codec, inputs[i]);

			assert_true(i || frame.size < inputs[i].size);
			assert_int_equal(unpack(frame, inputs[i]), STATUS_OK);
			check(frame, inputs[i]);
			free(frame.data);
		}
		free(inputs[i].data);
	}
}

static void cut_everywhere(struct bytes frame, struct bytes data)
{
	while (frame.size--)
		assert_int_equal(unpack(frame, data), frame.size ? STATUS_TRUNCATED : STATUS_EMPTY);
}

static void every_truncation_is_reported(void **state)
{
	check_small_frames(cut_everywhere);
}

static void flip_every_bit(struct bytes frame, struct bytes data)
{
	for (size_t bit = 0; bit < 8 * frame.size; bit++) {
		frame.data[bit / 8] ^= BIT(bit % 8);
		unpack(frame, data);
		frame.data[bit / 8] ^= BIT(bit % 8);
	}
}

static void no_bit_flip_gives_other_data(void **state)
{
	check_small_frames(flip_every_bit);
}

static void huge_sizes_are_refused_before_their_data(void **state)
{
	static const u32 sizes[][2] = {
		{ UINT32_MAX, UINT32_MAX }, { UINT32_MAX, 1 }, { FRAME_BLOCK_SIZE + 1, 1 },
		{ 1, UINT32_MAX }, { 1, 2 }, { 1, 0 }, { 0, 1 },
	};
	struct bytes nothing = { "", 0 }, frame = pack(kcodec_list[0], nothing);
	char *block = frame.data + header_size(kcodec_list[0]);

	for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
		put_unaligned_le32(sizes[i][0], block);
		put_unaligned_le32(sizes[i][1], block + 4);
		assert_int_equal(unpack(frame, nothing), STATUS_BAD_SIZE);
	}
	free(frame.data);
}

static void a_missing_block_is_noticed(void **state)
{
	const size_t block_size = BLOCK_HEADER_SIZE + FRAME_BLOCK_SIZE;
	struct bytes data = make_data(SAMPLE_NOISE, 2 * FRAME_BLOCK_SIZE);

	for (int missing = 0; missing < 2; missing++) {
		struct bytes frame = pack(kcodec_list[0], data);
		size_t offset = header_size(kcodec_list[0]) + missing * block_size;

		frame.size -= block_size;
		memmove(frame.data + offset, frame.data + offset + block_size, frame.size - offset);
		assert_int_equal(unpack(frame, data), STATUS_BAD_CHECKSUM);
		free(frame.data);
	}
	free(data.data);
}

static enum status unpack_named(const char *name)
{
	struct kcodec codec = { .name = name };
	struct bytes nothing = { "", 0 }, frame = pack(&codec, nothing);
	enum status status = unpack(frame, nothing);

	free(frame.data);
	return status;
}

static void names_are_checked(void **state)
{
	char longest[ALG_NAME_MAX + 1] = "";

	assert_int_equal(unpack_named(memset(longest, 'x', ALG_NAME_MAX)), STATUS_NO_CODER);
	assert_int_equal(unpack_named(""), STATUS_BAD_HEADER);
	assert_int_equal(unpack_named("lz w"), STATUS_BAD_HEADER);
	assert_int_equal(unpack_named("lzw\x7f"), STATUS_BAD_HEADER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(crc_is_gzips),
		cmocka_unit_test(writes_the_example_in_the_manual),
		cmocka_unit_test(stores_what_does_not_shrink),
		cmocka_unit_test(every_truncation_is_reported),
		cmocka_unit_test(no_bit_flip_gives_other_data),
		cmocka_unit_test(huge_sizes_are_refused_before_their_data),
		cmocka_unit_test(a_missing_block_is_noticed),
		cmocka_unit_test(names_are_checked),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
