// SPDX-License-Identifier: GPL-2.0-only
/* Loading, registering and unloading. Each test starts with neither module loaded. */
#include "lib/guest.h"
#include "lib/harness.h"
#include "lib/request.h"
#include "tables/answers.h"

FIXTURE(unloaded) {
	const char *name;
};

FIXTURE_VARIANT(unloaded) {
	const char *name;
};

#define KCODEC(id, algorithm_name) FIXTURE_VARIANT_ADD(unloaded, id) { algorithm_name };
#include "codecs/list.h"

FIXTURE_SETUP(unloaded)
{
	ASSERT_EQ(0, guest_unload_modules());
	self->name = variant->name;
}

FIXTURE_TEARDOWN(unloaded)
{
}

TEST_F(unloaded, bind_loads_and_registers)
{
	ASSERT_FALSE(guest_has_algorithm(self->name, "scomp"));
	ASSERT_EQ(0, close(alg_bind(self->name)));

	EXPECT_TRUE(guest_has_module("algif_compression"));
	EXPECT_TRUE(guest_has_module("kcodec"));
	EXPECT_TRUE(guest_has_algorithm(self->name, "scomp"));
	EXPECT_EQ(guest_has_old_crypto_api(), guest_has_algorithm(self->name, "compression"));

	ASSERT_EQ(0, guest_unload_modules());
	EXPECT_FALSE(guest_has_algorithm(self->name, "scomp"));
	EXPECT_FALSE(guest_has_algorithm(self->name, "compression"));
}

/* Changes one bit of what the module expects from the algorithm. */
static bool spoil_answer(struct module_image *image, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_answers); i++) {
		const struct sample_answer *answers = known_answers[i].answers;
		u8 *found;

		if (strcmp(known_answers[i].name, name))
			continue;
		found = memmem(image->bytes, image->size, answers, SAMPLE_COUNT * sizeof(*answers));
		if (!found)
			return false;
		found[offsetof(struct sample_answer, hash)] ^= 1;
		return true;
	}
	return false;
}

TEST_F(unloaded, wrong_answer_stops_the_load)
{
	struct module_image image;
	char message[80];

	ASSERT_EQ(0, guest_read_module("kcodec", &image));
	ASSERT_TRUE(spoil_answer(&image, self->name));
	guest_clear_log();
	EXPECT_EQ(-ELIBBAD, guest_load_module(&image));

	snprintf(message, sizeof(message), "kcodec: self-test failed: %s ", self->name);
	EXPECT_TRUE(guest_log_has(message));
	EXPECT_FALSE(guest_has_module("kcodec"));
	EXPECT_FALSE(guest_has_algorithm(ANY_CODEC->name, "scomp"));
}

TEST(driver_name_loads_the_module)
{
	char driver[ALG_NAME_MAX];

	ASSERT_EQ(0, guest_unload_modules());
	snprintf(driver, sizeof(driver), "%s-scomp", ANY_CODEC->name);
	EXPECT_EQ(0, close(alg_bind(driver)));
}

TEST(stock_algorithms_do_not_need_kcodec)
{
	ASSERT_EQ(0, guest_unload_modules());
	EXPECT_EQ(0, close(alg_bind("lz4")));
	EXPECT_FALSE(guest_has_module("kcodec"));
}

TEST(unloading_is_refused_while_in_use)
{
	struct alg_client client;

	ASSERT_EQ(0, alg_open(&client, ANY_CODEC->name));
	close(client.algorithm);
	EXPECT_EQ(-EWOULDBLOCK, guest_unload_module("kcodec"));
	EXPECT_EQ(-EWOULDBLOCK, guest_unload_module("algif_compression"));
	EXPECT_TRUE(request_works(client.operation));

	close(client.operation);
	EXPECT_EQ(0, guest_unload_modules());
}

TEST_HARNESS_MAIN
