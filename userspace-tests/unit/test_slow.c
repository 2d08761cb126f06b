// SPDX-License-Identifier: GPL-2.0-only
/* Every algorithm has inputs that are built to be slow, and gets them right. */
#include "../slow/lib/slow.h"
#include "lib/unit.h"

static u8 data[KCODEC_MAX_SIZE];

static const struct slow_input *first_input(const struct kcodec *codec)
{
	const struct slow_input *input = slow_inputs_of(codec);

	assert_that(input && input->name, "%s needs a list in userspace-tests/slow/", codec->name);
	return input;
}

static void slow_inputs_round_trip(void **state)
{
	/* The slowest algorithms would take too long on the largest size in "make test". */
	const unsigned int sizes[] = { 1, PAGE, is_thorough() ? KCODEC_MAX_SIZE : 2 * PAGE + 1 };
	u64 random = 0;

	for (const struct slow_input *input = first_input(*state); input->name; input++) {
		for (size_t i = 0; i < ARRAY_SIZE(sizes); i++) {
			input->fill(data, sizes[i], input->parameter, &random);
			assert_round_trip(*state, data, sizes[i]);
		}
	}
}

/* One file would replace the other, and the benchmark would miss an input. */
static void names_differ(void **state)
{
	for (const struct slow_input *input = first_input(*state); input->name; input++)
		for (const struct slow_input *other = input + 1; other->name; other++)
			assert_string_not_equal(input->name, other->name);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(slow_inputs_round_trip),
		cmocka_unit_test(names_differ),
	};

	return run_on_all_codecs(tests, ARRAY_SIZE(tests));
}
