// SPDX-License-Identifier: GPL-2.0-only
/*
 * Makes each allocation and each user copy of a system call fail in turn. The
 * call must then fail cleanly or do its job; kmemleak sees what it leaves.
 */
#include <fcntl.h>
#include <linux/if_alg.h>
#include <sys/mount.h>

#include "lib/guest.h"
#include "lib/socket_fixture.h"

#define DEBUGFS		"/sys/kernel/debug/"
#define TRACEFS		"/sys/kernel/tracing/"
#define UNREACHED_FAULT	1000000

struct faults {
	int control;
	int tries;
	int failures;
	int left;	/* chances that were still to come before the last call's fault */
};

static struct faults start_faults(void)
{
	static const char *const knobs[] = {
		DEBUGFS "failslab/ignore-gfp-wait",
		DEBUGFS "failslab/verbose",
		DEBUGFS "fail_page_alloc/ignore-gfp-highmem",
		DEBUGFS "fail_page_alloc/ignore-gfp-wait",
		DEBUGFS "fail_page_alloc/min-order",
		DEBUGFS "fail_page_alloc/verbose",
		DEBUGFS "fail_usercopy/verbose",
	};

	for (size_t i = 0; i < ARRAY_SIZE(knobs); i++) {
		if (guest_write(knobs[i], "0"))
			abort();
	}
	return (struct faults){ .control = open("/proc/thread-self/fail-nth", O_RDWR) };
}

static void arm_nth(struct faults *faults, int nth)
{
	char text[16];

	faults->tries++;
	if (write(faults->control, text, sprintf(text, "%d", nth)) < 0)
		abort();
}

/* Arms the next fault, unless the last call ended before its fault came up. */
static bool arm(struct faults *faults)
{
	if (faults->left)
		return false;
	arm_nth(faults, faults->tries + 1);
	return true;
}

/* Takes the call's result, which is negative for a failure, and returns it. */
static long disarm(struct faults *faults, long result)
{
	char left[16] = "";

	/* If the fault has not come up yet, these calls can meet it. */
	faults->left = pread(faults->control, left, sizeof(left) - 1, 0) < 0 ? 1 : atoi(left);
	while (write(faults->control, "0", 1) < 0)
		;
	faults->failures += result < 0;
	return result;
}

static bool is_clean(long result)
{
	return result >= 0 || result == -ENOMEM || result == -EFAULT;
}

#define EXPECT_SOME_FAILED(faults) do {						\
	TH_LOG("%d faults, %d failed calls", (faults).tries - 1, (faults).failures);	\
	EXPECT_LT(0, (faults).failures);					\
} while (0)

/* Returns a file for has_run_init(). */
static int watch_init_functions(void)
{
	mount("tracefs", TRACEFS, "tracefs", 0, NULL);
	if (guest_write(TRACEFS "events/initcall/initcall_start/enable", "1"))
		abort();
	return open(TRACEFS "trace_pipe", O_RDONLY | O_NONBLOCK);
}

/* Tells whether the module's init function has run since the last call. */
static bool has_run_init(int watch)
{
	bool has_run = false;
	char events[4096];

	while (read(watch, events, sizeof(events)) > 0)
		has_run = true;
	return has_run;
}

/*
 * The kernel's loader allocates hundreds of times before our code runs, which
 * would take many minutes. So go backwards from the last allocation of a load,
 * until one fails before the module's init function starts.
 */
static void check_load(struct __test_metadata *_metadata, const char *name)
{
	struct faults faults = start_faults();
	int watch = watch_init_functions();
	struct module_image image;
	struct alg_client client;

	/* vmalloc() recovers from losing a page. It does fail without its slab objects. */
	ASSERT_EQ(0, guest_write(DEBUGFS "fail_page_alloc/min-order", "1"));
	ASSERT_EQ(0, guest_modprobe("af_alg"));
	ASSERT_EQ(0, guest_read_module(name, &image));
	/* The first load fills caches, so count on the second. */
	ASSERT_EQ(0, guest_modprobe(name));
	ASSERT_EQ(0, guest_unload_modules());
	arm_nth(&faults, UNREACHED_FAULT);
	ASSERT_EQ(0, disarm(&faults, guest_load_module(&image)));
	ASSERT_EQ(0, guest_unload_module(name));

	for (int nth = UNREACHED_FAULT - faults.left; has_run_init(watch); nth--) {
		int err;

		arm_nth(&faults, nth);
		err = disarm(&faults, guest_load_module(&image));
		ASSERT_TRUE(is_clean(err))
			TH_LOG("fault %d: %s", nth, strerror(-err));
		ASSERT_EQ(!err, guest_has_module(name));
		ASSERT_EQ(0, guest_unload_module(name));
		ASSERT_FALSE(guest_has_algorithm(ANY_CODEC->name, "scomp") ||
			     guest_has_algorithm(ANY_CODEC->name, "compression"));
	}
	/* The last failure was the loader's. */
	faults.failures--;
	EXPECT_SOME_FAILED(faults);
	ASSERT_EQ(0, alg_open(&client, ANY_CODEC->name));
	EXPECT_TRUE(request_works(client.operation));
}

