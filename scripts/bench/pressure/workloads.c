// SPDX-License-Identifier: GPL-2.0-only
/*
 * The two workloads. Both go in steps: something takes more memory, and then the first
 * program, which stands for the one in the foreground, works through all of its data.
 */
#include <err.h>
#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

#include "guest.h"

#define MIB			(1024L * 1024)
#define PAGES_PER_MIB		256
/* A guest is of no use once one step has to read this much again: most of its RAM. */
#define THRASHING_PAGES		(80 * PAGES_PER_MIB)
/* A leak then has this much longer to meet a killer, before it counts as a hang. */
#define HANGING_PAGES		(512 * PAGES_PER_MIB)
#define LEAK_STEP_BYTES		(4 * MIB)
#define POLL_MS			50

struct program {
	int input;
	int output;
};

static void join_work_group(void)
{
	FILE *members = fopen(WORK_GROUP "/cgroup.procs", "w");

	if (!members || fputs("0", members) < 0 || fclose(members))
		_exit(1);
}

/* The program prints an empty line whenever it has done a piece of work. */
static struct program start_program(void (*run)(int number), int number)
{
	int input[2], output[2];
	pid_t pid;

	if (pipe2(input, O_CLOEXEC) || pipe2(output, O_CLOEXEC))
		err(1, "pipe");
	pid = fork();
	if (!pid) {
		dup2(input[0], STDIN_FILENO);
		dup2(output[1], STDOUT_FILENO);
		join_work_group();
		run(number);
		_exit(1);
	}
	/* If fork has failed, the closed pipe reads as a program that was killed. */
	close(input[0]);
	close(output[1]);
	return (struct program){ .input = input[1], .output = output[0] };
}

static void run_real_program(int number)
{
	char argument[16];

	snprintf(argument, sizeof(argument), "%d", number);
	execl("/programs/start", "/programs/start", argument, "/texts", NULL);
}

/* Takes more memory for each line, and fills it with pages of the real programs. */
static void run_leak(int unused)
{
	int heaps = open("/heaps", O_RDONLY);
	long steps = lseek(heaps, 0, SEEK_END) / LEAK_STEP_BYTES;
	char line = '\n';

	for (long step = 0; write(STDOUT_FILENO, &line, 1) == 1; step++) {
		void *memory = mmap(NULL, LEAK_STEP_BYTES, PROT_READ | PROT_WRITE,
				    MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

		if (read(STDIN_FILENO, &line, 1) != 1 || memory == MAP_FAILED ||
		    pread(heaps, memory, LEAK_STEP_BYTES, step % steps * LEAK_STEP_BYTES) <= 0)
			return;
		/* Reading the file again must not count as thrashing. */
		posix_fadvise(heaps, 0, 0, POSIX_FADV_DONTNEED);
	}
}

/* Sets the outcome's end, and returns false, unless the program answers and all are alive. */
static bool await(struct program program, struct outcome *outcome, long most_pages)
{
	struct pollfd answer = { .fd = program.output, .events = POLLIN };
	struct counters now;
	bool has_answered;
	char line;

	do {
		has_answered = poll(&answer, 1, POLL_MS) > 0;
		read_counters(&now);
		outcome->pages_to_end = now.reads_again - outcome->last.reads_again;
	} while (!has_answered && outcome->pages_to_end < most_pages);

	if (!has_answered)
		outcome->end = "thrashing";
	else if (read(program.output, &line, 1) != 1 || now.oom_kills)
		outcome->end = now.oom_kills ? "OOM killer" : "ended";
	return !outcome->end;
}

static bool ask(struct program program, struct outcome *outcome, long most_pages)
{
	/* If the program is dead, waiting for its answer finds that out. */
	dprintf(program.input, "\n");
	return await(program, outcome, most_pages);
}

static struct program start_foreground(struct outcome *outcome)
{
	struct program foreground = start_program(run_real_program, 0);

	if (!await(foreground, outcome, THRASHING_PAGES))
		errx(1, "the first program does not start");
	outcome->programs = 1;
	read_counters(&outcome->last);
	return foreground;
}

void open_programs(struct outcome *outcome)
{
	struct program foreground = start_foreground(outcome);

	for (;;) {
		struct program next = start_program(run_real_program, outcome->programs);

		if (!await(next, outcome, THRASHING_PAGES) ||
		    !ask(foreground, outcome, THRASHING_PAGES))
			return;
		outcome->programs++;
		read_counters(&outcome->last);
	}
}

/* The outcome's last step is the last one in which the foreground kept most of its pages. */
void leak_beside_a_program(struct outcome *outcome)
{
	struct program foreground = start_foreground(outcome);
	long foreground_pages = outcome->last.held_kib * PAGES_PER_MIB / 1024;
	struct program leak = start_program(run_leak, 0);
	struct counters before = outcome->last, now;

	if (!await(leak, outcome, HANGING_PAGES))
		errx(1, "the leak does not start");
	while (ask(leak, outcome, HANGING_PAGES) && ask(foreground, outcome, HANGING_PAGES)) {
		read_counters(&now);
		/* A daemon may have killed the leak meanwhile, and then less is held. */
		if (now.reads_again - before.reads_again < foreground_pages / 2 &&
		    now.held_kib > outcome->last.held_kib)
			outcome->last = now;
		before = now;
	}
}
