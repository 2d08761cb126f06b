// SPDX-License-Identifier: GPL-2.0-only
/*
 * Times every call by itself and keeps each block's best over several passes, so
 * that an interruption is not taken for a slow block. The algorithms take turns
 * on a stretch of blocks, in rotating order: a busy spell hits them all, and the
 * branch predictor has forgotten a block before it meets it again.
 */
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#include "bench/load.h"
#include "bench/machine.h"
#include "bench/measure.h"
#include "fail.h"

#define STRETCH_BYTES		(2 << 20)
#define MAX_STRETCH_BLOCKS	4096
#define CACHE_LINE		64
/* zram offers twice the block. The rest is for the peers' headers on a tiny block. */
#define STREAM_CAPACITY(length)	(2 * (length) + 256)
/*
 * A long call is often preempted, so it is timed by the thread's CPU clock. A call that
 * was short in an earlier pass gets the wall clock, which is read without a system call.
 */
#define LONG_CALL_NS		100000

struct clock {
	clockid_t id;
	u64 cost;	/* of reading it */
};

struct stopwatch {
	const struct clock *clock;
	u64 start;
	struct result *result;
	enum alg_op op;
};

struct stream {
	u8 *bytes;
	unsigned int length;	/* 0 if the algorithm gave up */
};

struct rig {
	const struct bench *bench;
	struct clock wall_clock;
	struct clock thread_clock;
	size_t stretch;		/* in blocks */
	struct stream *streams;
	u8 *packed;		/* their bytes, one after another */
	u8 *unpacked;
	u8 *junk;		/* for --cold */
	size_t junk_size;
};

static u64 now(const struct clock *clock)
{
	struct timespec time;

	clock_gettime(clock->id, &time);
	return time.tv_sec * 1000000000ULL + time.tv_nsec;
}

static struct clock calibrate(clockid_t id)
{
	struct clock clock = { id, UINT64_MAX };

	for (int i = 0; i < 1000; i++) {
		u64 start = now(&clock);

		clock.cost = min_t(u64, clock.cost, now(&clock) - start);
	}
	return clock;
}

static void pull_into_cache(const volatile u8 *data, size_t size)
{
	for (size_t i = 0; i < size; i += CACHE_LINE)
		(void)data[i];
}

static struct stopwatch start_watch(const struct rig *rig, struct result *result, enum alg_op op)
{
	bool is_short = result->best_ns[op] && result->best_ns[op] < LONG_CALL_NS;
	const struct clock *clock = is_short ? &rig->wall_clock : &rig->thread_clock;

	if (rig->junk) {
		pull_into_cache(rig->junk, rig->junk_size);
		now(clock);	/* the clock itself should not be cold */
	}
	return (struct stopwatch){ clock, now(clock), result, op };
}

void record_time(struct result *result, enum alg_op op, u64 ns)
{
	u64 *best = &result->best_ns[op], *second = &result->second_ns[op];

	if (!*best || ns < *best) {
		*second = *best;
		*best = ns;
	} else if (!*second || ns < *second) {
		*second = ns;
	}
}

static void stop_watch(struct stopwatch watch)
{
	u64 elapsed = max_t(s64, now(watch.clock) - watch.start - watch.clock->cost, 1);

	record_time(watch.result, watch.op, elapsed);
}

static _Noreturn void die_on_block(const struct rig *rig, const struct entrant *entrant,
				   size_t index, const char *cause)
{
	const struct sample_part *part = rig->bench->sample.parts;

	while (index >= part->first + part->count)
		part++;
	die("%s failed on measured block %zu of %s: %s", entrant->label, index - part->first,
	    part->name, cause);
}

static void compress_block(const struct rig *rig, struct entrant *entrant, size_t index,
			   struct stream *stream)
{
	const struct sample *sample = &rig->bench->sample;
	const struct sample_block *block = &sample->blocks[index];
	struct result *result = &entrant->results[index];
	unsigned int length = STREAM_CAPACITY(block->length);
	struct stopwatch watch = start_watch(rig, result, ALG_OP_COMPRESS);
	int err = coder_call(&entrant->coder, ALG_OP_COMPRESS, sample->data + block->offset,
			     block->length, stream->bytes, &length);

	stop_watch(watch);
	if (err && !coder_lacked_room(&entrant->coder, err))
		die_on_block(rig, entrant, index, strerror(-err));
	stream->length = err ? 0 : length;
	result->size = err ? block->length : min_t(unsigned int, length, block->length);
}