TEST(load_kcodec)
{
	check_load(_metadata, "kcodec");
}

TEST(load_algif_compression)
{
	check_load(_metadata, "algif_compression");
}

/*
 * The fixture's socket keeps scomp's shared bounce buffers allocated. The kernel
 * does not recover when it fails to allocate those.
 */
TEST_F(op, bind)
{
	struct sockaddr_alg address = { .salg_family = AF_ALG, .salg_type = "compression" };
	struct faults faults = start_faults();
	int fd = socket(AF_ALG, SOCK_SEQPACKET, 0);

	snprintf((char *)address.salg_name, sizeof(address.salg_name), "%s", ANY_CODEC->name);
	while (arm(&faults)) {
		int err = bind(fd, (struct sockaddr *)&address, sizeof(address)) ? -errno : 0;

		ASSERT_TRUE(is_clean(disarm(&faults, err)));
	}
	EXPECT_SOME_FAILED(faults);
	EXPECT_TRUE(request_works(accept(fd, NULL, NULL)));
}

TEST_F(op, accept)
{
	struct faults faults = start_faults();

	while (arm(&faults)) {
		int fd = accept(self->client.algorithm, NULL, NULL);
		int result = disarm(&faults, fd < 0 ? -errno : fd);

		/* The kernel returns this error when it has no memory for the socket itself. */
		ASSERT_TRUE(is_clean(result) || result == -ENFILE);
		ASSERT_TRUE(fd < 0 || request_works(fd));
		close(fd);
	}
	EXPECT_SOME_FAILED(faults);
}

/* The size is large enough for kvmalloc() to fall back on scattered pages. */
#define LARGE_INPUT (4 * REQUEST_PAGE + 1)

static int send_in_two(int fd, const struct buffer *data)
{
	if (send(fd, data->bytes, 100, MSG_MORE) < 0 ||
	    send(fd, data->bytes + 100, data->length - 100, 0) < 0)
		return -errno;
	return 0;
}

TEST_F(op, send)
{
	struct buffer *data = buffer_of_sample(SAMPLE_HEAP, LARGE_INPUT);
	struct buffer *stream = buffer_of_stream(ANY_CODEC, data);
	struct faults faults = start_faults();

	ASSERT_EQ(0, alg_send(self->fd, ALG_OP_COMPRESS, NULL, 0, 0));
	while (arm(&faults)) {
		int err = disarm(&faults, send_in_two(self->fd, data));

		ASSERT_TRUE(is_clean(err));
		if (err) {
			EXPECT_NO_REQUEST();
		} else {
			EXPECT_RESULT(stream);
		}
	}
	EXPECT_SOME_FAILED(faults);
}

TEST_F(op, read)
{
	struct buffer *data = buffer_of_sample(SAMPLE_HEAP, LARGE_INPUT);
	struct buffer *stream = buffer_of_stream(ANY_CODEC, data);
	struct faults faults = start_faults();

	memset(self->out->bytes, 0, LARGE_INPUT);
	while (!request_send(self->fd, ALG_OP_DECOMPRESS, stream) && arm(&faults)) {
		int err = disarm(&faults, request_read(self->fd, self->out, LARGE_INPUT));

		ASSERT_TRUE(err ? is_clean(err) : buffer_equal(data, self->out));
		EXPECT_NO_REQUEST();
	}
	EXPECT_SOME_FAILED(faults);
	EXPECT_RESULT(data);
}

TEST_HARNESS_MAIN
