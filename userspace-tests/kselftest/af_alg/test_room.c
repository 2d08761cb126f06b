// SPDX-License-Identifier: GPL-2.0-only
/*
 * Before Linux 6.15, acomp lowers the capacity to 128 KiB. An lzo that ignores
 * its capacity then wrote past the buffer on noise. modules/room_checker.c
 * notices too little room on any kernel.
 */
#include "lib/guest.h"
#include "lib/harness.h"
#include "lib/request.h"

/* The longest input whose worst case fits in 128 KiB. */
#define LONGEST_FOR_ACOMP	65280

static const unsigned int lengths[] = {
	1, REQUEST_PAGE, LONGEST_FOR_ACOMP, LONGEST_FOR_ACOMP + 1, 100000, KCODEC_MAX_SIZE
};

/* Reads with a single byte of capacity, which must not limit the algorithm's room. */
static int compress_noise(const char *name, unsigned int length)
{
	struct alg_client client;
	int ret = alg_open(&client, name);

	if (ret)
		return ret;
	ret = request_send(client.operation, ALG_OP_COMPRESS,
			   buffer_of_sample(SAMPLE_NOISE, length)) ?:
	      request_read(client.operation, buffer_new(), 1);
	alg_close(&client);
	return ret;
}

TEST(an_algorithm_gets_room_for_its_worst_case)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(lengths); i++) {
		EXPECT_EQ(0, compress_noise("room-checker", lengths[i]))
			TH_LOG("%u bytes", lengths[i]);
		EXPECT_EQ(0, compress_noise("room-checker-scomp", lengths[i]))
			TH_LOG("%u bytes, by the driver's name", lengths[i]);
	}
}

TEST(an_algorithm_that_cannot_get_it_is_not_called)
{
	for (unsigned int i = 0; i < ARRAY_SIZE(lengths); i++) {
		bool refused = guest_has_old_crypto_api() && lengths[i] > LONGEST_FOR_ACOMP;

		EXPECT_EQ(refused ? -EMSGSIZE : 0, compress_noise("room-checker-alone", lengths[i]))
			TH_LOG("%u bytes", lengths[i]);
	}
}

TEST_HARNESS_MAIN