static void decompress_block(const struct rig *rig, struct entrant *entrant, size_t index,
			     const struct stream *stream)
{
	const struct sample *sample = &rig->bench->sample;
	const struct sample_block *block = &sample->blocks[index];
	const u8 *data = sample->data + block->offset;
	struct result *result = &entrant->results[index];
	bool shrank = result->size < block->length;
	unsigned int length = block->length;
	struct stopwatch watch;
	int err;

	/* Swap keeps a block that did not shrink as it is, so it costs everyone a copy. */
	if (!shrank) {
		watch = start_watch(rig, result, ALG_OP_DECOMPRESS);
		memcpy(rig->unpacked, data, length);
		stop_watch(watch);
	}
	if (!stream->length)
		return;

	memset(rig->unpacked, ~data[0], length);
	watch = start_watch(rig, result, ALG_OP_DECOMPRESS);
	err = coder_call(&entrant->coder, ALG_OP_DECOMPRESS, stream->bytes, stream->length,
			 rig->unpacked, &length);
	if (shrank)
		stop_watch(watch);
	if (err)
		die_on_block(rig, entrant, index, strerror(-err));
	if (length != block->length || memcmp(rig->unpacked, data, length))
		die_on_block(rig, entrant, index, "the data came back changed");
}

static void take_turn(const struct rig *rig, struct entrant *entrant, size_t first, size_t count)
{
	const struct sample *sample = &rig->bench->sample;
	u8 *next = rig->packed;

	/* Every algorithm finds the data in the cache, whichever one ran before it. */
	pull_into_cache(sample->data + sample->blocks[first].offset, count * sample->block_size);
	for (size_t i = 0; i < count; i++) {
		rig->streams[i].bytes = next;
		compress_block(rig, entrant, first + i, &rig->streams[i]);
		next += rig->streams[i].length;
	}
	for (size_t i = 0; i < count; i++)
		decompress_block(rig, entrant, first + i, &rig->streams[i]);
}

static void show_progress(const struct bench *bench, unsigned int pass, size_t done,
			  const char *label)
{
	size_t blocks = bench->sample.whole.count;

	if (isatty(STDERR_FILENO))
		show_progress_line("%3.0f%%  pass %u of %u  %s",
				   100.0 * (pass + (double)done / blocks) / bench->passes, pass + 1,
				   bench->passes, label);
}

static void run_pass(const struct rig *rig, unsigned int pass)
{
	const struct bench *bench = rig->bench;
	size_t blocks = bench->sample.whole.count;

	for (size_t first = 0; first < blocks; first += rig->stretch) {
		size_t count = min_t(size_t, rig->stretch, blocks - first);

		for (size_t turn = 0; turn < bench->count; turn++) {
			struct entrant *entrant = &bench->entrants[(turn + pass) % bench->count];

			show_progress(bench, pass, first + count * turn / bench->count,
				      entrant->label);
			take_turn(rig, entrant, first, count);
		}
	}
}

static void run_passes(const struct rig *rig, struct bench *bench)
{
	struct cpu_ticks ticks = read_cpu_ticks();
	u64 wall_start = now(&rig->wall_clock), cpu_start = now(&rig->thread_clock);

	for (unsigned int pass = 0; pass < bench->passes; pass++)
		run_pass(rig, pass);
	bench->cpu_seconds = (now(&rig->thread_clock) - cpu_start) / 1e9;
	bench->wall_seconds = (now(&rig->wall_clock) - wall_start) / 1e9;
	bench->other_load = other_load(ticks, read_cpu_ticks());
}

static void set_up(struct rig *rig, const struct bench *bench)
{
	unsigned int size = bench->sample.block_size;

	*rig = (struct rig){
		.bench = bench,
		.wall_clock = calibrate(CLOCK_MONOTONIC),
		.thread_clock = calibrate(CLOCK_THREAD_CPUTIME_ID),
		.stretch = min_t(size_t, STRETCH_BYTES / size, MAX_STRETCH_BLOCKS),
	};
	rig->streams = allocate(rig->stretch, sizeof(*rig->streams));
	rig->packed = allocate(rig->stretch, STREAM_CAPACITY(size));
	rig->unpacked = allocate(1, size);
	if (bench->cold) {
		rig->junk_size = eviction_size();
		rig->junk = allocate(1, rig->junk_size);
	}
}

void measure(struct bench *bench)
{
	size_t blocks = bench->sample.whole.count;
	struct rig rig;

	set_up(&rig, bench);
	for_each_entrant(entrant, bench) {
		entrant->results = allocate(blocks, sizeof(*entrant->results));
		/* The first call pays for page faults and for a peer's contexts. */
		take_turn(&rig, entrant, blocks / 2, 1);
		entrant->results[blocks / 2] = (struct result){};
	}
	run_passes(&rig, bench);
	clear_progress_line();

	free(rig.junk);
	free(rig.unpacked);
	free(rig.packed);
	free(rig.streams);
}
