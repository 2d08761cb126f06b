// SPDX-License-Identifier: GPL-2.0-only
/* Another module calls each algorithm through the acomp API: the manual's example. */
#include "lib/harness.h"
#include "pages.h"

#define PARAMETER	"/sys/module/kcodec_example/parameters/"

FIXTURE(acomp) {};

FIXTURE_VARIANT(acomp) {
	const char *algorithm;
};

#define KCODEC(id, name) FIXTURE_VARIANT_ADD(acomp, id) { name };
#include "codecs/list.h"

FIXTURE_SETUP(acomp)
{
}

FIXTURE_TEARDOWN_PARENT(acomp)
{
	shell("rmmod kcodec_example");
}

TEST_F(acomp, example_round_trips_at_the_librarys_size)
{
	const char *text = "to_be,or_not_to_be,to_be,or_not_to_be,to_be,or_not_to_be,or_what";

	shell("modprobe kcodec_example algorithm=%s text=%s", variant->algorithm, text);
	EXPECT_EQ(stream_size(variant->algorithm, text, strlen(text)),
		  get_number(PARAMETER "stream_size"));
}

TEST(example_does_not_load_with_an_unknown_algorithm)
{
	EXPECT_NE(0, system("modprobe kcodec_example algorithm=no-such-name 2>/dev/null"));
	EXPECT_FALSE(exists(PARAMETER));
}

TEST_HARNESS_MAIN
