// SPDX-License-Identifier: GPL-2.0-only
/* The envelope of a stream, around a toy algorithm that codes a run as its byte. */
#include "codecs/codec.h"
#include "lib/unit.h"

#define RELEASED_ID	0x11223344
#define LOCAL_ID	0xaabbccdd
#define OLD_MODE	0
#define RUN_MODE	1

static u8 data[KCODEC_MAX_SIZE + 2];
static u8 out[MAX_STREAM];
static u32 tables_id, old_tables_id = RELEASED_ID;

static int encode_run(const struct codec_job *job, unsigned int *mode)
{
	if (memcmp(job->src, job->src + 1, job->slen - 1))
		return -ENOSPC;
	*mode = RUN_MODE;
	job->dst[0] = job->src[0];
	return 1;
}

static int decode_run(const struct codec_job *job, unsigned int mode)
{
	if (job->slen != 1)
		return -EBADMSG;
	memset(job->dst, job->src[0], job->dlen);
	return 0;
}

static const struct stream_tables old_tables = { &old_tables_id, RELEASED_ID };
static const struct stream_tables run_tables = { &tables_id, RELEASED_ID };

static const struct stream_format format = {
	.encode = encode_run,
	.decode = decode_run,
	.modes = { [OLD_MODE] = &old_tables, [RUN_MODE] = &run_tables },
};

DEFINE_STREAM_KCODEC(toy, &format, .name = "toy", .workspace_size = 1);

#define BYTES(...) (const u8[]){ __VA_ARGS__ }, sizeof((const u8[]){ __VA_ARGS__ })

static void assert_run_is(unsigned int size, const u8 *expected, unsigned int length)
{
	memset(data, 'x', size);
	assert_int_equal(assert_round_trip(&kcodec_toy, data, size), length);
	assert_memory_equal(last_stream, expected, length);
	assert_false(kcodec_toy.is_foreign(expected, length));
}

static int decode(const u8 *stream, unsigned int length)
{
	return try_decompress(&kcodec_toy, stream, length, out, sizeof(out));
}

static void assert_refused(bool as_foreign, const u8 *stream, unsigned int length)
{
	assert_int_equal(decode(stream, length), -EBADMSG);
	assert_int_equal(kcodec_toy.is_foreign(stream, length), as_foreign);
}

static int with_released_tables(void **state)
{
	tables_id = RELEASED_ID;
	return 0;
}

static void length_takes_the_fewest_bytes(void **state)
{
	assert_run_is(3, BYTES(0x29, 2, 'x'));
	assert_run_is(256, BYTES(0x29, 0xff, 'x'));
	assert_run_is(257, BYTES(0x31, 0, 1, 'x'));
	assert_run_is(4095, BYTES(0x31, 0xfe, 0x0f, 'x'));
	assert_run_is(4096, BYTES(0x21, 'x'));
	assert_run_is(65536, BYTES(0x31, 0xff, 0xff, 'x'));
	assert_run_is(65537, BYTES(0x39, 0, 0, 1, 'x'));
	assert_run_is(KCODEC_MAX_SIZE, BYTES(0x39, 0xff, 0xff, 1, 'x'));
}

static void stores_what_coding_does_not_shrink(void **state)
{
	assert_run_is(1, BYTES(0, 'x'));
	assert_run_is(2, BYTES(0, 'x', 'x'));
	assert_int_equal(assert_round_trip(&kcodec_toy, (const u8 *)"abcdef", 6), 7);
	assert_memory_equal(last_stream, "\0abcdef", 7);
}

static void refuses_a_malformed_header(void **state)
{
	assert_refused(false, BYTES(0));			/* stores nothing */
	assert_refused(false, BYTES(0x21));			/* no body */
	assert_refused(false, BYTES(0x39, 0, 0));		/* cut in the length */
	assert_refused(false, BYTES(0x31, 9, 0, 'x'));		/* a length too wide */
	assert_refused(false, BYTES(0x31, 0xff, 0x0f, 'x'));	/* 4096, spelt out */
	assert_refused(false, BYTES(0x39, 0, 0, 2, 'x'));	/* above the limit */
	assert_refused(false, BYTES(0x29, 1, 'x'));		/* longer than its data */
	assert_refused(false, BYTES(0x21, 'x', 'x'));		/* by the algorithm */
	assert_false(kcodec_toy.is_foreign(NULL, 0));
}

