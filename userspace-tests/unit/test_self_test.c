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

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_numbers_are_two_arrays_and_a_rest),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
