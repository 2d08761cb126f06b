// SPDX-License-Identifier: GPL-2.0-only
/*
 * The known-answer test that runs at load. The crypto API has no test vectors
 * for our algorithms, and would report them as passed without running them.
 */
#define pr_fmt(fmt) KBUILD_MODNAME ": " fmt

#include <linux/mm.h>
#include <linux/sched.h>
#include <linux/slab.h>

#include "crypto/context.h"
#include "crypto/samples.h"
#include "crypto/selftest.h"
#include "tables/answers.h"

static const struct sample_answer *find_answers(const struct kcodec *codec)
{
	for (size_t i = 0; i < ARRAY_SIZE(known_answers); i++) {
		if (!strcmp(known_answers[i].name, codec->name))
			return known_answers[i].answers;
	}
	return NULL;
}

static int test_samples(const struct kcodec_context *context, struct sample_buffers *buffers)
{
	const struct kcodec *codec = context->codec;
	const struct sample_answer *known = find_answers(codec);

	if (!known)
		pr_warn("%s has no known answers, only round trips; run \"make answers\"\n",
			codec->name);

	for (unsigned int i = 0; i < SAMPLE_COUNT; i++) {
		struct sample_answer answer;

		if (!kcodec_sample_round_trip(codec, i, buffers, context->workspace, &answer)) {
			pr_err("self-test failed: %s loses sample %u\n", codec->name, i);
			return -ELIBBAD;
		}
		if (known && (answer.length != known[i].length || answer.hash != known[i].hash)) {
			pr_err("self-test failed: %s writes other bytes for sample %u than \"make answers\" recorded\n",
			       codec->name, i);
			return -ELIBBAD;
		}
		cond_resched();
	}
	return 0;
}

static int test_codec(const struct kcodec *codec, struct sample_buffers *buffers)
{
	struct kcodec_context *context = kcodec_context_alloc(codec);
	int err;

	if (IS_ERR(context))
		return PTR_ERR(context);
	err = test_samples(context, buffers);
	kcodec_context_free(context);
	return err;
}

int kcodec_selftest(void)
{
	struct sample_buffers *buffers = kvmalloc(sizeof(*buffers), GFP_KERNEL);
	int err = 0;

	if (!buffers)
		return -ENOMEM;
	for (const struct kcodec *const *codec = kcodec_list; *codec && !err; codec++)
		err = test_codec(*codec, buffers);
	kvfree(buffers);
	return err;
}