static void refuses_stored_data_above_the_limit(void **state)
{
	memset(data, 0, sizeof(data));
	assert_int_equal(decode(data, KCODEC_MAX_SIZE + 1), KCODEC_MAX_SIZE);
	assert_int_equal(decode(data, KCODEC_MAX_SIZE + 2), -EMSGSIZE);
}

static void spare_modes_and_tables_are_foreign(void **state)
{
	for (u8 mode = RUN_MODE + 1; mode < STREAM_MAX_MODES; mode++)
		assert_refused(true, BYTES(0x20 | mode, 'x'));
	for (u8 tables = 0; tables < 8; tables++)
		if (tables != 1)
			assert_refused(true, BYTES(tables << 5 | RUN_MODE, 'x'));
	assert_refused(true, BYTES(0xe1, 0xdd, 0xcc, 0xbb, 0xaa, 'x'));
}

static void local_tables_are_named_by_their_checksum(void **state)
{
	tables_id = LOCAL_ID;
	assert_run_is(4096, BYTES(0xe1, 0xdd, 0xcc, 0xbb, 0xaa, 'x'));
	assert_run_is(7, BYTES(0xe9, 0xdd, 0xcc, 0xbb, 0xaa, 6, 'x'));
	assert_run_is(6, BYTES(0, 'x', 'x', 'x', 'x', 'x', 'x'));
	assert_run_is(2, BYTES(0, 'x', 'x'));

	assert_refused(true, BYTES(0x21, 'x'));
	assert_refused(true, BYTES(0xe1, 0xdd, 0xcc, 0xbb, 0xab, 'x'));
	assert_refused(false, BYTES(0xe1, 0xdd, 0xcc));
}

static void retraining_one_mode_leaves_the_others_readable(void **state)
{
	tables_id = LOCAL_ID;
	assert_int_equal(decode(BYTES(0x20 | OLD_MODE, 'x')), 4096);
	assert_refused(true, BYTES(0xe0 | OLD_MODE, 0xdd, 0xcc, 0xbb, 0xaa, 'x'));
}

static bool takes_shortcut(unsigned int capacity, const u8 *stream, unsigned int length)
{
	struct codec_job job = { .src = stream, .slen = length, .dst = out, .dlen = capacity };
	struct codec_job body;

	return stream_open_page(&job, RUN_MODE, &run_tables, &body);
}

static void the_shortcut_takes_only_a_valid_page(void **state)
{
	assert_true(takes_shortcut(4096, BYTES(0x21, 'x')));
	assert_false(takes_shortcut(4095, BYTES(0x21, 'x')));
	assert_false(takes_shortcut(4096, BYTES(0x21)));
	assert_false(takes_shortcut(4096, BYTES(0x20 | OLD_MODE, 'x')));
	data[0] = 0x21;
	assert_true(takes_shortcut(4096, data, 4096));
	assert_false(takes_shortcut(4096, data, 4097));
	tables_id = LOCAL_ID;
	assert_false(takes_shortcut(4096, BYTES(0x21, 'x')));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(length_takes_the_fewest_bytes, with_released_tables),
		cmocka_unit_test_setup(stores_what_coding_does_not_shrink, with_released_tables),
		cmocka_unit_test_setup(refuses_a_malformed_header, with_released_tables),
		cmocka_unit_test_setup(refuses_stored_data_above_the_limit, with_released_tables),
		cmocka_unit_test_setup(spare_modes_and_tables_are_foreign, with_released_tables),
		cmocka_unit_test_setup(the_shortcut_takes_only_a_valid_page, with_released_tables),
		cmocka_unit_test(local_tables_are_named_by_their_checksum),
		cmocka_unit_test(retraining_one_mode_leaves_the_others_readable),
	};

	return cmocka_run_group_tests_name("stream", tests, NULL, NULL);
}
