// SPDX-License-Identifier: GPL-2.0-only
/*
 * The samples of the self-test at load reach the code that they are meant for. They have
 * the names of the unit tests' own samples, so this file does without lib/unit.h.
 */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "crypto/samples.c"
#include "lib/array_hosts.h"
#include "lib/calls.h"

static void the_numbers_are_two_arrays_and_a_rest(void **state)
{
	static u8 data[SAMPLE_MAX_SIZE];
	unsigned int size = kcodec_sample_size(SAMPLE_NUMBERS);

	kcodec_sample_fill(SAMPLE_NUMBERS, data, size);
	for_each_host(host) {
		assert_round_trip(host->codec, data, size);
		assert_int_equal(last_stream[0] % STREAM_MAX_MODES, host->mode);
		assert_int_equal(last_stream[header_size(last_stream)], BIT(0) | BIT(1));
	}
}

/* These are the modes of the samples before SAMPLE_NOISE, where an algorithm has a choice. */
static const struct {
	const struct kcodec *codec;
	unsigned int modes[SAMPLE_NOISE];
} choices[] = {
	{ &kcodec_canhuff, { 2, 2, 3, 0 } },
	{ &kcodec_arith, { 0, 0, 0, 0 } },
	{ &kcodec_lzhuff, { 1, 1, 1, 1 } },
	{ &kcodec_rans, { 0, 0, 0, 0 } },
};

static unsigned int compress_sample(const struct kcodec *codec, enum sample_kind kind)
{
	static u8 data[SAMPLE_MAX_SIZE];

	kcodec_sample_fill(kind, data, kcodec_sample_size(kind));
	return assert_round_trip(codec, data, kcodec_sample_size(kind));
}

static void only_the_noise_fails_to_shrink(void **state)
{
	for (const struct kcodec *const *codec = kcodec_list; *codec; codec++)
		for (enum sample_kind kind = 0; kind < SAMPLE_COUNT; kind++)
			assert_int_equal(compress_sample(*codec, kind) > kcodec_sample_size(kind),
					 kind == SAMPLE_NOISE);
}

static void each_sample_takes_its_mode(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(choices); i++) {
		for (enum sample_kind kind = 0; kind < SAMPLE_NOISE; kind++) {
			compress_sample(choices[i].codec, kind);
			assert_int_equal(last_stream[0] % STREAM_MAX_MODES, choices[i].modes[kind]);
		}
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(only_the_noise_fails_to_shrink),
		cmocka_unit_test(each_sample_takes_its_mode),
		cmocka_unit_test(the_numbers_are_two_arrays_and_a_rest),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
