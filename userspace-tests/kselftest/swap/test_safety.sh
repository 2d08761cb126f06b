#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# kcodec-swap never harms the machine: not when memory is short, and not when it is killed.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

nothing_was_killed() {
	is "$(counter oom_kill)" 0
}

a_device_that_does_not_fit_is_declined() {
	# At 20 bytes a page, the table alone would take all the memory.
	size=$(($(meminfo MemTotal) * PAGE / 20))K
	refused "device of $size needs * MiB of memory at once, and * MiB are available" zram lz4 $size
	refused 'needs*available' auto --size $size
	refused 'needs*available' zram lz4 999999999999999T
	nothing_was_killed
}

no_compressor_starts_without_memory() {
	pretend /proc/meminfo "$(sed 's/^MemAvailable:.*/MemAvailable: 1000 kB/' /proc/meminfo)"
	refused 'needs * KiB*1000 KiB are available' zswap lzw
	refused 'needs * KiB*1000 KiB are available' auto
}

# Pages of zeros cost the least time, and need as much memory as any when they come back.
off_declines_when_the_pages_do_not_fit() {
	run 0 auto --size 200%
	set_up=$(machine)
	mkdir /mnt/large && must mount -t tmpfs -o size=200% tmpfs /mnt/large
	echo /mnt/large >>/mnt/mounts
	mkdir $CGROUPS/test && echo 32M >$CGROUPS/test/memory.high
	must in_group dd if=/dev/zero of=/mnt/large/zeros bs=1M \
		count=$(($(meminfo MemAvailable) / 1024 + 16)) status=none
	run 1 off
	says 'cannot empty /dev/zram1*need * MiB of memory, and * MiB are available'
	is "$(machine)" "$set_up"
	nothing_was_killed

	must truncate -s 64M /mnt/large/zeros
	holds "$(used zram1) > 32 * 1024"
	run 0 off
	is "$(zram_swaps)" ''
}

off_declines_when_a_control_group_would_overflow() {
	run 0 zram lz4 16M
	mkdir $CGROUPS/test && echo 2M >$CGROUPS/test/memory.max
	must in_group dd if=/dev/zero of=/tmp/zeros bs=64k count=128 status=none
	refused "cannot empty*pages of $CGROUPS/test need * KiB, and its limit leaves * KiB" off
	says "Raise that group's memory.max"
	add_swap $DISK
	run 0 off
	nothing_was_killed
}

# The mock stands for a swapoff during which a program takes the memory.
swapoff_is_stopped_when_memory_runs_out() {
	run 0 zram lz4 64M
	# A twentieth of the RAM is more than the reserve, so swapoff is watched.
	must in_group dd if=/dev/zero of=/tmp/zeros bs=1M count=$(($(meminfo MemTotal) / 20480)) \
		status=none
	reclaim
	sed 's/^MemAvailable:.*/MemAvailable: 100 kB/' /proc/meminfo >/mnt/short
	echo /proc/meminfo >>/mnt/mounts
	mocks='swapoff() { mount -o bind /mnt/short /proc/meminfo; exec sleep 600; }'
	refused 'cannot empty /dev/zram1*Only 100 KiB of memory were left' off
}

# die_at STEP SIGNAL: mocks that send the signal at that step. Each change follows the mv that
# records it, so there is a step before and after each mv, and around each other change.
die_at() {
	: >/mnt/steps
	mocks='step() {
		echo >>/mnt/steps; steps=0
		while read -r _; do steps=$((steps + 1)); done </mnt/steps
		[ $steps != '$1' ] || { kill -'$2' $$; exit 1; }
	}
	mv() { step; command mv "$@"; step; }
	swapon() { step; command swapon "$@"; }'
}

a_killed_set_up_is_cleaned_up_by_the_next_command() {
	use_busybox
	before=$(machine)
	run 0 auto
	complete=$(machine)
	run 0 off
	step=0 undone=0
	while die_at $((step += 1)) KILL && ! (start auto) >/dev/null 2>&1; do
		mocks=:
		run 0 status
		if [ "$(machine)" = "$complete" ]; then
			run 0 off
		else
			undone=$((undone + 1))
		fi
		is "step $step: $(machine)" "step $step: $before"
	done 2>/dev/null
	holds "$undone >= 15 && $step > $undone + 1"
}

a_killed_set_up_leaves_an_earlier_one_alone() {
	run 0 zram lz4 8M
	earlier=$(machine)
	mocks='swapon() { command swapon "$@"; kill -KILL $$; }'
	run 137 zram zstd 16M 2>/dev/null
	is "$(zram_swaps)" '/dev/zram1 /dev/zram2'
	output=$(su nobody -c "$SWAP status" 2>&1)
	says 'a set-up was killed halfway'
	mocks=:
	run 0 zram lz4 8M
	says 'cleaning up'
	is "$(machine)" "$earlier"
}

an_interrupted_set_up_undoes_itself() {
	before=$(machine)
	die_at 12 TERM
	run 1 auto
	is "$(machine)" "$before"
}

a_killed_off_is_finished_by_the_next() {
	before=$(machine)
	run 0 auto
	mocks='rm() { kill -KILL $$; }'
	run 137 off 2>/dev/null
	mocks=:
	run 0 off
	is "$(machine)" "$before"
}

runs_at_the_same_time_make_one_set_up() {
	before=$(machine) pids=
	for _ in 1 2 3; do
		(start auto) >>/mnt/output 2>&1 &
		pids="$pids $!"
	done
	for pid in $pids; do
		wait "$pid" || fail "$(cat /mnt/output)"
	done
	is "$(zram_swaps)" /dev/zram1
	run 0 off
	is "$(machine)" "$before"
}

nothing_changes_that_cannot_be_recorded() {
	must mount -t tmpfs -o ro tmpfs /run
	echo /run >>/mnt/mounts
	refused 'cannot keep notes in /run*Read-only' auto
	run 0 status
	run 0 off
	must mount -o remount,rw,size=4k /run
	refused 'cannot write to*No space' auto
}

records_of_an_earlier_boot_are_dropped() {
	run 0 zram lz4 8M
	echo another >$STATE/boot
	run 0 off
	is "$(zram_swaps) $(echo $STATE*)" "/dev/zram1 $STATE*"
}

run_tests a_device_that_does_not_fit_is_declined no_compressor_starts_without_memory \
	off_declines_when_the_pages_do_not_fit off_declines_when_a_control_group_would_overflow \
	swapoff_is_stopped_when_memory_runs_out a_killed_set_up_is_cleaned_up_by_the_next_command \
	a_killed_set_up_leaves_an_earlier_one_alone an_interrupted_set_up_undoes_itself \
	a_killed_off_is_finished_by_the_next runs_at_the_same_time_make_one_set_up \
	nothing_changes_that_cannot_be_recorded records_of_an_earlier_boot_are_dropped
