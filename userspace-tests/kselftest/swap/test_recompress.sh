#!/bin/sh
# SPDX-License-Identifier: GPL-2.0-only
# shellcheck disable=SC2016,SC2317 # mocks are expanded later, and tests are called by name
# kcodec-swap recompress. It needs a driver that can: "scripts/vm -z", from Linux 6.12.
# shellcheck source=userspace-tests/kselftest/swap/command.sh
. ./command.sh

ZRAM0=/sys/block/zram0

# add_foreign_device FILE RECOMPRESSOR...: as zram-generator would.
add_foreign_device() {
	file=$1 priority=0
	shift
	modprobe zram && echo lz4 >$ZRAM0/comp_algorithm
	for name; do
		echo "algo=$name priority=$((priority += 1))" >$ZRAM0/recomp_algorithm
	done
	echo 64M >$ZRAM0/disksize
	fill zram0 "$file"
}

# One write without a limit is the measure of whether the steps have left anything out.
nothing_is_left() {
	after=$(compressed zram0)
	echo all >$ZRAM0/idle
	echo "type=idle algo=$1" >$ZRAM0/recompress
	is "$(compressed zram0)" "$after"
}

another_tools_device_is_served_by_each_recompressor() {
	add_foreign_device $DATA lzhuff arith-max
	before=$(compressed zram0)
	run 0 recompress
	says '/dev/zram0: recompressing with lzhuff arith-max'
	holds "$(compressed zram0) < $before"
	nothing_is_left arith-max
	is_filled zram0
}

# Steps that gain nothing must not be taken for the end of the work.
pages_behind_many_that_cannot_gain_are_reached() {
	head -c $((PAGE * 73 / 100)) $NOISE >/mnt/page && truncate -s "$PAGE" /mnt/page
	{
		repeat 16 $NOISE
		# These do compress, but no better with the recompressor.
		repeat 256 /mnt/page
		cat $DATA
	} >/mnt/mixed
	add_foreign_device /mnt/mixed zstd
	before=$(compressed zram0)
	run 0 recompress
	holds "$(compressed zram0) < $before"
	nothing_is_left zstd
	is_filled zram0 /mnt/mixed
}

# Marks are left from before, and Linux 7.0 to 7.2 would mark every page.
nothing_is_older_than_the_uptime() {
	add_foreign_device $DATA lzhuff
	before=$(compressed zram0)
	echo all >$ZRAM0/idle
	run 0 recompress 100000
	says 'no page has been idle for 100000 seconds'
	is "$(compressed zram0)" "$before"
}

pages_in_use_are_left_alone() {
	read -r uptime _ </proc/uptime
	add_foreign_device $DATA lzhuff
	before=$(compressed zram0)
	run 0 recompress $((${uptime%.*} - 1))
	says 'recompressing'
	is "$(compressed zram0)" "$before"
}

# Each step that gains ends with two calls of mv. The mock reports the second step, and waits
# in the fourth, so that the test does not depend on how fast the steps are.
it_works_in_steps_that_let_everything_else_go_on() {
	cat $DATA $DATA >/mnt/large
	add_foreign_device /mnt/large arith-max
	before=$(compressed zram0)
	mkfifo /mnt/started /mnt/released
	mocks='mv() {
		command mv "$@"; calls=$((${calls-0} + 1))
		case $calls in 4) echo >/mnt/started ;; 8) read -r _ </mnt/released ;; esac
	}'
	mocks="$mocks; ./chrt --idle -p 0 \$\$; renice 19 -p \$\$"
	(start recompress) >/mnt/output 2>&1 &
	mocks=:
	read -r _ </mnt/started
	echo 0 >/sys/module/suspend/parameters/pm_test_delay
	echo freezer >/sys/power/pm_test
	echo freeze >/sys/power/state || fail "the machine cannot suspend"
	run 0 status
	says "/dev/zram0*being recompressed*data $((2 * DATA_PAGES * PAGE / 1024)) KiB"
	# The nice value and the policy are the normal ones, although the caller's were not.
	is "$(cut -d ' ' -f 19,41 /proc/$!/stat)" '0 0'

	exec 3>/mnt/released
	kill $!
	exec 3>&-
	wait $!
	is "$? $(echo $STATE*)" "143 $STATE*"
	partly=$(compressed zram0)
	run 0 recompress
	holds "$before > $partly && $partly > $(compressed zram0)"
	nothing_is_left arith-max
	is_filled zram0 /mnt/large
}

# The mock only notes each pause, so the test does not have to sit through them.
it_pauses_while_others_want_its_cpu() {
	cat $DATA $DATA >/mnt/large
	add_foreign_device /mnt/large arith-max
	for _ in 1 2; do
		taskset 1 sh -c 'while :; do :; done' &
		hogs="${hogs-} $!"
	done
	trap 'kill $hogs' EXIT
	mocks='taskset -p 1 $$; sleep() { echo "$1" >>/mnt/pauses; }'
	run 0 recompress
	grep -qsvx '0\.0' /mnt/pauses || fail "it never paused"
	nothing_is_left arith-max
}

progress_shows_only_on_a_terminal() {
	add_foreign_device $DATA lzhuff
	output=$(SHELL=/bin/sh ./script -qec "$SWAP recompress" /dev/null </dev/null)
	says ' 1%*100%*after:'
	run 0 recompress
	does_not_say %
}

it_declines_without_memory() {
	add_foreign_device $DATA lzhuff
	pretend /proc/meminfo "$(sed 's/^MemAvailable:.*/MemAvailable: 100 kB/' /proc/meminfo)"
	refused 'no data is lost*needs * KiB of memory, and 100 KiB are available' recompress
	is_filled zram0
}

the_timer_spares_a_kernel_without_steps() {
	add_foreign_device $DATA lzhuff
	before=$(compressed zram0)
	mocks='uname() { echo 6.8.0; }'
	run 0 unit-recompress 0
	says '/dev/zram0 is left alone'
	is "$(compressed zram0)" "$before"
	run 0 recompress
	says 'cannot be interrupted'
}

run_tests another_tools_device_is_served_by_each_recompressor \
	pages_behind_many_that_cannot_gain_are_reached nothing_is_older_than_the_uptime \
	pages_in_use_are_left_alone it_works_in_steps_that_let_everything_else_go_on \
	it_pauses_while_others_want_its_cpu progress_shows_only_on_a_terminal \
	it_declines_without_memory the_timer_spares_a_kernel_without_steps
