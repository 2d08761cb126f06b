// SPDX-License-Identifier: GPL-2.0-only
/* Threads on one socket, sockets that vanish mid-request, and modules that come and go. */
#include <pthread.h>
#include <stdatomic.h>

#include "lib/guest.h"
#include "lib/socket_fixture.h"

#define THREADS		4
#define REQUESTS	500
#define ROUNDS		100

struct race {
	int fd;
	const struct buffer *page;
	const struct buffer *stream;
	atomic_int sent;
	atomic_int received;
	atomic_int wrong;
	atomic_bool stop;
};

/* Whichever thread's request a read gets, the result is the same. */
static void *send_and_read(void *argument)
{
	struct race *race = argument;
	struct buffer *out = buffer_new();

	while (race->received < REQUESTS && !race->stop) {
		int err = request_send(race->fd, ALG_OP_COMPRESS, race->page);

		race->sent += !err;
		race->wrong += err && err != -EBUSY && err != -EBADF;

		err = request_read(race->fd, out, REQUEST_PAGE);
		race->received += !err;
		race->wrong += err ? err != -EAGAIN && err != -EBADF :
				     !buffer_equal(out, race->stream);
		if (race->wrong)
			break;
	}
	free(out);
	return NULL;
}

static void start_threads(pthread_t *threads, void *(*run)(void *), struct race *race)
{
	for (int i = 0; i < THREADS; i++) {
		if (pthread_create(&threads[i], NULL, run, race))
			abort();
	}
}

static void join_threads(pthread_t *threads)
{
	for (int i = 0; i < THREADS; i++)
		pthread_join(threads[i], NULL);
}

static void wait_for_traffic(struct race *race)
{
	while (!race->sent && !race->wrong)
		usleep(1000);
}

TEST_F(op, threads_share_one_socket)
{
	struct race race = { .fd = self->fd, .page = self->page, .stream = self->stream };
	pthread_t threads[THREADS];

	start_threads(threads, send_and_read, &race);
	join_threads(threads);
	EXPECT_EQ(0, race.wrong);
	EXPECT_EQ(atomic_load(&race.sent), atomic_load(&race.received));
}

/* The pieces interleave into any request at all, so only the errors are known. */
static void *send_pieces(void *argument)
{
	struct race *race = argument;
	struct buffer *out = buffer_new();

	for (int i = 0; i < REQUESTS; i++) {
		ssize_t sent = alg_send(race->fd, i % 3 != 0, race->page->bytes,
					i * 997 % REQUEST_PAGE, i % 7 ? MSG_MORE : 0);
		int err = request_read(race->fd, out, REQUEST_MAX_STREAM);

		race->wrong += sent < 0 && sent != -EBUSY && sent != -EMSGSIZE;
		race->wrong += err && err != -EAGAIN && err != -EBADMSG && err != -EMSGSIZE;
		race->received += !err;
	}
	return NULL;
}

TEST_F(op, threads_mix_their_pieces)
{
	struct race race = { .fd = self->fd, .page = self->page };
	pthread_t threads[THREADS];

	start_threads(threads, send_pieces, &race);
	join_threads(threads);
	EXPECT_EQ(0, race.wrong);
	EXPECT_LT(0, race.received);
}

TEST_F(op, closing_mid_request)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct alg_client client;
		struct race race = { .page = self->page, .stream = self->stream };
		pthread_t threads[THREADS];

		ASSERT_EQ(0, alg_open(&client, ANY_CODEC->name));
		race.fd = client.operation;
		start_threads(threads, send_and_read, &race);
		wait_for_traffic(&race);
		alg_close(&client);
		race.stop = true;
		join_threads(threads);
		ASSERT_EQ(0, race.wrong);
	}
}

static void work_until_killed(const char *name, int started)
{
	struct buffer *data = buffer_of_sample(SAMPLE_HEAP, 4 * REQUEST_PAGE);
	struct buffer *out = buffer_new();
	struct alg_client client;

	if (alg_open(&client, name) || write(started, "", 1) != 1)
		_exit(1);
	while (alg_send(client.operation, ALG_OP_COMPRESS, data->bytes, 100, MSG_MORE) == 100 &&
	       !request_run(client.operation, ALG_OP_COMPRESS, data, out))
		;
	_exit(1);
}

FIXTURE(modules) {
	struct module_image codecs;
	struct module_image sockets;
};

FIXTURE_SETUP(modules)
{
	ASSERT_EQ(0, guest_modprobe("af_alg"));
	ASSERT_EQ(0, guest_read_module("kcodec", &self->codecs));
	ASSERT_EQ(0, guest_read_module("algif_compression", &self->sockets));
	ASSERT_EQ(0, guest_unload_modules());
}

/* Fails if the test leaked a reference. */
FIXTURE_TEARDOWN(modules)
{
	EXPECT_EQ(0, guest_unload_modules());
}

TEST_F(modules, killing_mid_request)
{
	const struct kcodec *const *codec = kcodec_list;

	for (int round = 0; round < ROUNDS; round++) {
		int ends[2], status;
		pid_t child;
		char byte;

		ASSERT_EQ(0, pipe(ends));
		child = fork();
		ASSERT_LE(0, child);
		if (!child)
			work_until_killed((*codec)->name, ends[1]);
		close(ends[1]);
		ASSERT_EQ(1, read(ends[0], &byte, 1));
		close(ends[0]);

		usleep(round * 200);
		kill(child, SIGKILL);
		ASSERT_EQ(child, waitpid(child, &status, 0));
		ASSERT_TRUE(WIFSIGNALED(status));
		codec = codec[1] ? codec + 1 : kcodec_list;
	}
}

TEST_F(modules, hundred_load_cycles)
{
	for (int round = 0; round < ROUNDS; round++) {
		struct alg_client client;

		ASSERT_EQ(0, guest_load_module(&self->codecs));
		ASSERT_EQ(0, guest_load_module(&self->sockets));
		ASSERT_EQ(0, alg_open(&client, ANY_CODEC->name));
		ASSERT_TRUE(request_works(client.operation));
		ASSERT_EQ(-EWOULDBLOCK, guest_unload_module("kcodec"));
		ASSERT_EQ(-EWOULDBLOCK, guest_unload_module("algif_compression"));
		alg_close(&client);
		ASSERT_EQ(0, guest_unload_modules());
	}
}

/* bind() may lose the race with an unload; a socket that it gives must work. */
static void *open_and_use(void *argument)
{
	struct race *race = argument;

	for (int i = 0; !race->stop; i++) {
		struct alg_client client;

		if (!alg_open(&client, ANY_CODEC->name)) {
			race->wrong += !request_works(client.operation);
			race->received++;
			alg_close(&client);
		}
		usleep(i % 10 * 50000);
	}
	return NULL;
}

TEST_F(modules, unloading_under_users)
{
	pthread_t threads[THREADS];
	struct race race = {};

	start_threads(threads, open_and_use, &race);
	for (int round = 0; round < ROUNDS / 10; round++) {
		int before = race.received;

		while (race.received == before || guest_unload_module("kcodec"))
			usleep(1000);
		guest_unload_module("algif_compression");
	}
	race.stop = true;
	join_threads(threads);
	EXPECT_EQ(0, race.wrong);
}

TEST_HARNESS_MAIN
