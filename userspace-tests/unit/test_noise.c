// SPDX-License-Identifier: GPL-2.0-only
/* Noise that goes unnoticed costs time, and data that is taken for noise costs memory. */
#include "search/noise.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE];

static bool is_noise(unsigned int size)
{
	static struct guard guard;

	return kcodec_looks_like_noise(data, size, guard_behind(&guard, NOISE_SCRATCH_SIZE));
}

static void notices_nearly_all_random_inputs(void **state)
{
	unsigned int noticed = 0;

	for (u64 seed = 0; seed < 1000; seed++) {
		sample_fill(SAMPLE_NOISE, seed, data, PAGE);
		noticed += is_noise(PAGE);
	}
	assert_in_range(noticed, 990, 1000);
	sample_fill(SAMPLE_NOISE, 1, data, sizeof(data));
	assert_true(is_noise(sizeof(data)));
}

static void repeated_noise_is_not_noise(void **state)
{
	for (unsigned int size = PAGE; size <= sizeof(data); size *= 32) {
		for (unsigned int period = 1; period <= size * 2 / 3; period += 1 + period / 8) {
			sample_fill(SAMPLE_NOISE, period, data, period);
			for (unsigned int i = period; i < size; i++)
				data[i] = data[i - period];
			assert_that(!is_noise(size), "period %u in %u bytes", period, size);
		}
	}
}

static void partly_random_pages_are_not_noise(void **state)
{
	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	memset(data + 1000, 0, 100);
	assert_false(is_noise(PAGE));

	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	sample_fill(SAMPLE_TEXT, 1, data + 1000, 1000);
	assert_false(is_noise(PAGE));

	sample_fill(SAMPLE_NOISE, 1, data, PAGE);
	for (unsigned int i = 0; i < PAGE; i++)
		data[i] &= 0x7f;
	assert_false(is_noise(PAGE));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(notices_nearly_all_random_inputs),
		cmocka_unit_test(repeated_noise_is_not_noise),
		cmocka_unit_test(partly_random_pages_are_not_noise),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
